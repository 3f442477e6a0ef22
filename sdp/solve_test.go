package sdp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// eachEntry calls visit for every entry of 𝒜, with its block's index and its row.
func eachEntry(p *Problem, visit func(block int, row int32, e Entry)) {
	index := 0
	for _, group := range p.Groups {
		for _, b := range group.Blocks {
			for _, e := range b.Entries {
				if group.Spread == nil {
					visit(index, e.Slot, e)
					continue
				}
				for _, w := range group.Spread[e.Slot] {
					visit(index, w.Row, Entry{I: e.I, J: e.J, Value: e.Value * w.Value})
				}
			}
			index++
		}
	}
}

func allBlocks(p *Problem) (blocks []*Block) {
	for _, group := range p.Groups {
		for k := range group.Blocks {
			blocks = append(blocks, &group.Blocks[k])
		}
	}
	return blocks
}

func inner(e Entry, x mat.Matrix) float64 {
	if e.I == e.J {
		return e.Value * x.At(int(e.I), int(e.J))
	}
	return 2 * e.Value * x.At(int(e.I), int(e.J))
}

// primalImage returns 𝒜(X) + F u and the primal objective, by their definitions.
func primalImage(p *Problem, x []*mat.SymDense, u []float64) (image []float64, objective float64) {
	image = make([]float64, len(p.RHS))
	eachEntry(p, func(block int, row int32, e Entry) { image[row] += inner(e, x[block]) })
	for k, b := range allBlocks(p) {
		for _, e := range b.Cost {
			objective += inner(e, x[k])
		}
	}
	for k, variable := range p.Free {
		objective += variable.Cost * u[k]
		for _, w := range variable.Column {
			image[w.Row] += w.Value * u[k]
		}
	}
	return image, objective
}

// dualSlack returns costShare·C − 𝒜*(y), and costShare·f − Fᵀy.
func dualSlack(p *Problem, y []float64, costShare float64) (s []*mat.SymDense, miss []float64) {
	add := func(m *mat.SymDense, e Entry, factor float64) {
		m.SetSym(int(e.I), int(e.J), m.At(int(e.I), int(e.J))+factor*e.Value)
	}
	for k, b := range allBlocks(p) {
		s = append(s, mat.NewSymDense(b.Size, nil))
		for _, e := range b.Cost {
			add(s[k], e, costShare)
		}
	}
	eachEntry(p, func(block int, row int32, e Entry) { add(s[block], e, -y[row]) })
	for k, variable := range p.Free {
		miss = append(miss, costShare*variable.Cost)
		for _, w := range variable.Column {
			miss[k] -= w.Value * y[w.Row]
		}
	}
	return s, miss
}

func primalMatrices(p *Problem, point Point) (x []*mat.SymDense) {
	for k, b := range allBlocks(p) {
		x = append(x, mat.NewSymDense(b.Size, nil))
		x[k].SymOuterK(1, mat.NewDense(b.Size, b.Size, point.Factors[k]).T())
	}
	return x
}

func leastEigenvalue(blocks []*mat.SymDense) float64 {
	least := math.Inf(1)
	for _, m := range blocks {
		var eigen mat.EigenSym
		eigen.Factorize(m, false)
		least = min(least, eigen.Values(nil)[0])
	}
	return least
}

// checkResult holds a result to what its status promises, using only the definitions.
func checkResult(t *testing.T, p *Problem, result *Result, want Status) {
	t.Helper()
	if result.Status != want {
		t.Fatalf("status %q after %+v, want %q", result.Status, result.Progress, want)
	}
	const tolerance = 1e-6
	image, primal := primalImage(p, primalMatrices(p, result.Point), result.Free)
	dual := floats.Dot(p.RHS, result.Y)
	small := func(what string, value, size float64) {
		t.Helper()
		if !(value <= tolerance*size) {
			t.Errorf("%s is %g, beside a size of %g", what, value, size)
		}
	}
	switch want {
	case Optimal:
		s, miss := dualSlack(p, result.Y, 1)
		size := 1 + math.Abs(primal)
		small("the primal residual", floats.Distance(image, p.RHS, 2), 1+floats.Norm(p.RHS, 2))
		small("the dual residual", max(floats.Norm(miss, 2), -leastEigenvalue(s)), size)
		small("the gap", math.Abs(primal-dual), size)
		small(
			"the error of the reported objectives",
			math.Abs(primal-result.PrimalObjective)+math.Abs(dual-result.DualObjective),
			size,
		)
	case PrimalInfeasible:
		s, miss := dualSlack(p, result.Y, 0)
		small("the ray's residual", max(floats.Norm(miss, 2), -leastEigenvalue(s), 1e-300), dual)
	case DualInfeasible:
		small("the ray's residual", max(floats.Norm(image, 2), 1e-300), -primal)
	}
}

