package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/orbit"
	"corral/internal/poly"
)

// tightenLargeSet closes in on a set in many states, where volumes are those of boxes, ellipsoids and ∫w.
func (j *job) tightenLargeSet() {
	if j.Problem.Question == model.Attraction {
		j.climb(j.relaxationLadders(), closedGap, j.publish)
		return
	}
	if j.staysInX() && j.trapsAll() && j.Problem.Question == model.Invariant {
		return
	}
	rest := j.restingPoints()
	hull := j.hullOf(slices.Concat(rest, j.latePoints()))
	if hull == nil {
		hull = j.hullOf([][]float64{j.system.Origin()})
	}
	centre := j.stableCentre(rest)
	// Each state is first bounded by its own equation, which is cheap at any size.
	for round, before := 0, math.Inf(1); round < 3 && *j.chain.Bound < before/2; round++ {
		before = *j.chain.Bound
		j.contract(hull, 6-2*min(1, j.widestEquation()/4), -1, 0)
	}
	var shapes []*mat.SymDense
	if centre != nil {
		shapes = j.shapesAround(centre)
		j.trapAround(centre, shapes)
	}
	ladders := append(j.relaxationLadders(), j.boxLadder(hull))
	if j.chain.Domain == j.firstDomain || *j.chain.Bound > j.whole/2 {
		ladders[len(ladders)-1].misses = mostMisses - 1 // the set seems to reach the sides
	}
	if len(shapes) > 1 {
		ladders = append(ladders, j.ellipsoidLadder(centre, shapes[0]))
	}
	j.climb(ladders, closedGap, func() {
		j.measure()
		j.publish()
	})
}

// widestEquation returns the most variables that one equation reads.
func (j *job) widestEquation() (most int) {
	for _, f := range j.Problem.Dynamics {
		most = max(most, len(f.Variables()))
	}
	return most
}

const probes = 16

// staysInX reports whether a few trajectories all seem to.
func (j *job) staysInX() bool { return len(j.latePoints()) >= probes }

// latePoints returns where the trajectories from a few points of X end, if they stay in it.
func (j *job) latePoints() (points [][]float64) {
	for _, start := range j.system.Sample(j.system.X, probes) {
		path := j.system.Trace(start, orbit.Course{Steps: 150, Tolerance: 1e-4, Spacing: 1})
		if path.End != orbit.Left && path.End != orbit.Escaped {
			points = append(points, path.Points[len(path.Points)-1])
		}
	}
	return points
}

// stableCentre returns the first of some equilibria that attracts, where there may be an inner set round it.
func (j *job) stableCentre(rest [][]float64) []float64 {
	const mostStates = 300
	if !j.seeksInner() || j.Problem.Question == model.Attractor || len(j.Problem.Dynamics) > mostStates {
		return nil
	}
	for _, point := range rest[:min(len(rest), probes)] {
		if j.formAround(point) != nil {
			for i, y := range point {
				point[i] = math.Round(y*0x1p16) / 0x1p16
			}
			return point
		}
	}
	return nil
}

func (j *job) formAround(point []float64) *mat.SymDense {
	return formAt(j.Problem, j.Region, j.inUserUnits(point), j.rate)
}

// shapesAround returns quadratic forms whose level sets may fit the set round a stable equilibrium:
// one that is fitted to its boundary, in few enough states, and that of the linear part.
func (j *job) shapesAround(centre []float64) []*mat.SymDense {
	const mostStates, raysForEach = 10, 3
	n, linear := len(j.Problem.Dynamics), j.formAround(centre)
	if n > mostStates || len(j.Problem.X.Equations) > 0 {
		return []*mat.SymDense{linear}
	}
	var pairs [][2]int
	for i := range n {
		for k := range i + 1 {
			if j.keepsSign(i, k) {
				pairs = append(pairs, [2]int{i, k})
			}
		}
	}
	rays, random := raysForEach*len(pairs), rand.New(rand.NewPCG(1, 2))
	products, direction := mat.NewDense(rays, len(pairs), nil), make([]float64, len(centre))
	for ray := range rays {
		for i := range n {
			direction[i] = random.NormFloat64()
		}
		floats.Scale(1/floats.Norm(direction, 2), direction)
		reach := reachOf(j.system, centre, direction, 2*math.Sqrt(float64(n)), 1.002)
		for column, pair := range pairs {
			products.Set(ray, column, reach*reach*direction[pair[0]]*direction[pair[1]])
		}
	}
	j.spent += float64(rays*n) * 12 * trialSeconds
	var fit mat.VecDense
	if fit.SolveVec(products, mat.NewVecDense(rays, slices.Repeat([]float64{1}, rays))) != nil {
		return []*mat.SymDense{linear}
	}
	fitted := mat.NewSymDense(n, nil)
	for column, pair := range pairs {
		fitted.SetSym(pair[0], pair[1], fit.AtVec(column)/float64(1+min(1, pair[0]-pair[1])))
	}
	if !(eigenvalues(fitted)[0] > 0) {
		return []*mat.SymDense{linear}
	}
	return []*mat.SymDense{fitted, linear}
}

