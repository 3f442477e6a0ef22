//go:build !js

package main

import (
	"math"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// fenced returns the code blocks of one language in a page, each with the text that follows it.
func fenced(page, language string) (blocks [][2]string) {
	for _, rest := range strings.Split(page, "```"+language+"\n")[1:] {
		code, after, _ := strings.Cut(rest, "```\n")
		blocks = append(blocks, [2]string{code, after})
	}
	return blocks
}

// beginsAlike lets the numbers of a search move a little, as they do whenever it is tuned.
func beginsAlike(said, quoted string, searches bool) bool {
	const drift = 0.1
	words := strings.Fields(said)
	for i, word := range strings.Fields(quoted) {
		if i >= len(words) {
			return false
		}
		got, _ := strconv.ParseFloat(strings.TrimRight(words[i], ".,"), 64)
		want, err := strconv.ParseFloat(strings.TrimRight(word, ".,"), 64)
		if words[i] != word && !(searches && err == nil && math.Abs(got-want) <= drift*math.Abs(want)) {
			return false
		}
	}
	return true
}

func TestTheQuestionsPageQuotesWhatTheCommandSays(t *testing.T) {
	examples := fenced(contents(t, "../../docs/questions.md"), "corral")
	if len(examples) < 8 {
		t.Fatalf("found only %d examples", len(examples))
	}
	for _, example := range examples {
		quoted, _, _ := strings.Cut(strings.TrimPrefix(example[1], "\n> "), "\n")
		if said := strings.Join(strings.Fields(corral(example[0], "solve", "-").out), " "); !beginsAlike(said, quoted,
			!strings.Contains(example[0], "degree:")) {
			t.Errorf("the page quotes\n%s\nand the command says\n%s", quoted, said)
		}
	}
}

// This also sends an export through CSDP and through SDPA, with the page's own param.sdpa.
func TestTheExamplesOfTheCommandPage(t *testing.T) {
	page := contents(t, "../../docs/command.md")
	for _, example := range fenced(page, "sh") {
		script := strings.Split(strings.TrimSpace(example[0]), "\n")
		t.Run(script[len(script)-1], func(t *testing.T) {
			t.Chdir(t.TempDir())
			save(t, "vanderpol.txt", fenced(page, "corral")[0][0])
			save(t, "points.csv", fenced(page, "points.csv")[0][0])
			save(t, "param.sdpa", fenced(page, "param.sdpa")[0][0])
			for _, line := range script {
				if o := runLine(t, line); strings.Contains(line, "--solution") {
					o.expect(t, 0, "at most 4.74 of 4.84. Proved.")
					corral("", strings.Fields(line + " --set mu=5")[1:]...).expect(t, 2, "another problem")
				}
			}
		})
	}
}

// runLine runs one line of a shell script, which must succeed. It skips the test where a peer solver is absent.
func runLine(t *testing.T, line string) outcome {
	t.Helper()
	line, output, isRedirected := strings.Cut(line, " > ")
	words := strings.Fields(line)
	if words[0] != "corral" {
		if _, err := exec.LookPath(words[0]); err != nil {
			t.Skip(err)
		}
		// Their exit statuses report reduced accuracy too, and the proof is the judge of that.
		printed, _ := exec.CommandContext(t.Context(), words[0], words[1:]...).CombinedOutput()
		return outcome{out: string(printed)}
	}
	o := corral("", words[1:]...).expect(t, 0)
	if isRedirected {
		save(t, output, o.out)
	}
	return o
}

func TestOtherSolversServeSubsystemsAndMeans(t *testing.T) {
	for _, text := range []string{
		"x' = (x^2 + y^2 - 1/4) x\ny' = y\nz' = (y^2 + z^2 - 1) z\nx, y, z in [-1, 1]\ndegree: 6\nsparsity: subsystems",
		"x' = x - x^3\nx in [-2, 2]\nfind: min mean x\ndegree: 4",
	} {
		t.Chdir(t.TempDir())
		save(t, "p.txt", text)
		runLine(t, "corral export p.txt > p.dat-s")
		runLine(t, "csdp p.dat-s out")
		theirs, ours := runLine(t, "corral solve p.txt --json --solution out").json(t),
			runLine(t, "corral solve p.txt --json").json(t)
		if theirs["status"] != ours["status"] || math.Abs(theirs["bound"].(float64)-ours["bound"].(float64)) > 1e-4 {
			t.Errorf("CSDP gives %v with %v, and Corral %v with %v", theirs["status"], theirs["bound"], ours["status"],
				ours["bound"])
		}
	}
}

func TestSDPAWithFourDigitsIsToldWhy(t *testing.T) {
	parameters := fenced(contents(t, "../../docs/command.md"), "param.sdpa")[0][0]
	t.Chdir(t.TempDir())
	save(t, "p.txt", cubic)
	save(t, "param.sdpa", strings.ReplaceAll(parameters, "%+.16e", "%+8.3e"))
	runLine(t, "corral export p.txt > p.dat-s")
	runLine(t, "sdpa -ds p.dat-s -o out -p param.sdpa")
	corral("", "solve", "p.txt", "--solution", "out").expect(t, 2, "4 digits", "param.sdpa")
}