type shape struct {
	sizes                         []int
	rows, free, perSlot, bareRows int
	spread                        bool
}

func randomGram(random *rand.Rand, size int) *mat.SymDense {
	factor := mat.NewDense(size, 2*size, nil)
	factor.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, factor)
	gram := mat.NewSymDense(size, nil)
	gram.SymOuterK(1/float64(size), factor)
	return gram
}

// randomProblem is strictly feasible on both sides. Its last bareRows rows hold free variables only.
func randomProblem(seed uint64, s shape) *Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	weights := func(count, rows int) (list []Weight) {
		for range count {
			list = append(list, Weight{random.Int32N(int32(rows)), random.NormFloat64()})
		}
		return list
	}
	p := &Problem{RHS: make([]float64, s.rows+s.bareRows), Groups: make([]Group, 2)}
	for range s.rows {
		if s.spread {
			p.Groups[1].Spread = append(p.Groups[1].Spread, weights(3, s.rows))
		}
	}
	for k, size := range s.sizes {
		b := Block{Size: size}
		for slot := range int32(s.rows) {
			for range random.IntN(s.perSlot + 1) {
				b.Entries = append(
					b.Entries,
					Entry{slot, random.Int32N(int32(size)), random.Int32N(int32(size)), random.NormFloat64()},
				)
			}
		}
		p.Groups[k%2].Blocks = append(p.Groups[k%2].Blocks, b)
	}
	y, u := make([]float64, len(p.RHS)), make([]float64, s.free)
	for k := range u {
		u[k] = random.NormFloat64()
		p.Free = append(p.Free, FreeVariable{Column: weights(2+k%3, len(p.RHS))})
	}
	for row := range y {
		y[row] = random.NormFloat64()
	}
	var x []*mat.SymDense
	slack, miss := dualSlack(p, y, 0)
	for k, b := range allBlocks(p) {
		x = append(x, randomGram(random, b.Size))
		gram := randomGram(random, b.Size)
		for i := range b.Size {
			for j := range i + 1 {
				b.Cost = append(b.Cost, Entry{I: int32(i), J: int32(j), Value: gram.At(i, j) - slack[k].At(i, j)})
			}
		}
	}
	for k := range p.Free {
		p.Free[k].Cost = -miss[k]
	}
	p.RHS, _ = primalImage(p, x, u)
	return p
}

