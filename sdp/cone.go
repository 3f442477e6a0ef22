package sdp

import (
	"math"

	"corral/sdp/internal/dense"
)

// A cone is the product of all blocks and linear variables at the current
// iterate, with the constraint operator in the scaled space:
//
//	Ã(X̃) = Zᵀ𝒜(GᵀX̃G),  Ã*(t) = G 𝒜*(Z t) Gᵀ.
type cone struct {
	*layout
	*crew
	space *nullSpace
	// A linear variable is x = weight·λ, and its dual is s = λ/weight.
	weights, lambda []float64
	slotValues      []float64
	rowValues       []float64
}

func newCone(l *layout, space *nullSpace, threads int) *cone {
	for _, b := range l.blocks {
		b.scaling, b.nextScaling = dense.New(b.size, b.size), dense.New(b.size, b.size)
		b.lambda, b.nextLambda = make([]float64, b.size), make([]float64, b.size)
		b.sums = make([]float64, len(b.slots))
	}
	return &cone{
		layout: l, crew: newCrew(threads, l), space: space,
		weights:    make([]float64, len(l.linearCost)),
		lambda:     make([]float64, len(l.linearCost)),
		slotValues: make([]float64, l.spread.rows()),
		rowValues:  make([]float64, len(space.origin)),
	}
}

func (c *cone) newPoint() []float64 { return make([]float64, c.length()) }

// start sets S = dual·S₀ and X = primal·S₀⁻¹, where S₀ is the given guess or I. It subtracts S from slack.
func (c *cone) start(primal, dual float64, slack []float64) {
	c.eachBlock((*block).start, task{x: slack, a: primal, b: dual})
	for i, guess := range c.linearStart {
		c.lambda[i], c.weights[i] = math.Sqrt(primal*dual), math.Sqrt(primal/dual)/guess
		slack[c.linearAt+i] -= dual * guess
	}
}

// apply sets t = Ã(x).
func (c *cone) apply(t, x []float64) {
	c.eachBlock((*block).unscaleAndMeasure, task{x: x})
	c.collectRows(x[c.linearAt:])
	c.space.reduce(t, c.rowValues)
}

// measurePrimal sets rowValues to 𝒜(X), and returns ⟨C, X⟩.
func (c *cone) measurePrimal() (cost float64) {
	c.eachBlock((*block).measurePrimal, task{})
	c.collectRows(c.lambda)
	for _, b := range c.blocks {
		cost += b.cost
	}
	return cost + dense.Dot(c.linearCost, c.slotValues[c.linearSlot:])
}

// collectRows sums into rowValues what the blocks have measured, and the scaled linear variables.
func (c *cone) collectRows(linear []float64) {
	clear(c.slotValues[:c.linearSlot])
	for _, b := range c.blocks {
		dense.AddAt(c.slotValues[b.firstSlot:], b.slots, b.sums, 1)
	}
	for i, weight := range c.weights {
		c.slotValues[c.linearSlot+i] = weight * linear[i]
	}
	c.spread.multiplyTransposed(c.rowValues, c.slotValues)
}

// applyAdjoint sets x = Ã*(t).
func (c *cone) applyAdjoint(x, t []float64) {
	c.space.expand(c.rowValues, t)
	c.spread.multiply(c.slotValues, c.rowValues)
	c.eachBlock((*block).combineAndScale, task{x: c.slotValues, y: x})
	for i, weight := range c.weights {
		x[c.linearAt+i] = weight * c.slotValues[c.linearSlot+i]
	}
}

// slackAt sets s = C − 𝒜*(y), unscaled.
func (c *cone) slackAt(s, y []float64) {
	c.spread.multiply(c.slotValues, y)
	for _, b := range c.blocks {
		b.combine(b.in(s), c.slotValues)
	}
	copy(s[c.linearAt:], c.slotValues[c.linearSlot:])
	dense.Scale(-1, s)
	c.addCost(s)
}

// scaleDual sets scaled = G s Gᵀ.
func (c *cone) scaleDual(scaled, s []float64) {
	c.eachBlock((*block).scale, task{x: s, y: scaled})
	for i, weight := range c.weights {
		scaled[c.linearAt+i] = weight * s[c.linearAt+i]
	}
}

// addDiagonal adds along·Λ + inverse·Λ⁻¹ to x.
func (c *cone) addDiagonal(x []float64, along, inverse float64) {
	for _, b := range c.blocks {
		for i, lambda := range b.lambda {
			x[b.offset+i*(b.size+1)] += along*lambda + inverse/lambda
		}
	}
	for i, lambda := range c.lambda {
		x[c.linearAt+i] += along*lambda + inverse/lambda
	}
}

// dotLambda returns ⟨Λ, x⟩.
func (c *cone) dotLambda(x []float64) float64 {
	sum := dense.Dot(c.lambda, x[c.linearAt:])
	for _, b := range c.blocks {
		for i, lambda := range b.lambda {
			sum += lambda * x[b.offset+i*(b.size+1)]
		}
	}
	return sum
}

// complementarity returns ⟨X, S⟩.
func (c *cone) complementarity() float64 {
	sum := dense.Dot(c.lambda, c.lambda)
	for _, b := range c.blocks {
		sum += dense.Dot(b.lambda, b.lambda)
	}
	return sum
}

// secondOrder solves Λ∘k = −weight·(dx∘ds): Mehrotra's correction.
func (c *cone) secondOrder(k []float64, weight float64, dx, ds []float64) {
	c.eachBlock((*block).secondOrder, task{x: dx, y: ds, z: k, a: weight})
	for i, lambda := range c.lambda {
		at := c.linearAt + i
		k[at] = -weight * dx[at] * ds[at] / lambda
	}
}

// step moves to X̃ = Λ + primal·dx and S̃ = Λ + dual·ds, and scales anew. It
// stays, and returns false, unless both are positive definite.
func (c *cone) step(primal float64, dx []float64, dual float64, ds []float64) bool {
	dx, ds, blockTask := dx[c.linearAt:], ds[c.linearAt:], task{x: dx, y: ds, a: primal, b: dual}
	for i, lambda := range c.lambda {
		if x, s := lambda+primal*dx[i], lambda+dual*ds[i]; !(x > 0 && s > 0) {
			return false
		}
	}
	c.eachBlock((*block).tryStep, blockTask)
	for _, b := range c.blocks {
		if !b.passed {
			return false
		}
	}
	for _, b := range c.blocks {
		b.scaling, b.nextScaling = b.nextScaling, b.scaling
		b.lambda, b.nextLambda = b.nextLambda, b.lambda
	}
	for i, lambda := range c.lambda {
		x, s := lambda+primal*dx[i], lambda+dual*ds[i]
		c.lambda[i] = math.Sqrt(x * s)
		c.weights[i] *= math.Sqrt(x / s)
	}
	return true
}
