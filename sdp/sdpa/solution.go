package sdpa

import (
	"io"
	"math"

	"corral/sdp"
	"corral/sdp/internal/dense"
)

const (
	// leastDigits keeps the rounding of a solution below the residuals that solvers reach.
	leastDigits = 9
	// largestResidual, relative to 1 + max |bᵢ|, is far above that of a solver that stalled near an optimum.
	largestResidual = 1e-3

	otherProblem = "so this solves another problem, or the same one with other settings"
	printAdvice  = "set the xPrint, XPrint and YPrint lines of param.sdpa to %+.16e, and run SDPA again"
)

// ReadSolution reads what a solver made of the file that [Write] gives for p: a solution file of
// CSDP or an output file of SDPA, plain or gzipped. It drops any negative eigenvalues of X.
//
// A solution with too few digits, or one that is far from meeting the constraints
// of p, gets an [*Error]. SDPA prints enough digits if its param.sdpa says %+.16e.
func ReadSolution(r io.Reader, p *sdp.Problem) (*sdp.Point, error) {
	x, err := newExport(p)
	if err != nil {
		return nil, err
	}
	s := &solution{export: x, scanner: newScanner(r)}
	for _, size := range x.sizes {
		s.values = append(s.values, make([]float64, max(size, 1)*max(size, -size)))
	}
	if s.numeric() {
		s.readCSDP()
	} else {
		s.readSDPA()
	}
	if s.fault == nil {
		s.checkResidual()
	}
	if s.fault != nil {
		return nil, s.fault
	}
	return s.point(p), nil
}

// A solution holds the file's variables.
type solution struct {
	*export
	*scanner
	multipliers []float64   // x, which is −y
	values      [][]float64 // each block of X, by rows; only the diagonal of a diagonal block
}

// index returns where an entry lies in the values of its block.
func (s *solution) index(block, i, j int32) int {
	return int(i)*max(s.sizes[block], 0) + int(j)
}

// readCSDP takes a line with x, and then the entries of S, as matrix 1, and of X, as matrix 2.
func (s *solution) readCSDP() {
	first, count := s.place, 0
	for ; s.more() && s.place.line == first.line; count++ {
		if value := s.number("a finite multiplier"); count < s.rows {
			s.multipliers = append(s.multipliers, value)
		}
	}
	if count != s.rows {
		s.failAt(first, "there are %d multipliers for %d constraints, %s", count, s.rows, otherProblem)
	}
	if s.fault != nil {
		return
	}
	for s.more() {
		if e := readEntry(s.scanner, &s.header, 1, 2); s.fault == nil && e.matrix == 2 {
			s.values[e.block][s.index(e.block, e.i, e.j)] = e.value
			s.values[e.block][s.index(e.block, e.j, e.i)] = e.value
		}
	}
	if s.fault != nil {
		s.fault.Cause += "; the file is damaged, or solves another problem"
	}
}

// readSDPA takes x from after "xVec", and X, in full, from after "yMat".
func (s *solution) readSDPA() {
	if !s.seek("xVec") {
		s.failAt(place{}, "this is neither a solution file of CSDP nor a complete output file of SDPA")
	}
	s.multipliers = make([]float64, s.rows)
	s.readSection("xVec", [][]float64{s.multipliers})
	if !s.seek("yMat") {
		s.failAt(place{}, "the output has no yMat: %s", printAdvice)
	}
	start := s.place
	if digits := s.readSection("yMat", s.values); digits < leastDigits {
		s.failAt(start, "the solution has only %d digits, too few to use: %s", digits, printAdvice)
	}
}

// seek moves past the next line that starts with the name, and reports whether there is one.
func (s *solution) seek(name string) bool {
	for s.more() {
		found := string(s.word) == name
		if s.skipLine(); found {
			return true
		}
	}
	return false
}

// readSection fills the parts with a run of numbers, and returns the most digits that any has.
func (s *solution) readSection(name string, parts [][]float64) (digits int) {
	start, got, want := s.place, 0, 0
	for _, part := range parts {
		want += len(part)
		for k := 0; k < len(part) && s.numeric(); k++ {
			digits = max(digits, mantissaDigits(s.word))
			part[k], got = s.number("a finite value"), got+1
		}
	}
	for ; s.numeric(); s.advance() {
		got++
	}
	switch {
	case got == want:
	case !s.more():
		s.failAt(s.place, "the file ends within %s", name)
	case got == 0:
		s.failAt(start, "%s was not printed: %s", name, printAdvice)
	default:
		s.failAt(start, "%s has %d numbers instead of %d, %s", name, got, want, otherProblem)
	}
	return digits
}

func mantissaDigits(word []byte) (digits int) {
	for _, c := range word {
		if c == 'e' || c == 'E' {
			break
		}
		if '0' <= c && c <= '9' {
			digits++
		}
	}
	return digits
}

func (s *solution) checkResidual() {
	sums := make([]float64, s.rows+1)
	for _, e := range s.entries {
		term := e.value * s.values[e.block][s.index(e.block, e.i, e.j)]
		if e.i != e.j {
			term *= 2
		}
		sums[e.matrix] += term
	}
	residual, size := 0.0, 0.0
	for row, b := range s.rhs {
		residual, size = max(residual, math.Abs(sums[row+1]-b)), max(size, math.Abs(b))
	}
	if !(residual <= largestResidual*(1+size)) {
		s.failAt(
			place{},
			"the solution misses a constraint by %.2g: it solves another problem or other settings, "+
				"or the solver failed, or the file is cut short",
			residual,
		)
	}
}

// point returns the solution in the variables of p.
func (s *solution) point(p *sdp.Problem) *sdp.Point {
	point := &sdp.Point{Y: make([]float64, len(p.RHS))}
	for k, row := range s.keptRows {
		point.Y[row] = -s.multipliers[k]
	}
	homes := s.homes
	next := func(size int) []float64 {
		at := homes[0]
		if homes = homes[1:]; at.block == absent {
			return make([]float64, size*size)
		}
		return s.values[at.block][at.offset:][: size*size : size*size]
	}
	var w dense.Workspace
	for _, group := range p.Groups {
		for _, block := range group.Blocks {
			point.Factors = append(point.Factors, factor(&w, dense.Over(next(block.Size), block.Size, block.Size)))
		}
	}
	for range p.Free {
		point.Free = append(point.Free, next(1)[0]-next(1)[0])
	}
	return point
}

// factor overwrites x with an R for which RᵀR is the nearest semidefinite matrix.
func factor(w *dense.Workspace, x dense.Matrix) []float64 {
	x.MirrorLower()
	// Where it exists, the Cholesky factor keeps the digits of small entries too.
	l := dense.New(x.Rows, x.Rows)
	if l.CopyFrom(x); w.Cholesky(l) {
		x.TransposeFrom(l)
		return x.Data
	}
	values := make([]float64, x.Rows)
	w.Eigen(x, values) // every entry is finite
	for i, value := range values {
		dense.Scale(math.Sqrt(max(value, 0)), x.Row(i))
	}
	return x.Data
}
