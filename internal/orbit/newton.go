package orbit

import "math"

const (
	// rootTolerance is the residual, of equations with coefficients near 1, that counts as zero.
	rootTolerance = 1e-13
	// newtonSteps allows for the linear convergence at a double root, as in "x² ≤ 0".
	newtonSteps = 80
	// damping, relative to the Gram matrix's diagonal, allows dependent equations.
	damping = 1e-12
)

// A newton moves some entries of a point to a common root of any number of equations.
type newton struct {
	from, to int // the entries that move
	size     int
	// isRelative measures the step of an entry that is larger than 1 against its size.
	isRelative bool
	residuals  []float64
	gradients  []float64 // by rows of the point's size
	work       int64
}

// add appends an equation with its residual, and returns the room for its gradient.
func (n *newton) add(residual float64) []float64 {
	n.residuals = append(n.residuals, residual)
	n.gradients = append(n.gradients, make([]float64, n.size)...)
	return n.gradients[len(n.gradients)-n.size:]
}

func (n *newton) gradient(i int) []float64 { return n.gradients[i*n.size:][n.from:n.to] }

// solve takes steps of least norm, −Jᵀ(JJᵀ)⁻¹r, and reports whether it reached a root.
// The function state adds the equations at the point.
func (n *newton) solve(point []float64, state func()) bool {
	n.size = len(point)
	for range newtonSteps {
		n.residuals, n.gradients = n.residuals[:0], n.gradients[:0]
		state()
		switch worst := largest(n.residuals); {
		case worst <= rootTolerance:
			return true
		case !(worst < math.Inf(1)):
			return false
		}
		n.step(point[n.from:n.to])
	}
	return false
}

// isAsymptote reports whether an equation that was just solved only tends to zero, as 1/x does far out.
// Its next step would then be about as long as the point is.
func (n *newton) isAsymptote(point []float64) bool {
	const short = 5e-3
	for i, residual := range n.residuals {
		slope := 0.0
		for j, g := range n.gradient(i) {
			slope += math.Abs(g) * max(1, math.Abs(point[n.from+j]))
		}
		if math.Abs(residual) > short*slope && largest(point) > 1 {
			return true
		}
	}
	return false
}

func (n *newton) step(x []float64) {
	count := len(n.residuals)
	n.work += int64(count*count*(len(x)+count/3) + 10*overheadPerCall)
	units := make([]float64, len(x))
	for j := range units {
		if units[j] = 1; n.isRelative {
			units[j] = max(1, math.Abs(x[j]))
		}
		for i := range count {
			n.gradient(i)[j] *= units[j]
		}
	}
	gram := newLU(count)
	for i := range count {
		row := gram.row(i)
		for j := range row {
			row[j] = dot(n.gradient(i), n.gradient(j))
		}
		row[i] += damping*row[i] + rootTolerance*rootTolerance
	}
	gram.factor()
	gram.solve(n.residuals)
	for i, weight := range n.residuals {
		for j, slope := range n.gradient(i) {
			x[j] -= weight * slope * units[j]
		}
	}
}

// project moves the states of a point to a nearby point of the set that is in X, and reports whether it found one.
func (s *System) project(point []float64, set *Set) bool {
	n := newton{to: s.States}
	defer func() { s.work += n.work }()
	if set != s.X { // Meeting both at once would lead to where their boundaries cross, and they may only touch.
		n.solve(point, func() { set.violated(&n, point) })
	}
	return n.solve(point, func() {
		s.X.violated(&n, point)
		if set != s.X {
			set.violated(&n, point)
		}
	})
}
