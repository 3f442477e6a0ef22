package search

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"corral/internal/check"
	"corral/internal/model"
	"corral/internal/region"
)

// repellers yields ever smaller boxes round an equilibrium, each with a form that grows on it.
// It yields none unless an eigenvalue of the linear part is unstable.
func repellers(p *model.Problem, r *region.Region, x []float64, damping float64) iter.Seq[*check.Core] {
	const widest, narrowest, shrinking = 0.1, 1e-13, 0.25 // the first two are shares of the frame
	return func(yield func(*check.Core) bool) {
		n, jacobian := len(x), jacobianAt(p, r, x, damping, 0)
		if jacobian == nil {
			return
		}
		form, rate := growingForm(jacobian, p.IsMap)
		for i := 0; i < n && p.IsMap; i++ {
			jacobian.Set(i, i, jacobian.At(i, i)-1)
		}
		var inverse mat.Dense
		if form == nil || inverse.Inverse(jacobian) != nil {
			return
		}
		core := check.Core{Centre: x, Rate: -rate, Damping: damping, Direction: steepest(p, form, x)}
		for i := range n {
			core.Inverse, core.Form = append(core.Inverse, mat.Row(nil, i, &inverse)), append(core.Form, nil)
			for k := range i + 1 {
				core.Form[i] = append(core.Form[i], -form.At(i, k))
			}
		}
		for size := widest; size > narrowest; size *= shrinking {
			core.Radius = nil
			for i := range n {
				core.Radius = append(core.Radius, size*r.Frame[i].Radius.Float())
			}
			if !yield(new(core)) {
				return
			}
		}
	}
}

// growingForm returns P with AᵀP + PA − 2μP ≻ 0, or AᵀPA − (1 + μ)²P ≻ 0 for a map, and a rate μ > 0 that lies
// below some eigenvalue's. With A = SΛS⁻¹, it is S⁻ᴴDS⁻¹ for a D that is 1 on those eigenvalues, and −1 on the others.
func growingForm(a *mat.Dense, isMap bool) (*mat.SymDense, float64) {
	// A repeated eigenvalue may lack its eigenvectors. A slight change parts it.
	const slight, independent = 1e-4, 1e-13
	n, _ := a.Dims()
	for _, change := range []float64{0, slight} {
		parted := mat.DenseCopyOf(a)
		for i := range n {
			parted.Set(i, i, a.At(i, i)+change*mat.Norm(a, 1)*float64(i)/float64(n))
		}
		var eigen mat.Eigen
		if !eigen.Factorize(parted, mat.EigenLeft) {
			break
		}
		var rates []float64
		for _, value := range eigen.Values(nil) {
			if isMap {
				value = complex(cmplx.Abs(value)-1, 0)
			}
			rates = append(rates, real(value))
		}
		// μ lies in the middle of the widest gap between the rates above 0.
		rate, gap, below := 0.0, 0.0, 0.0
		for _, next := range slices.Sorted(slices.Values(rates)) {
			if next-below > gap {
				rate, gap = (next+below)/2, next-below
			}
			below = max(below, next)
		}
		var left mat.CDense
		eigen.LeftVectorsTo(&left)
		form, span := mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
		for k, own := range rates {
			for _, part := range []complex128{1, 1i} {
				vector := mat.NewVecDense(n, nil)
				for i := range n {
					vector.SetVec(i, real(part*left.At(i, k)))
				}
				form.SymRankOne(form, math.Copysign(1, own-rate), vector)
				span.SymRankOne(span, 1, vector)
			}
		}
		if rate > 0 && eigenvalues(span)[0] > independent {
			return form, rate
		}
	}
	return nil, 0
}

// steepest returns the direction in which a form is largest. An angle moves along its circle, by the entry of its sine.
func steepest(p *model.Problem, form *mat.SymDense, x []float64) []float64 {
	n := len(x)
	along := mat.NewDense(n, n, nil)
	for i := range n {
		if role := p.Variables[i].Role; role == model.Sine {
			along.Set(i, i, x[i+1])
			along.Set(i+1, i, -x[i])
		} else if role != model.Cosine {
			along.Set(i, i, 1)
		}
	}
	var turned, vectors mat.Dense
	turned.Product(along.T(), form, along)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, turned.RawMatrix().Data), true) {
		return nil
	}
	eigen.VectorsTo(&vectors)
	return mat.Col(nil, n-1, &vectors)
}
