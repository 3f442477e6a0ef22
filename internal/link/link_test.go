package link

import (
	"bytes"
	_ "embed"
	"errors"
	"math/rand/v2"
	"net/url"
	"strings"
	"testing"
	"unicode/utf8"
)

var (
	//go:embed testdata/version1.txt
	sampleText string
	//go:embed testdata/version1.link
	sampleLine string
	sampleCode = strings.TrimSpace(sampleLine)
)

const sampleView = `{"tab":"certificate"}`

func mustPack(t *testing.T, text, view string) string {
	t.Helper()
	code, err := Pack(Content{Text: text, View: []byte(view)})
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func wantSample(t *testing.T, code string) {
	t.Helper()
	if got, err := Unpack(code); err != nil || got.Text != sampleText || string(got.View) != sampleView {
		t.Errorf("%q gave %q, %s, %v", code, got.Text, got.View, err)
	}
}

func TestVersion1StillOpens(t *testing.T) { wantSample(t, sampleCode) }

func TestALinkIsShorterThanItsText(t *testing.T) {
	code := mustPack(t, sampleText, "{\n\"tab\": \"certificate\"}")
	wantSample(t, code)
	if len(code) > len(sampleText)*3/4 {
		t.Errorf("%d characters for a text of %d", len(code), len(sampleText))
	}
}

func TestTheDefaultViewLeavesNoTrace(t *testing.T) {
	if mustPack(t, sampleText, "{ }") != mustPack(t, sampleText, "") {
		t.Error("the empty view changed the code")
	}
}

func TestWrappedLinksAreMended(t *testing.T) {
	for _, gap := range []string{"\n", "\r\n> > ", " ", "=\r\n", "-\n", "\u00ad", "\u200b", "!\n "} {
		for _, spelling := range []string{gap, url.PathEscape(gap), url.PathEscape(url.PathEscape(gap))} {
			wantSample(t, sampleCode[:2]+spelling+sampleCode[2:50]+spelling+sampleCode[50:])
		}
	}
	for _, tail := range []string{").", ">", "%", "%20and%20so%20on", "Regards"} {
		wantSample(t, sampleCode+tail)
	}
}

func TestEveryCutSaysSo(t *testing.T) {
	for end := range len(sampleCode) {
		if _, err := Unpack(sampleCode[:end]); err == nil || !strings.Contains(err.Error(), "cut off") {
			t.Errorf("cut at %d: %v", end, err)
		}
	}
}

func TestNoChangedCharacterGivesAnotherProblem(t *testing.T) {
	for i := range len(sampleCode) {
		for _, c := range "07Qz" {
			code := sampleCode[:i] + string(c) + sampleCode[i+1:]
			if _, err := Unpack(code); err == nil {
				wantSample(t, code)
			}
		}
	}
}

func TestANewerVersionSaysSo(t *testing.T) {
	if _, err := Unpack("2" + sampleCode[1:]); !errors.Is(err, errNewer) {
		t.Error(err)
	}
}

func TestLimits(t *testing.T) {
	longest := strings.Repeat("x", MaxContent-1)
	if got, err := Unpack(mustPack(t, longest, "")); err != nil || got.Text != longest {
		t.Errorf("at the limit: %v", err)
	}
	bomb, _ := encode(bytes.Repeat([]byte("\n"), MaxContent+1))
	if _, err := Unpack(bomb); !errors.Is(err, errTooLarge) {
		t.Errorf("past the limit: %v", err)
	}
	noise := make([]byte, maxBody)
	rand.NewChaCha8([32]byte{}).Read(noise)
	for _, text := range []string{longest + "x", toDigits(noise)} {
		if _, err := Pack(Content{Text: text}); !errors.Is(err, errTooLong) {
			t.Errorf("a text of %d bytes: %v", len(text), err)
		}
	}
}

// FuzzUnpack reads its input as a code, and as the content behind a valid checksum.
func FuzzUnpack(f *testing.F) {
	for _, seed := range []string{sampleCode, sampleCode[:40] + "%0A" + sampleCode[40:],
		sampleView + "\n" + sampleText, "1000", "\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		wellFormed, _ := encode([]byte(input))
		for _, code := range []string{input, wellFormed} {
			got, err := Unpack(code)
			if err != nil {
				continue
			}
			if len(got.Text) > MaxContent || !utf8.ValidString(got.Text) {
				t.Fatalf("unpacked to %q", got.Text)
			}
			if again, err := Unpack(mustPack(t, got.Text, string(got.View))); err != nil || again.Text != got.Text {
				t.Fatalf("%q came back as %q, %v", got.Text, again.Text, err)
			}
		}
	})
}