// keepsSign reports whether the product of two variables is the same under every sign symmetry.
func (j *job) keepsSign(a, b int) bool {
	return !slices.ContainsFunc(j.symmetries,
		func(flipped []int) bool { return slices.Contains(flipped, a) != slices.Contains(flipped, b) })
}

// quadratic returns (y − centre)ᵀ·form·(y − centre), in the user's units and with short numbers.
func (j *job) quadratic(centre []float64, form *mat.SymDense) poly.Poly {
	const bits = 12
	var parts []poly.Poly
	for a := range form.SymmetricDim() {
		for b := range a + 1 {
			step := short(math.Sqrt(form.At(a, a)*form.At(b, b)), 1) / (1 << bits)
			if entry := math.Round(form.At(a, b)/step) * step * float64(1+min(1, a-b)); entry != 0 {
				parts = append(parts, j.scaled(a, centre[a],
					1).Times(j.scaled(b, centre[b], 1)).Scale(poly.FromFloat(entry)))
			}
		}
	}
	return poly.Sum(parts...)
}

// trapAround takes the largest cube and ellipsoids round an equilibrium that no trajectory leaves.
// A form that was fitted to the set comes first, at about its own size.
func (j *job) trapAround(centre []float64, shapes []*mat.SymDense) {
	if len(shapes) > 1 {
		j.ellipsoidTrap(centre, shapes[0], 1)
	}
	j.widestTrap(1, func(size float64) *check.Within {
		return j.within(j.hullOf([][]float64{centre}).widened(0, size))
	})
	j.ellipsoidTrap(centre, shapes[len(shapes)-1], math.Inf(1))
}

// ellipsoidTrap tries the level sets of a form, up to a level and as far as the frame holds them.
func (j *job) ellipsoidTrap(centre []float64, form *mat.SymDense, level float64) {
	var inverse mat.Dense
	if inverse.Inverse(form) != nil {
		return
	}
	for i := range form.SymmetricDim() {
		level = min(level, math.Pow(1-math.Abs(centre[i]), 2)/inverse.At(i, i))
	}
	n, q := float64(form.SymmetricDim()), j.quadratic(centre, form)
	gamma, _ := math.Lgamma(n/2 + 1)
	determinant, _ := mat.LogDet(form)
	j.widestTrap(math.Exp(n/2*math.Log(math.Pi*level/4)-gamma-determinant/2), func(size float64) *check.Within {
		cut := poly.Constant(poly.FromFloat(short(level*size*size, 12))).Minus(q)
		if !slices.ContainsFunc(q.Support(), func(m poly.Monomial) bool { return m.Breadth() > 1 }) {
			// The volume of an upright ellipsoid is exact where its axes are rational.
			cut = poly.Constant(poly.Int(1))
			for i := range form.SymmetricDim() {
				cut = cut.Minus(j.scaled(i, centre[i], short(size*math.Sqrt(level/form.At(i, i)), 12)).Pow(2))
			}
		}
		return &check.Within{Cuts: []string{cut.Text(j.Problem.Names())}}
	})
}

// widestTrap bisects for the largest size, below 1, at which a shape is a trap. At size 1 it fills a share of
// the frame.
func (j *job) widestTrap(share float64, shape func(size float64) *check.Within) {
	const leastSize, closeEnough, mostSeconds = 1.0 / 32, 1.02, 1
	near, far, until := leastSize, 1.0, j.spent+mostSeconds
	if j.chain.Inner != nil {
		near = max(near, math.Pow(*j.chain.Inner/(share*j.whole), 1/float64(len(j.Problem.Dynamics))))
	}
	var best *check.Chain
	for size := 0.99; far/near > closeEnough && j.spent < until && j.mayGoOn(); size = math.Sqrt(near * far) {
		if chain := j.trap(shape(size)); chain != nil {
			near, best = size, chain
		} else {
			far = size
		}
	}
	if best != nil {
		j.chain = best
		j.publish()
	}
}

// volumeGap is the share of a large set's bound that is in doubt.
func (j *job) volumeGap() float64 { return 1 - *cmp.Or(j.chain.Inner, new(0.0)) / *j.chain.Bound }

// ellipsoidLadder bounds a quadratic form on the set.
func (j *job) ellipsoidLadder(centre []float64, form *mat.SymDense) *ladder {
	q := j.quadratic(centre, form)
	return &ladder{
		degree: j.firstDegree(), fixed: j.Problem.Stated("discount"), gap: j.volumeGap,
		task: func(degree int, setting float64) *task {
			return newTask(j.chain.Domain, j.extentAim(q, setting), degree)
		},
		gain: func(chain *check.Chain) float64 {
			return j.gainOf(j.measured(chain))
		},
	}
}

// boxLadder bounds each state by a v in it and its neighbours.
func (j *job) boxLadder(hull box) *ladder {
	return &ladder{degree: 4, gap: j.volumeGap, own: func(degree int) *check.Chain {
		before := j.chain
		if j.contract(hull, degree, -1, 1); j.gainOf(before) < -slightGain {
			return j.chain
		}
		return nil
	}}
}
