package architecture

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// TestOneRelaxationRunsAsLittleAsTheProofSays checks every released result under coverage.
// It counts each trusted file in which a statement ran, and each that has only declarations.
func TestOneRelaxationRunsAsLittleAsTheProofSays(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the command")
	}
	folder, trusted := t.TempDir(), linked(readPackages(t), "internal/check")
	command, profile := filepath.Join(folder, "corral"), filepath.Join(folder, "profile")
	goTool := func(arguments ...string) {
		if output, err := exec.Command("go", arguments...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	covered := "-coverpkg=corral/cmd/corral,corral/" + strings.Join(trusted, ",corral/")
	goTool("build", "-cover", covered, "-o", command, "corral/cmd/corral")
	t.Setenv("GOCOVERDIR", folder)
	results, _ := filepath.Glob("../../engine/testdata/released/*.json")
	proved := 0
	for _, result := range results {
		if exec.Command(command, "check", result).Run() == nil {
			proved++
		}
	}
	goTool("tool", "covdata", "textfmt", "-i", folder, "-o", profile)
	blocks, _ := os.ReadFile(profile)
	ran := map[string]bool{}
	for _, block := range regexp.MustCompile(`(?m)^corral/(\S+):.* (\d+)$`).FindAllStringSubmatch(string(blocks), -1) {
		ran[block[1]] = ran[block[1]] || block[2] != "0"
	}
	lines := 0
	for _, name := range trusted {
		files, _ := filepath.Glob("../../" + name + "/*.go")
		for _, file := range files {
			hasRun, hasStatements := ran[strings.TrimPrefix(filepath.ToSlash(file), "../../")]
			if source, _ := os.ReadFile(file); !strings.HasSuffix(file, "_test.go") && (hasRun || !hasStatements) {
				lines += bytes.Count(source, []byte("\n"))
			}
		}
	}
	text, _ := readSection(t, "proof.md", "What you must trust")
	figure := regexp.MustCompile(`under ([\d,]+) lines`).FindStringSubmatch(text)
	if figure == nil {
		t.Fatal("proof.md gives no number of lines for one relaxation")
	}
	if stated, _ := strconv.Atoi(strings.ReplaceAll(figure[1], ",", "")); proved < 20 || lines >= stated {
		t.Errorf("proof.md says under %d lines, and %d proofs ran files of %d", stated, proved, lines)
	}
	t.Log(lines, "lines")
}
