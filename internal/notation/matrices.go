package notation

import (
	"slices"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
	"corral/internal/poly"
)

// A matrix is the value of an expression in whole vectors, such as A x + B u or x'*P*x. It is nil after a fault.
type matrix struct {
	rows, columns int
	entries       []poly.Poly // row by row
	listed        bool        // it was typed as [a, b], which Julia and Python also use for a column
}

func (m *matrix) isScalar() bool { return len(m.entries) == 1 }
func (m *matrix) isVector() bool { return m.rows == 1 || m.columns == 1 }
func (m *matrix) shape() string  { return strconv.Itoa(m.rows) + " by " + strconv.Itoa(m.columns) }

func (m *matrix) matches(other *matrix) bool {
	return len(m.entries) == len(other.entries) &&
		(m.rows == other.rows || m.listed && other.isVector() || other.listed && m.isVector())
}

// rowsOf returns the entries of [a b; c d] or [[a, b], [c, d]], row by row.
func rowsOf(list *node) (rows [][]*node) {
	nested := !slices.ContainsFunc(list.Kids,
		func(kid *node) bool { return kid.Op != syntax.List || kid.Text != list.Text || kid.Text == "()" })
	for i, kid := range list.Kids {
		switch {
		case nested && len(list.Kids) > 1:
			rows = append(rows, kid.Kids)
		case i == 0 || kid.Join == ";":
			rows = append(rows, []*node{kid})
		default:
			rows[len(rows)-1] = append(rows[len(rows)-1], kid)
		}
	}
	return rows
}

// isMatrix reports whether n is a list with several rows and several columns.
func isMatrix(n *node) bool {
	if n.Op != syntax.List {
		return false
	}
	rows := rowsOf(n)
	return len(rows) > 1 && slices.ContainsFunc(rows, func(row []*node) bool { return len(row) > 1 })
}

// isArray reports whether name alone stands for a vector or a matrix.
func (r *reader) isArray(name string, in *scope) bool {
	s := r.symbols[name]
	return r.isVariables(name, in) ||
		s != nil && s.kind == vectorKind && s.body.Op == syntax.List && in.find(name) == nil
}

func isTranspose(n *node) bool {
	return n.Op == syntax.Power && inner(n.Kids[1]).IsName() && inner(n.Kids[1]).Text == "T"
}

// showsArray reports whether a factor is plainly a vector or a matrix.
func (r *reader) showsArray(n *node, in *scope) bool {
	switch r.settle(n, in); n.Op {
	case syntax.Var:
		return len(n.Kids) == 0 && r.isArray(n.Text, in)
	case syntax.Power:
		return r.showsArray(n.Kids[0], in) || isTranspose(n) && !r.isScalar("T", in)
	case syntax.Product:
		return slices.ContainsFunc(n.Kids, func(kid *node) bool { return r.showsArray(kid, in) })
	case syntax.List:
		return n.Text == "[]" && len(n.Kids) > 1 || n.Primes > 0 && r.mentionsArray(n, in)
	}
	return false
}

func (r *reader) mentionsArray(n *node, in *scope) (found bool) {
	n.Walk(func(n *node) { r.work++; found = found || n.IsName() && r.isArray(n.Text, in) })
	return found
}

// contracted evaluates a product of vectors and matrices that must come to a single value.
func (r *reader) contracted(n *node, in *scope) (poly.Poly, bool) {
	m := r.matrix(n, in)
	if m == nil {
		return poly.Poly{}, false
	}
	if !m.isScalar() {
		r.log.Fault(n.Range, "Give each vector an index, as in x[1], or transpose one, as in x^T x.",
			"A single value is needed here, and this is %s.", m.shape())
	}
	return m.entries[0], m.isScalar()
}

// sumOfEntries evaluates sum(x.^2).
func (r *reader) sumOfEntries(n *node, in *scope) (poly.Poly, bool) {
	m, sum := r.matrix(n.Kids[0], in), r.newTotal(n.Range)
	if m != nil && (m.isScalar() || !m.isVector()) {
		r.log.Fault(n.Range, "Write it as sum(x[i]^2 for i in 1..N).", "This sum lacks its index or its range.")
		return poly.Poly{}, false
	}
	ok := m != nil && !slices.ContainsFunc(m.entries, func(p poly.Poly) bool { return !sum.addAll(p, false) })
	return sum.poly(), ok
}

