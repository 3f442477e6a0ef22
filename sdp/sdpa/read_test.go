package sdpa

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"corral/sdp"
)

const (
	plainHead = "2\n2\n2 -2\n1 2\n"
	plainText = plainHead + "0 1 1 1 -1\n0 2 2 2 -3\n1 1 1 2 1\n1 2 1 1 0.5\n2 1 1 1 1\n"
)

var plainProblem = &sdp.Problem{RHS: []float64{1, 2}, Groups: []sdp.Group{{Blocks: []sdp.Block{
	{Size: 2, Cost: []sdp.Entry{{Value: 1}}, Entries: []sdp.Entry{{J: 1, Value: 1}, {Slot: 1, Value: 1}}},
	{Size: 1, Entries: []sdp.Entry{{Value: 0.5}}},
	{Size: 1, Cost: []sdp.Entry{{Value: 3}}},
}}}}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	io.WriteString(w, text)
	w.Close()
	return packed.String()
}

func written(t testing.TB, p *sdp.Problem) string {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, p); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

var spellings = map[string]string{
	"plain":          plainText,
	"gzip":           gzipped(plainText),
	"Windows":        "\ufeff" + strings.ReplaceAll(plainText, "\n", "\r\n"),
	"no last break":  strings.TrimSpace(plainText),
	"comments":       "\"a 1\" 2\n* b\n\n" + plainText + "* end",
	"long comment":   "*" + strings.Repeat("x ", 20*longestWord) + "\n" + plainText,
	"named counts":   "2 = mDIM\n2=nBLOCK\n(2, -2) bLOCKsTRUCT 7\n{+1.0,\n+2D+00}\n" + plainText[len(plainHead):],
	"text after":     strings.Replace(plainText, "1 1 1 2 1", "1 1 1 2 1 the corner of F1", 1),
	"no integers":    "*INTEGER programs are hard\n*1 of 2\n" + plainText + "*INTEGER\n",
	"zeros":          plainText + "2 1 2 2 0\n2 2 1 2 -0.0\n",
	"below":          strings.Replace(plainText, "1 1 1 2", "1,1,+2,1.0,", 1),
	"both triangles": plainText + "1 1 2 1 1\n",
	"out of order":   plainHead + "2 1 1 1 1\n" + strings.TrimSuffix(plainText[len(plainHead):], "2 1 1 1 1\n"),
}

func TestSpellings(t *testing.T) {
	for name, text := range spellings {
		p, err := Read(iotest.OneByteReader(strings.NewReader(text)))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		for k := range p.Groups[0].Blocks {
			if b := &p.Groups[0].Blocks[k]; len(b.Entries) == 0 {
				b.Entries = nil
			}
		}
		if !reflect.DeepEqual(p, plainProblem) {
			t.Errorf("%s: got %+v", name, p)
		}
	}
}

