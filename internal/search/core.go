package search

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/poly"
	"corral/internal/region"
)

// lyapunovMatrix solves AᵀP + PA = −Q, or P − AᵀPA = I for a map, by Smith's doubling. It is nil unless A is stable.
// Q ≥ I has the sizes of the rows of A, so that a fast state is not squeezed out of the level sets.
func lyapunovMatrix(a *mat.Dense, isMap bool) *mat.SymDense {
	n, _ := a.Dims()
	identity := mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))
	power, sum := mat.DenseCopyOf(a), mat.DenseCopyOf(identity)
	if !isMap {
		// Cayley's transform: with R = (qI − A)⁻¹, P = 2q·RᵀQR + SᵀPS for S = 2qR − I.
		q := mat.Norm(a, 1)
		var r mat.Dense
		r.Scale(q, identity)
		if r.Sub(&r, a); q == 0 || r.Inverse(mat.DenseCopyOf(&r)) != nil {
			return nil
		}
		sizes := make([]float64, n)
		for i := range sizes {
			sizes[i] = floats.Norm(a.RawRowView(i), 1)
		}
		floats.Scale(1/slices.Min(sizes), sizes)
		sum.Product(r.T(), mat.NewDiagDense(n, sizes), &r)
		sum.Scale(2*q, sum)
		power.Scale(2*q, &r)
		power.Sub(power, identity)
	}
	const mostDoublings, vanished = 40, 1e-9
	for range mostDoublings {
		if size := mat.Norm(power, 1); size < vanished {
			return mat.NewSymDense(n, sum.RawMatrix().Data)
		} else if !isFinite(size) {
			break
		}
		var term mat.Dense
		term.Product(power.T(), sum, power)
		sum.Add(sum, &term)
		power.Mul(power, power)
	}
	return nil
}

// formAt returns the Lyapunov matrix of an equilibrium, in the variables of a region's frame. It is nil
// unless that is stable.
func formAt(p *model.Problem, r *region.Region, x []float64, damping float64) *mat.SymDense {
	return formFor(p, r, x, damping, 0)
}

// formFor is formAt with the uncertain parameters at a place in their ranges, from −1 to 1.
func formFor(p *model.Problem, r *region.Region, x []float64, damping, place float64) *mat.SymDense {
	if a := jacobianAt(p, r, x, damping, place); a != nil {
		return lyapunovMatrix(a, p.IsMap)
	}
	return nil
}

// jacobianAt returns that of the system at a point, in the variables of a region's frame, or nil if it has none.
func jacobianAt(p *model.Problem, r *region.Region, x []float64, damping, place float64) *mat.Dense {
	point := make([]poly.Interval, p.Unlifted())
	for i := range point {
		if point[i] = poly.At(r.Frame[i].Centre.Float() + place*r.Frame[i].Radius.Float()); i < len(x) {
			point[i] = poly.At(0)
		}
	}
	field := check.FieldAbout(p, x, damping)
	if field == nil {
		return nil
	}
	_, slopes, ok := field.Enclose(point)
	if !ok {
		return nil
	}
	a := mat.NewDense(len(x), len(x), nil)
	a.Apply(func(i, k int, _ float64) float64 {
		return (slopes[i][k].Lo + slopes[i][k].Hi) / 2 * r.Frame[k].Radius.Float() / r.Frame[i].Radius.Float()
	}, a)
	if !isFinite(mat.Norm(a, 1)) {
		return nil
	}
	return a
}

// cores yields ever smaller ellipsoids round an equilibrium, in the user's units. It yields none unless that is stable.
func cores(p *model.Problem, r *region.Region, x []float64, damping float64) iter.Seq[*check.Core] {
	return func(yield func(*check.Core) bool) {
		// The form of the least stable value of a parameter often serves them all.
		for _, place := range []float64{0, -1, 1}[:1+2*min(1, p.Unlifted()-len(x))] {
			if form := formFor(p, r, x, damping, place); form != nil && !coresOf(form, r, x, damping, yield) {
				return
			}
		}
	}
}

// coresOf yields the level sets of one form, and reports whether to go on.
func coresOf(form *mat.SymDense, r *region.Region, x []float64, damping float64, yield func(*check.Core) bool) bool {
	const widest, narrowest, shrinking = 0.5, 1e-6, 0.7 // the first two are shares of the frame
	n, least := len(x), math.Inf(1)
	unit := mat.NewSymDense(n, nil)
	for i := range n {
		least = min(least, form.At(i, i))
		for k := range i + 1 {
			unit.SetSym(i, k, form.At(i, k)/math.Sqrt(form.At(i, i)*form.At(k, k)))
		}
	}
	// The form is scaled to have a unit diagonal, and then to be a little above I.
	smallest, fastest := eigenvalues(unit)[0]*0.99, 1/(2*eigenvalues(form)[n-1])
	rows := make([][]float64, n)
	for i := range n {
		for k := range i + 1 {
			rows[i] = append(rows[i], short(snapped(unit.At(i, k), 1)/smallest, 24))
		}
	}
	for size := widest; size > narrowest; size *= shrinking {
		core := check.Core{Form: rows, Damping: damping}
		for i := range n {
			radius := r.Frame[i].Radius.Float()
			core.Centre = append(core.Centre, snapped(x[i], radius))
			core.Radius = append(core.Radius, short(size*radius*math.Sqrt(least/form.At(i, i)), 12))
		}
		// A slow rate allows a wide core, and a fast one an equilibrium that moves with a parameter.
		for _, share := range []float64{0.02, 0.4, 0.9}[:1+2*min(1, len(r.Inputs))] {
			if core.Rate = share * fastest; !yield(new(core)) {
				return false
			}
		}
	}
	return true
}

// eigenvalues are in rising order.
func eigenvalues(a mat.Symmetric) []float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(a, false) {
		return slices.Repeat([]float64{math.NaN()}, a.SymmetricDim())
	}
	return eigen.Values(nil)
}

// snapped returns 0 for what is only the rounding of a number of some size, which keeps the sign symmetries.
func snapped(x, size float64) float64 {
	if math.Abs(x) < 1e-10*size {
		return 0
	}
	return x
}