func (r *reader) matrix(n *node, in *scope) *matrix {
	if !r.descend(n) {
		return nil
	}
	defer r.ascend()
	switch r.settle(n, in); {
	case n.Op == syntax.Var && r.showsArray(n, in):
		return r.namedMatrix(n, in)
	case n.Op == syntax.List:
		return r.listMatrix(n, in)
	case n.Op == syntax.Sum:
		return r.matrixSum(n, in)
	case n.Op == syntax.Product:
		return r.matrixProduct(n, in)
	case n.Op == syntax.Power && (r.showsArray(n, in) || n.Kids[0].Op == syntax.List && r.mentionsArray(n.Kids[0], in)):
		return r.matrixPower(n, in)
	}
	return scalar(r.evaluate(n, in))
}

func scalar(p poly.Poly, ok bool) *matrix {
	if !ok {
		return nil
	}
	return &matrix{rows: 1, columns: 1, entries: []poly.Poly{p}}
}

// generate builds a matrix from its entries, counted row by row.
func (r *reader) generate(at place, rows, columns int, entry func(k int) (poly.Poly, bool)) *matrix {
	if !r.spend(at, rows*columns) {
		return nil
	}
	m := &matrix{rows: rows, columns: columns, entries: make([]poly.Poly, rows*columns)}
	for k := range m.entries {
		var ok bool
		if m.entries[k], ok = entry(k); !ok {
			return nil
		}
	}
	return m
}

func (r *reader) transposed(at place, m *matrix) *matrix {
	if m == nil {
		return nil
	}
	return r.generate(at, m.columns, m.rows,
		func(k int) (poly.Poly, bool) { return m.entries[k%m.rows*m.columns+k/m.rows], true })
}

func (r *reader) namedMatrix(v *node, in *scope) *matrix {
	isFamily := r.isVariables(v.Text, in)
	if v.Primes == 1 && strings.ContainsAny(r.source(v.Range), "'’′") &&
		(!isFamily || r.families[v.Text].members()[0].derivatives < 2) {
		base := *v // MATLAB's x' is shown as what it is
		base.Primes = 0
		*v = node{Op: syntax.Power, Range: v.Range, Join: v.Join,
			Kids: []*node{&base, {Op: syntax.Var, Range: v.Range, Text: "T"}}}
		return r.matrix(v, in)
	}
	if isFamily {
		members := r.families[v.Text].members()
		return r.generate(v.Range, len(members), 1, func(k int) (poly.Poly, bool) { return r.valueOf(members[k], v) })
	}
	s := r.symbols[v.Text]
	if s.used = true; v.Primes > 0 || v.Next {
		r.log.Fault(v.Range, "", "Only a state has a derivative or a next value, and %s is not one.", s.name)
		return nil
	}
	return r.matrix(s.body, nil)
}

func (r *reader) listMatrix(list *node, in *scope) (m *matrix) {
	rows := rowsOf(list)
	width := len(rows[0])
	switch {
	case slices.ContainsFunc(rows, func(row []*node) bool { return len(row) != width }):
		r.log.Fault(list.Range, "Put a comma between the entries of a row, and a semicolon between rows.",
			"The rows of this matrix differ in length.")
		return nil
	case len(list.Kids) == 1:
		m = r.matrix(list.Kids[0], in)
	case list.Text == "()" && !isVector("", list):
		return scalar(r.bracket(list, in))
	default:
		m = r.generate(list.Range, len(rows), width,
			func(k int) (poly.Poly, bool) { return r.evaluate(rows[k/width][k%width], in) })
		if m != nil {
			m.listed = m.rows == 1
		}
	}
	if m != nil && list.Primes > 0 && (m.isScalar() || list.Primes > 1) {
		return scalar(r.bracket(list, in))
	} else if list.Primes > 0 {
		return r.transposed(list.Range, m)
	}
	return m
}

