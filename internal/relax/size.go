package relax

import (
	"slices"

	"corral/internal/cost"
	"corral/internal/poly"
	"corral/internal/sparsity"
)

// A Size describes a program that has not been built. Presolve may make the program smaller.
type Size struct {
	Blocks  []int // the size of every block, largest first
	Rows    int
	Entries int // of the blocks, on and above their diagonals, each once for every slot that it feeds
	Free    int
	Cost    cost.Cost
}

// delicateDegree is where, in either basis, a thin set begins to make the Schur matrix too ill-conditioned to factor.
const delicateDegree = 18

// measure fills in the size.
func (part *Part) measure() {
	p, size := part.plan.statement, &part.Size
	var solved cost.Size // what is left when the rows above the degree have used up their free variables
	byDomain := make([][]cost.Group, len(part.sets))
	for _, u := range p.unknowns {
		size.Free += len(part.support(u))
	}
	for _, id := range p.identities {
		domain := p.domainOf(id)
		layout := part.Pattern.Layouts[domain]
		if byDomain[domain] == nil {
			byDomain[domain] = part.plan.groupSizes(layout)
		}
		solved.Groups = append(solved.Groups, byDomain[domain]...)
		solved.Rows += len(layout.Terms)
		if id.on == p.flow {
			size.Rows, solved.Free = size.Rows+part.overflowRows, solved.Free-min(part.overflowing, part.overflowRows)
		}
		for _, multiplier := range layout.Equations {
			size.Free += len(multiplier.Support)
		}
	}
	size.Rows, solved.Free, solved.Bandwidth = size.Rows+solved.Rows, solved.Free+size.Free, part.bandwidth()
	for _, group := range solved.Groups {
		size.Blocks, size.Entries = append(size.Blocks, group.Blocks...), size.Entries+group.Entries
	}
	slices.Sort(size.Blocks)
	slices.Reverse(size.Blocks)
	solved.Delicate = part.plan.Degree >= delicateDegree && keepsSpans(part.plan.table, part.Pattern)
	size.Cost = solved.Cost()
	size.Cost.Flops += float64(len(p.aim.Samples) * (2*len(part.Pattern.V)*len(part.Pattern.V) + 2000))
}

// bandwidth returns about how many rows meet each row: those of its clique in every
// identity or, with one clique, those of its own identity and those that v joins to them.
func (part *Part) bandwidth() int {
	pattern, widest := part.Pattern, 0
	for _, layout := range pattern.Layouts {
		if len(pattern.Cliques) == 1 {
			own := len(layout.Terms)
			if part.Model.Settings.Mode == sparsity.Term {
				own = min(own, fill*typicalEntries(layout))
			}
			widest = max(widest, own+len(pattern.V)-part.overflowing)
			continue
		}
		for _, square := range layout.Squares {
			widest = max(widest, square.Terms*len(part.plan.statement.identities))
		}
	}
	return widest
}

// fill is about how many blocks' rows a row meets in the factor, where each block has terms of its own.
const fill = 3

// typicalEntries returns the number of entries in the block of an entry that is drawn at random.
func typicalEntries(layout sparsity.Layout) int {
	sum, squares := 1.0, 0.0
	for _, square := range layout.Squares {
		for _, block := range square.Blocks {
			entries := float64(len(block) * (len(block) + 1) / 2)
			sum, squares = sum+entries, squares+entries*entries
		}
	}
	return int(squares / sum)
}

func (plan *Plan) groupSizes(layout sparsity.Layout) []cost.Group {
	groups := make([]cost.Group, len(layout.Squares))
	for k, square := range layout.Squares {
		if k > 0 && &square.Blocks[0] == &layout.Squares[k-1].Blocks[0] {
			groups[k] = groups[k-1]
			continue
		}
		groups[k].Slots = square.Terms
		for _, block := range square.Blocks {
			groups[k].Blocks = append(groups[k].Blocks, len(block))
			groups[k].Entries += plan.countEntries(block)
		}
	}
	return groups
}

// sampledRows is how many rows of a block stand for all when its entries are counted.
const sampledRows = 16

// countEntries returns the entries of a block. In the Chebyshev basis each shared
// variable doubles them, and a large block is judged by evenly spaced rows.
func (plan *Plan) countEntries(block []sparsity.ID) int {
	pairs := len(block) * (len(block) + 1) / 2
	if plan.Basis == poly.Powers {
		return pairs
	}
	products, samples := 0, 0
	stride := 1 + len(block)/sampledRows
	for i := stride / 2; i < len(block); i += stride {
		for j := stride / 2; j <= i; j += stride {
			count := 1
			for variable := range plan.table.Monomial(block[i]).Factors() {
				if plan.table.Monomial(block[j]).Exponent(variable) > 0 {
					count *= 2
				}
			}
			products, samples = products+count, samples+1
		}
	}
	return int(float64(pairs) * float64(products) / float64(samples))
}
