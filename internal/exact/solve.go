package exact

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"corral/internal/poly"
	"corral/sdp"
)

// tolerance is about the best that float64 allows.
const tolerance = 1e-11

// A point solves a program in floating point.
type point struct {
	unit   float64 // the value of unknown 0
	values []float64
	grams  []*mat.SymDense
	margin float64 // no eigenvalue of a Gram matrix is less
	error  float64 // about the largest residual
}

// mixed returns a·x + b·y.
func mixed(a float64, x *point, b float64, y *point) *point {
	z := &point{unit: a*x.unit + b*y.unit, margin: a*x.margin + b*y.margin, error: a*x.error + b*y.error}
	for j := range x.values {
		z.values = append(z.values, a*x.values[j]+b*y.values[j])
	}
	for k := range x.grams {
		var gram, other mat.SymDense
		gram.ScaleSym(a, x.grams[k])
		other.ScaleSym(b, y.grams[k])
		gram.AddSym(&gram, &other)
		z.grams = append(z.grams, &gram)
	}
	return z
}

func (x *point) over(divisor float64) *point { return mixed(1/divisor, x, 0, x) }

// roughly returns the values of all the unknowns at a point. They meet the solved equations exactly, and no others.
func (p *program) roughly(x *point) vector {
	values := vector{0: poly.Int(1)}
	for unknown, value := range x.values {
		if unknown > 0 {
			values.add(unknown, poly.FromFloat(value))
		}
	}
	p.solved.complete(values)
	return values
}

// An assembly is a program as an SDP, 𝒜(X) − Σ uⱼqⱼ = q₀, with the unknowns that it has.
type assembly struct {
	sdp.Problem
	unknowns []int
}

// assemble returns nil if the budget does not allow a solve.
func (p *program) assemble() *assembly {
	const iterations, overhead = 25, 1e-3
	a, flops := &assembly{Problem: sdp.Problem{Groups: make([]sdp.Group, 1)}}, 0.0
	columns := map[int][]sdp.Weight{}
	for _, in := range p.inequalities {
		places, first, apart := map[poly.Monomial]int32{}, len(a.RHS), 0.0
		row := func(m poly.Monomial) int32 {
			if _, known := places[m]; !known {
				places[m], a.RHS = int32(len(a.RHS)), append(a.RHS, 0)
			}
			return places[m]
		}
		for _, b := range in.blocks {
			block := sdp.Block{Size: len(b.basis)}
			b.feeds(func(i, j int, m poly.Monomial, c float64) {
				block.Entries = append(block.Entries, sdp.Entry{Slot: row(m), I: int32(i), J: int32(j), Value: c})
			})
			a.Groups[0].Blocks = append(a.Groups[0].Blocks, block)
			apart += math.Pow(float64(len(block.Entries)), 3)
			flops += 4*math.Pow(float64(len(block.Entries)), 2) + 100*math.Pow(float64(block.Size+4), 3)
		}
		for _, m := range slices.SortedFunc(maps.Keys(in.q), poly.Compare) {
			at := row(m)
			for unknown, c := range in.q[m] {
				if unknown == 0 {
					a.RHS[at] = c.Float()
				} else {
					columns[unknown] = append(columns[unknown], sdp.Weight{Row: at, Value: -c.Float()})
				}
			}
		}
		// Blocks that share few rows leave the system that joins them sparse.
		flops += min(math.Pow(float64(len(a.RHS)-first), 3)/3, apart)
	}
	a.unknowns = slices.Sorted(maps.Keys(columns))
	for _, unknown := range a.unknowns {
		a.Free = append(a.Free, sdp.FreeVariable{Column: columns[unknown]})
	}
	if !p.budget.spend(overhead + iterations*flops*floatSeconds) {
		return nil
	}
	return a
}

