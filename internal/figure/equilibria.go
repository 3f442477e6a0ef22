package figure

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"corral/internal/decimal"
	"corral/internal/draw/layout"
	"corral/internal/draw/level"
	"corral/internal/draw/scene"
	"corral/internal/model"
)

// An equilibrium is a point of rest that simulation found, with what its linear part says.
type equilibrium struct {
	point []float64
	kind  restKind
	// eigenvalues are those of jacobian, the least stable first. Both are nil where it was not computed.
	eigenvalues []complex128
	jacobian    *mat.Dense
}

// A restKind has a mark that is full where trajectories come to rest, and hollow where they do not.
type restKind struct {
	name  string // # stands for "equilibrium" or "fixed point"
	shape scene.Shape
	full  bool
}

var (
	stableNode    = restKind{"stable node", "", true}
	stableFocus   = restKind{"stable focus", scene.Diamond, true}
	unstableNode  = restKind{"unstable node", scene.Ring, false}
	unstableFocus = restKind{"unstable focus", scene.Diamond, false}
	saddle        = restKind{"saddle", scene.Cross, false}
	centre        = restKind{"centre, to first order", scene.Square, false}
	// Where the linear part does not decide, nearby trajectories do.
	otherStable = restKind{"stable #", scene.Triangle, true}
	otherRest   = restKind{"#", scene.Triangle, false}
	nonIsolated = restKind{"non-isolated #", "", true}

	restKinds = []restKind{
		nonIsolated, otherRest, centre, saddle, unstableFocus, unstableNode, otherStable, stableFocus, stableNode,
	}
)

// mostLinearised is the most states whose eigenvalues are worth the wait.
const mostLinearised = 40

func (f *Figure) findEquilibria() (found []equilibrium) {
	if f.hasRole(model.Input) || f.claim.Problem.IsStatic {
		return nil
	}
	for _, point := range f.system.Equilibria() {
		e := equilibrium{point: point, kind: nonIsolated}
		if f.system.Isolated(point) {
			// On a surface X, the directions that leave it have eigenvalues that mean nothing.
			if len(f.x.equations) == 0 && len(f.states) <= mostLinearised {
				f.linearise(&e)
			}
			e.kind = f.kindOf(e)
		}
		found = append(found, e)
	}
	return found
}

// motion sets dst to the rate of each state's coordinate at a point or, for a map, to its step.
func (f *Figure) motion(dst, point []float64) {
	field := make([]float64, len(point))
	f.system.Field(field, point)
	for i, s := range f.states {
		if f.isMap() {
			dst[i] = s.read(field) - s.read(point)
		} else {
			dst[i] = s.rate(point, field) / s.radius
		}
	}
}

// moved returns a point with so many times a vector added to its coordinates.
func (f *Figure) moved(point, vector []float64, times float64) []float64 {
	point = slices.Clone(point)
	for i, s := range f.states {
		s.write(point, s.read(point)+times*vector[i])
	}
	return point
}

// jacobianAt returns the derivative of motion, by central differences.
func (f *Figure) jacobianAt(point []float64) *mat.Dense {
	const step = 1e-5 // balances the error of the difference against rounding
	n := len(f.states)
	jacobian, ahead, behind, unit := mat.NewDense(n, n, nil), make([]float64, n), make([]float64, n), make([]float64, n)
	for j := range n {
		unit[j] = 1
		f.motion(ahead, f.moved(point, unit, step))
		f.motion(behind, f.moved(point, unit, -step))
		unit[j] = 0
		for i := range n {
			jacobian.Set(i, j, (ahead[i]-behind[i])/(2*step))
		}
	}
	return jacobian
}

// linearise first takes more steps of Newton's method: a multiple root is found only roughly, and would pass
// for a node.
func (f *Figure) linearise(e *equilibrium) {
	const mostSteps, longestStep, shortestStep = 40, 1e-3, 1e-12
	n := len(f.states)
	jacobian, motion, step := f.jacobianAt(e.point), make([]float64, n), mat.NewVecDense(n, nil)
	for range mostSteps {
		f.motion(motion, e.point)
		err := step.SolveVec(jacobian, mat.NewVecDense(n, motion))
		if length := step.Norm(2); err != nil || !(shortestStep < length && length < longestStep) {
			break
		}
		e.point = f.moved(e.point, step.RawVector().Data, -1)
		jacobian = f.jacobianAt(e.point)
	}
	var eigen mat.Eigen
	if size := mat.Norm(jacobian, 1); math.IsNaN(size) || math.IsInf(size, 0) ||
		!eigen.Factorize(jacobian, mat.EigenNone) {
		return
	}
	e.jacobian, e.eigenvalues = jacobian, eigen.Values(nil)
	for k, value := range e.eigenvalues {
		if f.isMap() {
			value++
		}
		e.eigenvalues[k] = complex(f.denoised(real(value)), f.denoised(imag(value)))
	}
	slices.SortStableFunc(e.eigenvalues, func(a, b complex128) int { return cmp.Compare(f.growth(b), f.growth(a)) })
}

// denoised takes a rate for zero where the differences cannot tell it from that.
func (f *Figure) denoised(rate float64) float64 {
	const noise = 1e-8 // of the system's typical rate
	if math.Abs(rate)*f.system.Pace() < noise {
		return 0
	}
	return rate
}

// growth is positive for an unstable eigenvalue, and negative for a stable one.
func (f *Figure) growth(eigenvalue complex128) float64 {
	if f.isMap() {
		return f.denoised(cmplx.Abs(eigenvalue) - 1)
	}
	return real(eigenvalue)
}