var shapes = map[string]shape{
	"one block":            {sizes: []int{12}, rows: 20, perSlot: 3},
	"crowded slots":        {sizes: []int{17, 9}, rows: 30, perSlot: 60},
	"linear only":          {sizes: []int{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, rows: 5, perSlot: 2},
	"spread and free":      {sizes: []int{10, 7, 1, 1, 3, 2}, rows: 40, free: 15, perSlot: 4, spread: true},
	"rows without a cone":  {sizes: []int{8, 8}, rows: 20, free: 14, perSlot: 4, bareRows: 8, spread: true},
	"dependent free":       {sizes: []int{5}, rows: 6, free: 12, perSlot: 4},
	"dependent rows":       {sizes: []int{3}, rows: 12, perSlot: 5},
	"no rows":              {sizes: []int{4, 1}},
	"wider than one panel": {sizes: []int{40, 33, 20}, rows: 110, free: 30, perSlot: 20, spread: true},
}

func solved(t *testing.T, p *Problem, options Options) *Result {
	t.Helper()
	result, err := Solve(p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRandomProblemsAreSolved(t *testing.T) {
	for name, s := range shapes {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				p := randomProblem(seed, s)
				checkResult(t, p, solved(t, p, Options{}), Optimal)
			})
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	p := randomProblem(1, shape{sizes: []int{104, 30, 25, 1, 6}, rows: 150, free: 30, perSlot: 30, spread: true})
	alone := solved(t, p, Options{Threads: 1, MaxIterations: 4})
	for _, threads := range []int{2, 5} {
		if !reflect.DeepEqual(alone, solved(t, p, Options{Threads: threads, MaxIterations: 4})) {
			t.Errorf("%d threads give another result than one", threads)
		}
	}
}

func TestInfeasibilityIsCertified(t *testing.T) {
	trace := []Entry{{0, 0, 0, 1}, {0, 1, 1, 1}}
	block := func(b Block) []Group { return []Group{{Blocks: []Block{b}}} }
	for name, c := range map[string]struct {
		p    Problem
		want Status
	}{
		"negative trace": {Problem{RHS: []float64{-1}, Groups: block(Block{Size: 2, Entries: trace})}, PrimalInfeasible},
		"large corner": {Problem{RHS: []float64{1, 4},
			Groups: block(Block{Size: 2, Entries: append([]Entry{{1, 1, 0, 1}}, trace...)})}, PrimalInfeasible},
		"empty row": {Problem{RHS: []float64{1, 2}, Groups: block(Block{Size: 2, Entries: trace})}, PrimalInfeasible},
		"free variable asked twice": {Problem{RHS: []float64{1, 2, 3}, Groups: block(Block{Size: 2, Entries: trace}),
			Free: []FreeVariable{{Column: []Weight{{1, 1}, {2, 1}}}}}, PrimalInfeasible},
		"falling diagonal": {Problem{RHS: []float64{1},
			Groups: block(Block{Size: 2, Entries: trace[:1], Cost: []Entry{{0, 1, 1, -1}}})}, DualInfeasible},
		"falling free variable": {Problem{RHS: []float64{1}, Groups: block(Block{Size: 2, Entries: trace}),
			Free: []FreeVariable{{Column: []Weight{{0, 1}}, Cost: 1}}}, DualInfeasible},
		"equal columns at two costs": {Problem{RHS: []float64{1}, Groups: block(Block{Size: 2, Entries: trace}),
			Free: []FreeVariable{{Column: []Weight{{0, 1}}, Cost: -1}, {Column: []Weight{{0, 1}}, Cost: -2}}}, DualInfeasible},
	} {
		t.Run(name, func(t *testing.T) { checkResult(t, &c.p, solved(t, &c.p, Options{}), c.want) })
	}
}

func TestObserveSeesTrueResidualsAndCanStop(t *testing.T) {
	p := randomProblem(3, shapes["spread and free"])
	var point Point
	seen := 0
	result := solved(t, p, Options{Observe: func(it *Iterate) bool {
		seen++
		it.CopyTo(&point)
		image, _ := primalImage(p, primalMatrices(p, point), point.Free)
		floats.Add(image, it.Residual)
		if miss := floats.Distance(image, p.RHS, 2); miss > 1e-10 {
			t.Errorf("iteration %d: the residual is off by %g", it.Iteration, miss)
		}
		return it.Iteration < 2
	}})
	if result.Status != Stopped || seen != 3 {
		t.Errorf("status %q after %d iterates, want %q after 3", result.Status, seen, Stopped)
	}
}

func TestAnUnfinishedSolveIsNotOptimal(t *testing.T) {
	if result := solved(t, randomProblem(1, shapes["one block"]), Options{MaxIterations: 2}); result.Status != Failed {
		t.Errorf("status %q, want %q", result.Status, Failed)
	}
}

func TestMalformedProblemsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Problem){
		"right-hand side":       func(p *Problem) { p.RHS[0] = math.NaN() },
		"free variable 2":       func(p *Problem) { p.Free[2].Column[0].Row = 99 },
		"group 1, slot 3":       func(p *Problem) { p.Groups[1].Spread[3][0].Row = -1 },
		"block 0 has size 0":    func(p *Problem) { p.Groups[0].Blocks[0].Size = 0 },
		"block 0 has the entry": func(p *Problem) { p.Groups[0].Blocks[0].Entries[0].J = 10 },
		"has the cost entry":    func(p *Problem) { p.Groups[0].Blocks[0].Cost[0].Value = math.Inf(1) },
	} {
		p := randomProblem(1, shapes["spread and free"])
		spoil(p)
		if _, err := Solve(p, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one that says %q", err, want)
		}
	}
}