// solve returns the point that the solver ends at, with a margin added to each Gram matrix, and how it ended.
func (p *program) solve(a *assembly, margin func(*sdp.Result) float64) (*point, *sdp.Result) {
	proceed := func(*sdp.Iterate) bool { return p.budget.spend(0) }
	result, err := sdp.Solve(&a.Problem, sdp.Options{Tolerance: tolerance, Threads: 1, Observe: proceed})
	if err != nil || result.Status == sdp.Stopped || result.Status == sdp.PrimalInfeasible ||
		result.Status == sdp.DualInfeasible {
		return nil, nil
	}
	x := &point{unit: 1, values: make([]float64, p.unknowns), margin: margin(result), error: result.PrimalResidual}
	for k, unknown := range a.unknowns {
		x.values[unknown] = result.Free[k]
	}
	total := x.margin
	for k, b := range p.blocks() {
		var gram mat.SymDense
		gram.SymOuterK(1, mat.NewDense(len(b.basis), len(b.basis), result.Factors[k]).T())
		for i := range b.basis {
			gram.SetSym(i, i, gram.At(i, i)+x.margin)
			total += gram.At(i, i)
		}
		x.grams = append(x.grams, &gram)
	}
	for _, value := range x.values {
		total += value
	}
	if math.IsNaN(total - total) {
		return nil, nil
	}
	return x, result
}

// probe weights the known terms by τ, and solves
//
//	maximise δ  subject to  𝒜(X) − Σ uⱼqⱼ = τq₀,  X ⪰ δI,  τ ≥ δ,  a mean of 1 over τ and the diagonal of X.
//
// Where δ = 0, an interior-point method ends at a solution of the greatest rank.
func (p *program) probe() *point {
	a := p.assemble()
	if a == nil {
		return nil
	}
	trace, unit := int32(len(a.RHS)), sdp.Block{Size: 1}
	for row, value := range a.RHS {
		if a.RHS[row] = 0; value != 0 {
			unit.Entries = append(unit.Entries, sdp.Entry{Slot: int32(row), Value: -value})
		}
	}
	blocks, order := append(a.Groups[0].Blocks, unit), 0
	for _, b := range blocks {
		order += b.Size
	}
	a.RHS, a.Groups[0].Blocks = append(a.RHS, 1), blocks
	identity := make([]float64, len(a.RHS))
	for k := range blocks {
		b := &blocks[k]
		for i := range int32(b.Size) {
			b.Entries = append(b.Entries, sdp.Entry{Slot: trace, I: i, J: i, Value: 1 / float64(order)})
		}
		for _, entry := range b.Entries {
			if entry.I == entry.J {
				identity[entry.Slot] += entry.Value
			}
		}
	}
	margin := sdp.FreeVariable{Cost: -1}
	for row, value := range identity {
		if value != 0 {
			margin.Column = append(margin.Column, sdp.Weight{Row: int32(row), Value: value})
		}
	}
	a.Free = append(a.Free, margin)
	x, result := p.solve(a, func(r *sdp.Result) float64 { return r.Free[len(a.unknowns)] })
	if x != nil {
		x.unit = math.Pow(result.Factors[len(blocks)-1][0], 2) + x.margin
	}
	return x
}

// minimum returns a point near the least value of a constant, or nil where the solver finds none.
func (p *program) minimum(objective form) *point {
	a := p.assemble()
	if a == nil {
		return nil
	}
	cost := vector{}
	for unknown := range objective {
		cost.add(unknown, poly.Int(1))
	}
	p.solved.reduce(cost)
	for k, unknown := range a.unknowns {
		a.Free[k].Cost = cost[unknown].Float()
	}
	x, _ := p.solve(a, func(*sdp.Result) float64 { return 0 })
	return x
}

// prove returns any exact solution, or nil.
func (p *program) prove() *solution {
	if x := p.interior(); x != nil {
		return p.round(x)
	}
	return nil
}

// proveNear returns an exact solution near a point that has no margin. It takes as little of
// an interior point as gives one.
func (p *program) proveNear(best, interior *point) *solution {
	const leastShare, safety, growth = 1e-11, 4, 16
	var fallback *solution
	for share := max(leastShare, safety*best.error/interior.margin); share < 1; share *= growth {
		if s := p.round(mixed(1-share, best, share, interior)); s != nil {
			return s
		}
		// Where even the interior point cannot be rounded, the face was misjudged.
		if fallback == nil {
			if fallback = p.round(interior); fallback == nil {
				return nil
			}
		}
	}
	if fallback == nil {
		return p.round(interior)
	}
	return fallback
}
