package sparsity_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"corral/sparsity"
)

// The Lorenz system in the cube [−1, 1]³.
var lorenz = sparsity.System{
	Dynamics: []sparsity.Support{
		{{1, 0, 0}, {0, 1, 0}},            // 10(y − x)
		{{1, 0, 0}, {0, 1, 0}, {1, 0, 1}}, // 28x − y − xz
		{{1, 1, 0}, {0, 0, 1}},            // xy − 8z/3
	},
	Constraints: []sparsity.Support{{{0, 0, 0}, {2, 0, 0}}, {{0, 0, 0}, {0, 2, 0}}, {{0, 0, 0}, {0, 0, 2}}},
}

// Example III.3 and Figures 1 and 2 of the paper.
func Example() {
	h, err := sparsity.New(lorenz, sparsity.Options{Degree: 4, EvenStart: true})
	if err != nil {
		panic(err)
	}
	a, _ := h.Support(1)
	last, _ := h.LastS()
	fmt.Println(len(a), "monomials in A¹, and the chain stops at s =", last)
	g, _ := h.G(0, 1)
	fmt.Println("G has", len(g.Edges), "edges, and blocks of", len(g.Blocks[0]), "and", len(g.Blocks[1]))
	g, _ = h.H(0, 1, 1)
	fmt.Println("H has", len(g.Edges), "edges, and its extension adds", len(g.Fill))
	fmt.Println("symmetries:", h.Symmetries())
	// Output:
	// 12 monomials in A¹, and the chain stops at s = 2
	// G has 15 edges, and blocks of 6 and 4
	// H has 11 edges, and its extension adds 10
	// symmetries: [[0 1]]
}

func TestAMapComposes(t *testing.T) {
	// x⁺ = ax + bx³, so x²∘f has x², x⁴ and x⁶.
	system := sparsity.System{Dynamics: []sparsity.Support{{{1}, {3}}}, Constraints: []sparsity.Support{{{0}, {2}}}}
	for isMap, want := range map[bool]string{true: "[[0] [2] [4] [6]]", false: "[[0] [2] [4]]"} {
		system.IsMap = isMap
		h, err := sparsity.New(system, sparsity.Options{Degree: 6})
		if err != nil {
			t.Fatal(err)
		}
		if a, err := h.Support(1); err != nil || fmt.Sprint(a) != want {
			t.Errorf("as a map: %v, A¹ is %v, %v; want %s", isMap, a, err, want)
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	one := func(m sparsity.Monomial) error {
		_, err := sparsity.New(sparsity.System{Dynamics: []sparsity.Support{{m}}}, sparsity.Options{Degree: 4})
		return err
	}
	h, _ := sparsity.New(lorenz, sparsity.Options{Degree: 4})
	second := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"must have 1 exponents": one(sparsity.Monomial{1, 1}),
		"none negative":         one(sparsity.Monomial{-1}),
		"degree above 4":        one(sparsity.Monomial{1 << 30}),
		"must be even":          second(sparsity.New(lorenz, sparsity.Options{Degree: 3})),
		"states, not 0":         second(sparsity.New(sparsity.System{}, sparsity.Options{Degree: 4})),
		"from 0 to 3, not 4":    second(h.G(4, 1)),
		"count from 1":          second(h.H(0, 1, 0)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
	h, _ = sparsity.New(lorenz, sparsity.Options{Degree: 128, EvenStart: true})
	if _, err := h.G(0, 1); !errors.Is(err, sparsity.ErrTooLarge) {
		t.Errorf("at degree 128 got %v, want ErrTooLarge", err)
	}
}
