package locate

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"corral/internal/poly"
	"corral/internal/result"
	"corral/internal/result/resulttest"
)

func locatorOf(t *testing.T, sample resulttest.Sample) (*Locator, error) {
	claim, _, err := result.ClaimOf(sample.Result(t))
	if err != nil {
		t.Fatal(err)
	}
	return New(claim)
}

func TestSides(t *testing.T) {
	for name, rows := range map[string]string{
		"invariant":  "0.44,0 in|0.3,0.4 unknown|0,-0.56 out|1.01,0 out|1e300,0 out",
		"attraction": "0.44,0 in|0.5,0 unknown|0.6,0 out",
		"basin":      "0,0 in|0.9,0.9 out",
		"input":      "0,0 unknown|0.6,0 out",
		"stability":  "0.7,0 in|0.5,0.5 unknown|5,5 unknown",
		"cycle":      "0.4,0 in|0.39999999999999999999,0 out|0.36,0.48 in|0.7,0 out",
	} {
		l, err := locatorOf(t, resulttest.Samples[name])
		if err != nil {
			t.Fatal(err)
		}
		for row := range strings.SplitSeq(rows, "|") {
			cells, want, _ := strings.Cut(row, " ")
			points, err := ReadTable([]byte("x,y\n"+cells), l.States())
			if err != nil || l.Locate(points[0]) != Side(want) {
				t.Errorf("%s: %s is not %s: %v", name, cells, want, err)
			}
		}
	}
	for _, name := range []string{"max", "safety", "instability"} {
		if _, err := locatorOf(t, resulttest.Samples[name]); err == nil {
			t.Errorf("%s has a set", name)
		}
	}
}

// The level is the float64 0.45², which this point misses by less than rounding.
func TestAPointOnTheEdgeIsNotDecidedByRounding(t *testing.T) {
	l, _ := locatorOf(t, resulttest.Samples["invariant"])
	if side := l.Locate([]*big.Rat{big.NewRat(45, 100), new(big.Rat)}); side != Unknown {
		t.Error(side)
	}
}

func TestTheBasisIsEnclosedNarrowly(t *testing.T) {
	for _, z := range []float64{-1, -0.83, 0.1, 0.999} {
		for n, value := range basisAt(poly.Point(poly.Exactly(z)), poly.Chebyshev, 60) {
			if want := math.Cos(float64(n) * math.Acos(z)); want < value.Lo-1e-13 || want > value.Hi+1e-13 ||
				value.Hi-value.Lo > 1e-10 {
				t.Errorf("T%d(%v) = %v, and not %v", n, z, want, value)
			}
		}
	}
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for file, want := range map[string]string{
		"theta,x1\n0.5,-2\n": "",
		"\uFEFFid,\"x1\",theta,\r\n7,-2,.5,\r\n,,,\r\n\r\n":                                      "",
		"sep=;\nMy points\n\nθ (rad);X_1\n0,5;−2,0\n":                                            "",
		"# theta x[1]\n  5.0e-01   -2.000e+00 \n# the end\n":                                     "",
		"\xff\xfet\x00h\x00e\x00t\x00a\x00\t\x00x\x001\x00\n\x001\x00/\x002\x00\t\x00-\x002\x00": "",
		"0.5,-2\n":                  "a header that names each state: theta,x1",
		"theta,x1,x1\n1,2,3\n":      "two columns for x1",
		"theta,x1\n0,5,-2,0\n":      "line 2 has 4 cells",
		"theta,x1\n1,2\n\n1,\n":     "line 4 has no value for x1",
		"theta,x1\n#DIV/0!,1\n":     `line 2 has "#DIV/0!"`,
		"theta,x1\n1,NaN\n":         `line 2 has "NaN" for x1`,
		"theta,x1\n1,1e999999999\n": "not a number",
		"theta,x1\n1,\"1,250\"\n":   "may be a decimal mark",
		"theta;x1\n0,5;1.250\n":     "both points and commas",
	} {
		rows, err := ReadTable([]byte(file), []string{"theta", "x1"})
		if want == "" && fmt.Sprint(rows) != "[[1/2 -2/1]]" ||
			want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q gives %v, %v", file, rows, err)
		}
	}
}
