// Package cost predicts the time and memory of a semidefinite program that has not been built.
//
// The model is fixed, so that a default degree is the same on every machine. Its
// weights were fitted to the solver; "./build.sh bench estimate" measures the fit.
package cost

import "math"

// A Size describes a program.
type Size struct {
	Rows, Free int
	Groups     []Group
	// Bandwidth, if not 0, is about how many rows each row shares a group or a
	// free variable with, where the rows form a long chain or a tree.
	Bandwidth int
	// Delicate says that the Schur matrix is likely to grow too ill-conditioned for its Cholesky factor.
	Delicate bool
}

// A Group describes blocks whose entries feed one set of slots.
type Group struct {
	Blocks  []int // their sizes
	Slots   int   // how many have entries
	Entries int   // in all its blocks
}

// A Cost is what a solve demands.
type Cost struct {
	Flops float64 // for one iteration, with slow kinds of work counted as flops of a matrix product
	Bytes float64 // at the peak
	// Risk is the part of Flops that stands for work which may not be needed.
	Risk float64
}

const (
	// MostOrthogonalFlops is the most that the solver spends, in each iteration, on orthogonalising the rows.
	MostOrthogonalFlops = 3e10
	// orthogonalShare is the part of that work that a delicate program is charged. About half of them
	// need it, in about half of their iterations, and it runs faster than the other work.
	orthogonalShare = 0.15
	// weakShare is about the part of the rows that then need it.
	weakShare = 0.25
)

// Cost predicts the demands of solving a program of this size.
func (s Size) Cost() Cost {
	order := float64(max(s.Rows-s.Free, 0))
	var cost Cost
	weak := weakShare * order
	orthogonal := Cost{Flops: order * order * (order/2 + weak)}
	mostSlots, largest := 0.0, 0.0
	for _, group := range s.Groups {
		area := 0.0
		for _, size := range group.Blocks {
			area += triangle(float64(size))
		}
		slots, apart := float64(group.Slots), 0.0
		for _, size := range group.Blocks {
			n := float64(size)
			entries := float64(group.Entries) * triangle(n) / area
			own := min(slots, entries)
			apart += own * own
			cost.add(blockCost(n, entries, own))
			orthogonal.add(weak*(4*n*n*n+weak*triangle(n)), 24*entries)
			largest = max(largest, n)
		}
		// Blocks that share few slots are assembled apart.
		slots = min(slots, math.Sqrt(2*apart))
		mostSlots = max(mostSlots, slots)
		cost.Flops += 60 * slots * slots
	}
	width := order
	if s.Bandwidth > 0 {
		width = min(order, float64(s.Bandwidth))
	}
	cost.add(order*width*width/3+200*order*width, 8*(order*width+width*width+mostSlots*mostSlots))
	if orthogonal.Flops <= MostOrthogonalFlops && (s.Delicate || 2*width > order) {
		cost.Bytes += orthogonal.Bytes + 8*order*order + 12*weak*(order+2*weak+float64(s.Rows)+mostSlots+triangle(largest))
		if s.Delicate {
			cost.Risk = orthogonalShare * orthogonal.Flops
			cost.Flops += cost.Risk
		}
	}
	return cost
}

// KeptBytes returns the memory that stays after a program is solved: its plan, its part of the certificate and of the
// result's file, with the garbage that they leave.
func KeptBytes(blocks []int) float64 {
	bytes := 2e4
	for _, n := range blocks {
		bytes += 900 + 100*float64(n*n)
	}
	return bytes
}

// BytesPerVariable is what a problem takes for each of its variables, in its exact forms.
const BytesPerVariable = 25e3

// blockCost counts the scaling of a block, and the cheaper of the two ways to its part of the Schur matrix.
func blockCost(n, entries, slots float64) (flops, bytes float64) {
	if n == 1 {
		return 5e3, 300
	}
	summed := 7 * entries * entries
	formed := slots*(3e3+n*n*(10+min(n, 2*entries/max(slots, 1)))+2*entries) + 24*n*entries
	return 1.5e5 + 2500*n*n + 50*n*n*n + min(summed, formed), 8*11*n*n + 70*entries
}

func triangle(n float64) float64 { return n * (n + 1) / 2 }

func (c *Cost) add(flops, bytes float64) {
	c.Flops += flops
	c.Bytes += bytes
}
