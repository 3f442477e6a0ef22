package sparsity

// Settings choose one relaxation of a model.
type Settings struct {
	Degree    int // 2d
	Auxiliary int // the degree of v
	Mode      Mode
	Steps     [2]int // s, l
	Rule      Rule
	Chordal   Chordal
}

type (
	// A Mode says which structure splits the Gram matrices.
	Mode string
	// A Rule says which monomials the first step of term sparsity starts from.
	Rule string
	// Chordal says how a graph of term sparsity is extended.
	Chordal string
)

const (
	Dense    Mode = "dense"
	Symmetry Mode = "symmetry"
	Term     Mode = "term"
	Cliques  Mode = "cliques"

	Lean  Rule = "lean"
	Paper Rule = "paper"

	Maximal  Chordal = "maximal"
	Smallest Chordal = "smallest"
)

// A Role says how a variable enters the supports.
type Role int

const (
	State Role = iota
	Input      // never occurs in v
	Time       // belongs to every clique
)