func (r *reader) matrixSum(n *node, in *scope) (sum *matrix) {
	for _, kid := range n.Kids {
		term, before := r.matrix(kid, in), sum
		if term == nil {
			return nil
		}
		if before == nil {
			before = &matrix{term.rows, term.columns, make([]poly.Poly, len(term.entries)), term.listed}
		}
		if !before.matches(term) {
			r.log.Fault(kid.Range, "", "This term is %s, and those before it are %s.", term.shape(), before.shape())
			return nil
		}
		sum = r.entrywise(n.Range, before, term,
			func(at place, p, q poly.Poly) (poly.Poly, bool) { return r.plus(at, p, q, kid.Join == "-") })
		if sum == nil {
			return nil
		}
	}
	return sum
}

// entrywise combines two matrices that match, or a matrix with a scalar.
func (r *reader) entrywise(at place, a, b *matrix,
	combine func(place, poly.Poly, poly.Poly) (poly.Poly, bool)) *matrix {
	shape := a
	if a.isScalar() || a.listed && !b.isScalar() {
		shape = b
	}
	m := r.generate(at, shape.rows, shape.columns, func(k int) (poly.Poly, bool) {
		return combine(at, a.entries[k%len(a.entries)], b.entries[k%len(b.entries)])
	})
	if m != nil {
		m.listed = shape.listed
	}
	return m
}

func (r *reader) matrixProduct(n *node, in *scope) *matrix {
	product := r.matrix(n.Kids[0], in)
	for i, kid := range n.Kids[1:] {
		var factor *matrix
		if kid.Join != "/" {
			factor = r.matrix(kid, in)
		} else if factor = scalar(r.reciprocal(kid, in)); factor != nil && !r.checkDivisor(kid, n.Kids[i+2:]) {
			return nil
		}
		if product == nil || factor == nil {
			return nil
		}
		isDotted := strings.Contains(r.source(place{Start: max(n.Kids[i].End-1, 0), End: kid.Start}), ".*")
		product = r.multiply(kid.Range, product, factor, isDotted)
	}
	return product
}

func (r *reader) multiply(at place, a, b *matrix, isDotted bool) *matrix {
	rows, columns := b.rows, b.columns
	if b.listed && a.columns > 1 {
		rows, columns = columns, rows
	}
	switch {
	case a.isScalar() || b.isScalar() || isDotted && a.matches(b):
		return r.entrywise(at, a, b, r.times)
	case a.columns != rows || isDotted:
		r.log.Fault(at, "For the product of two vectors, write x^T y, or x .* y to take it entry by entry.",
			"This factor is %s, and cannot multiply one that is %s.", b.shape(), a.shape())
		return nil
	}
	return r.generate(at, a.rows, columns, func(k int) (poly.Poly, bool) {
		sum, ok := r.newTotal(at), r.spend(at, rows)
		for j := 0; ok && j < rows; j++ {
			var term poly.Poly
			term, ok = r.times(at, a.entries[k/columns*rows+j], b.entries[j*columns+k%columns])
			ok = ok && sum.addAll(term, false)
		}
		return sum.poly(), ok
	})
}

// matrixPower transposes, or raises each entry of a vector.
func (r *reader) matrixPower(n *node, in *scope) *matrix {
	base := r.matrix(n.Kids[0], in)
	switch {
	case base == nil:
		return nil
	case base.isScalar():
		return scalar(r.power(n, in))
	case isTranspose(n):
		return r.transposed(n.Range, base)
	}
	exponent, ok := r.whole(n.Kids[1], in, "The power of a vector")
	if ok && (exponent < 0 || !base.isVector()) {
		r.log.Fault(n.Range, "Write the product out.",
			"Only a vector is raised entry by entry, and to no negative power.")
	} else if ok {
		return r.entrywise(n.Range, base, scalar(one, true),
			func(at place, p, _ poly.Poly) (poly.Poly, bool) { return r.raise(at, p, exponent) })
	}
	return nil
}