func (f *Figure) kindOf(e equilibrium) restKind {
	var growing, decaying, turning int
	for _, value := range e.eigenvalues {
		if growth := f.growth(value); growth > 0 {
			growing++
		} else if growth < 0 {
			decaying++
		}
		// Rounding parts a double eigenvalue into a pair that hardly turns.
		if math.Abs(imag(value)) > 1e-4*math.Abs(real(value)) {
			turning++
		}
	}
	switch n := len(f.states); {
	case decaying == n && turning > 0:
		return stableFocus
	case decaying == n:
		return stableNode
	case growing == n && turning > 0:
		return unstableFocus
	case growing == n:
		return unstableNode
	case growing+decaying == n:
		return saddle
	case growing == 0 && f.system.Attracts(e.point):
		return otherStable
	case growing+decaying == 0 && turning == n:
		return centre
	}
	return otherRest
}

func (f *Figure) nameOf(kind restKind) string {
	if f.isMap() {
		return strings.Replace(kind.name, "#", "fixed point", 1)
	}
	return strings.Replace(kind.name, "#", "equilibrium", 1)
}

// restPoints marks the equilibria in the chart by their kinds. Of a curve of them only some
// points are known. These are faint in a plane, and would be mere dust on a surface.
func (d *draft) restPoints() {
	const mostDescribed = 6
	if d.overlaid() {
		return
	}
	c, described := d.chart, 0
	for _, kind := range restKinds {
		var places []level.Point
		var choices []string
		for _, e := range d.equilibria() {
			if e.kind != kind || !c.holds(e.point) {
				continue
			}
			if d.canChoose(e) {
				choices = append(choices, d.valueOf(e))
			}
			if places = append(places, c.project(e.point)); e.eigenvalues != nil && described < mostDescribed {
				d.say("At ", c.describePlace(c.project(e.point)), ": ", d.describeRest(e, ", "), ".")
				described++
			}
		}
		mark := scene.Item{
			Kind: scene.Markers, Paths: []scene.Floats{c.path(places...)}, Color: scene.Ink, Size: 4.5,
			Shape: kind.shape, Hollow: !kind.full, Legend: d.nameOf(kind), Simulated: true, IDs: choices,
		}
		switch {
		case kind == saddle:
			mark.Width = 2.2
		case kind == nonIsolated && len(c.axes) == 3:
			continue
		case kind == nonIsolated:
			mark.Color, mark.Size = scene.Muted, 2
		}
		d.add(mark)
	}
}

// canChoose reports whether the question may be asked of an equilibrium. Only a stable one has a basin.
func (f *Figure) canChoose(e equilibrium) bool {
	traits := f.question().Traits()
	return traits.Equilibrium != model.Never && e.kind != nonIsolated && (e.kind.full || traits.Answer != model.ASet)
}

// valueOf names an equilibrium as the key "equilibrium" does.
func (f *Figure) valueOf(e equilibrium) string {
	const digits, noise = 6, 1e-7 // of the frame
	var values []string
	for _, s := range f.states {
		value := s.value(s.read(e.point))
		if math.Abs(value) < noise*s.radius {
			value = 0
		}
		values = append(values, s.name+" = "+decimal.Near(value, digits))
	}
	return strings.Join(values, ", ")
}

// Choices returns the values of the key "equilibrium" that the question may have.
func (f *Figure) Choices() (values []string) {
	for _, e := range f.equilibria() {
		if f.canChoose(e) {
			values = append(values, f.valueOf(e))
		}
	}
	return values
}

// describePlace gives a place in the chart to about a thousandth of the window.
func (c *chart) describePlace(at level.Point) string {
	var values []string
	for axis, s := range c.axes {
		values = append(values, s.label()+" = "+s.number(at[axis], c.window[axis][1]-c.window[axis][0]))
	}
	return strings.Join(values, ", ")
}

// describeRestNear returns further lines for the probe, about the equilibrium whose mark is under it.
func (f *Figure) describeRestNear(c *chart, at level.Point) (words string) {
	nearest := 0.025 // of the window
	for _, e := range f.equilibria() {
		place, distance := c.project(e.point), 0.0
		for axis := range c.axes {
			distance = math.Hypot(distance, (place[axis]-at[axis])/(c.window[axis][1]-c.window[axis][0]))
		}
		if distance < nearest && c.holds(e.point) {
			nearest, words = distance, "\n"+f.describeRest(e, " at "+c.describePlace(place)+"\n")
		}
	}
	return words
}

// describeRest gives the kind of an equilibrium, then some words, then its least stable eigenvalues.
func (f *Figure) describeRest(e equilibrium, between string) string {
	const mostListed, digits = 6, 4
	var listed []string
	for _, value := range e.eigenvalues {
		switch re, im := layout.Number(real(value), digits), layout.Number(imag(value), digits); {
		case math.Abs(imag(value)) <= 1e-4*math.Abs(real(value)):
			listed = append(listed, re)
		case imag(value) > 0 && real(value) == 0:
			listed = append(listed, "±"+im+"i")
		case imag(value) > 0:
			listed = append(listed, re+" ± "+im+"i")
		}
	}
	if len(listed) > mostListed {
		listed = append(listed[:mostListed], "…")
	}
	switch len(e.eigenvalues) {
	case 0:
		return f.nameOf(e.kind) + strings.TrimSuffix(between, "\n")
	case 1:
		return f.nameOf(e.kind) + between + "eigenvalue " + listed[0]
	}
	return f.nameOf(e.kind) + between + "eigenvalues " + strings.Join(listed, ", ")
}