var faults = map[string]string{
	"":                           "1:1: the file ends where the number of constraints should follow",
	"x' = y":                     `1:1: expected the number of constraints, found "x'"`,
	"\x1b[2J":                    `1:1: expected the number of constraints, found "\x1b[2J"`,
	"1.5":                        "1:1: the number of constraints must be a whole number, not 1.5",
	"99999999999":                "1:1: the number of constraints must be from 1 to 10000000, not 99999999999",
	"1 1":                        "1:3: the number of constraints must stand alone on its line",
	"1\n1\n0":                    "3:1: a block cannot have size 0",
	"1\n1\n2 2\n1":               "3:3: there are more sizes than blocks",
	"1\n2\n-2000000 -1":          "3:10: there are more than 2000000 blocks",
	"1\n1\n100000\n1":            "3:1: a problem of this size needs about",
	"1000000\n1\n2000\n1":        "3:1: a problem of this size needs about",
	"2\n1\n2\n1":                 "4:1: the file ends where an entry of the vector c should follow",
	"2\n1\n2\n1\n0 1 1 1 1":      "5:3: the vector c has more entries than there are constraints",
	plainHead + "3 1 1 1 1":      "5:1: the number of a matrix must be from 0 to 2, not 3",
	plainHead + "1 3 1 1 1":      "5:3: the number of a block must be from 1 to 2, not 3",
	plainHead + "1 1 0 1 1":      "5:5: a row of the block must be from 1 to 2, not 0",
	plainHead + "1 2 1 2 1":      "5:1: block 2 is diagonal, so it has no entry at (1, 2)",
	plainHead + "1 1 1 1\n1":     "5:1: an entry needs five numbers",
	plainHead + "1 1 1 1 0,5":    "5:11: an entry has only five numbers",
	plainHead + "1 1 1 1 nan":    `5:9: expected a finite value, found "nan"`,
	plainHead + "1 1 1 1 1e999":  `5:9: expected a finite value, found "1e999"`,
	plainText + "1 1 1 2 1":      "10:1: line 7 already gives this entry",
	plainText + "1 1 2 1 4":      "10:1: line 7 already gives this entry",
	gzipped(plainText)[:40]:      "1:1: the file is cut short",
	"\x1f\x8bnot gzip after all": "the file cannot be read: gzip: invalid header",
	strings.Repeat("1", 5000):    "1:1: this word is longer than 4096 characters",
}

func expectFault(t *testing.T, err error, want string) {
	t.Helper()
	if fault := new(*Error); !errors.As(err, fault) || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		plainText + "*INTEGER\n*1\n*2\n":              "10:1: this section asks for integer variables",
		plainText + "*INTEGER*\r\n*2\r\n":             "10:1: this section asks for integer variables",
		plainText + "*RANK1\n*1\n":                    "10:1: this section asks for blocks of rank one",
		plainHead + "{\n{ {1, 0}, {0, 2} }\n{3, 4} }": "6:4: this is a matrix in SDPA's dense format",
		plainHead + "-11 0\n0 23\n":                   "only the sparse format (.dat-s) is read",
	} {
		_, err := Read(strings.NewReader(text))
		expectFault(t, err, want)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		_, err := Read(strings.NewReader(text))
		expectFault(t, err, want)
	}
}

func TestGzipBombIsRefusedEarly(t *testing.T) {
	member := gzipped(strings.Repeat("1 1 1 1 1\n", 1<<16))
	file := strings.NewReader(gzipped(plainHead) + strings.Repeat(member, 1000))
	_, err := Read(file)
	expectFault(t, err, "unpacks to over 100 times its size")
	if read := file.Size() - int64(file.Len()); read > file.Size()/20 {
		t.Errorf("read %d of %d bytes", read, file.Size())
	}
}

// checkRoundTrip requires that a second trip through the format changes nothing.
func checkRoundTrip(t *testing.T, p *sdp.Problem) {
	text := written(t, p)
	again, err := Read(strings.NewReader(text))
	if err != nil || written(t, again) != text {
		t.Fatalf("the export does not read back: %v", err)
	}
}

func TestSDPLIB(t *testing.T) {
	folder := os.Getenv("SDPLIB")
	if folder == "" {
		t.Skip("SDPLIB is not set")
	}
	names, _ := filepath.Glob(filepath.Join(folder, "*.dat-s*"))
	if len(names) == 0 {
		t.Fatalf("%s holds no problem", folder)
	}
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		p, err := Read(bytes.NewReader(text))
		if err != nil {
			t.Fatalf("%s:%v", name, err)
		}
		checkRoundTrip(t, p)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add(text[:min(len(text), 200)])
	}
	for text := range faults {
		f.Add(text[:min(len(text), 200)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Read(strings.NewReader(text))
		if err != nil {
			expectFault(t, err, "")
			return
		}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		if Write(io.Discard, p) == nil {
			checkRoundTrip(t, p)
		}
	})
}
