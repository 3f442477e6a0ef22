// This program was written against commit 2419f15, from its manual. It must build and run unchanged.
package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"
	"math/big"
	"strings"

	"corral/engine"
	"corral/engine/proof"
)

const text = "x' = x(x^2 - 1/4)\nx in [-1, 3]\ndegree: 8"

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func exact(text string) float64 {
	number, _ := new(big.Rat).SetString(text)
	value, _ := number.Float64()
	return value
}

// at follows the formula of docs/result-file.md.
func at(f engine.Function, variables []engine.Variable, x ...float64) (sum float64) {
	for k, term := range f.Coefficients {
		for i, n := range f.Exponents[k] {
			z := (x[i] - exact(variables[i].Centre)) / exact(variables[i].Radius)
			if f.Basis == "chebyshev" {
				term *= math.Cos(float64(n) * math.Acos(z))
			} else {
				term *= math.Pow(z, float64(n))
			}
		}
		sum += term
	}
	return sum
}

func main() {
	var iterations int
	options := engine.Options{Set: []string{"degree=10"}, Threads: 1, Memory: 1 << 30, Progress: func(p engine.Progress) bool {
		iterations = p.Iteration
		return true
	}}
	var plan *engine.Plan = must(engine.Inspect([]byte(text), options))
	r := must(engine.Solve([]byte(text), options))
	fmt.Println(plan.Size.Degree, plan.Size.String(), r.Status == engine.Proved, r.Digits(3), iterations == r.Solver.Iterations)
	fmt.Println(r.Question, r.Measure, r.Whole, r.Format == engine.Format, *r.Estimates.Volumes.True < *r.Bound, r.Times.Total > 0)

	var file bytes.Buffer
	if err := r.Write(&file); err != nil {
		log.Fatal(err)
	}
	var fields struct {
		Parts []struct{ Functions []struct{ Exponents [][]int } }
	}
	if err := json.Unmarshal(file.Bytes(), &fields); err != nil {
		log.Fatal(err)
	}
	proved := must(engine.Check(must(engine.Read(&file))))
	v := proved.Parts[0].Functions[0]
	fmt.Println(v.Name, len(fields.Parts[0].Functions[0].Exponents) == len(v.Coefficients))
	fmt.Println(at(v, proved.Variables, 0.4) >= 0, at(v, proved.Variables, 2) >= 0)

	var certificate proof.Certificate
	if err := json.Unmarshal(r.Certificate, &certificate); err != nil {
		log.Fatal(err)
	}
	verdict := must(proof.CheckText([]byte(r.Problem), &certificate))
	fmt.Println(verdict.Proved, verdict.Bound == *r.Bound)

	many := must(engine.Solve([]byte("x[i]' = x[i] for i in 1..70\nx[1..70] in [-1, 1]\nsparsity: cliques\ndegree: 2"),
		engine.Options{SkipEstimates: true, Draft: &engine.Draft{}}))
	fmt.Println(len(many.Parts[0].Functions[0].Exponents[0]))

	var program bytes.Buffer
	fmt.Println(engine.Export(&program, []byte(text), engine.Options{}), program.Len() > 0)
	_, err := engine.Import([]byte(text), strings.NewReader("?"), engine.Options{})
	fmt.Println(err != nil)

	var faults engine.Faults
	_, err = engine.Solve([]byte("x' = -x\nx in [-1, 1]\ndegre: 4"), engine.Options{})
	fmt.Println(errors.As(err, &faults), faults[0].Line, faults[0].Column, engine.Numerical, engine.Failed)
	fmt.Println((&engine.Result{Bound: new(1.234), Statement: engine.Statement{Question: "min"}}).Digits(2))
}
