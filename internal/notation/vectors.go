package notation

import (
	"slices"
	"strconv"
	"strings"

	"corral/internal/notation/syntax"
)

// isVector reports whether a right side is a list of values, or a box such as [-1, 1]^2.
func isVector(name string, body *node) bool {
	if body.Op == syntax.List && (len(body.Kids) > 1 || body.Kids[0].Op == syntax.Loop) {
		// (0,8) is a slip for a decimal sooner than it is a pair.
		return body.Text != "()" || len(body.Kids) != 2 || body.Kids[1].Start > body.Kids[0].End+1 ||
			hasPoint(body.Kids[0]) || hasPoint(body.Kids[1])
	}
	return body.Op == syntax.List && body.Text == "[]" &&
		(name == "f" || name == "g" || name != "" && !holdsNames(body)) || isBox(body)
}

// distributeMinus rewrites -[a, b] as [-(a), -(b)].
func distributeMinus(n *node) {
	if n.Op != syntax.Sum || len(n.Kids) != 1 || n.Kids[0].Join != "-" {
		return
	}
	list := n.Kids[0]
	if list.Op != syntax.List || list.Text != "[]" || !isVector("", list) {
		return
	}
	for _, entry := range list.Kids {
		for entry.Op == syntax.Loop {
			entry = entry.Kids[0]
		}
		value := *entry
		value.Join = ""
		bracketed := &node{Op: syntax.List, Range: entry.Range, Text: "()", Join: "-", Kids: []*node{&value}}
		*entry = node{Op: syntax.Sum, Range: entry.Range, Join: entry.Join, Kids: []*node{bracketed}}
	}
	n.Op, n.Text, n.Kids = list.Op, list.Text, list.Kids
}

func hasPoint(n *node) bool { return n.Op == syntax.Literal && strings.Contains(n.Text, ".") }

func isInterval(n *node) bool { return n.Op == syntax.List && len(n.Kids) == 2 }

// isBox reports whether n is a power or a product of intervals.
func isBox(n *node) bool {
	return (n.Op == syntax.Power || n.Op == syntax.Product) &&
		(isInterval(n.Kids[0]) && n.Kids[0].Text == "[]" || isBox(n.Kids[0]))
}

// entries returns the entries of a vector, with its loops expanded.
func (r *reader) entries(vector *symbol) (entries []clause) {
	if vector.body.Op != syntax.List {
		r.log.Fault(vector.body.Range, "Bound the states by name, as in x, y in [-1, 1].",
			"A box is the set X only where it is named X and the states are indexed.")
		return nil
	}
	if isMatrix(vector.body) {
		r.log.Fault(vector.body.Range,
			"Part its entries all by commas, or all by semicolons. Multiply a matrix by the states, as in x' = A x.",
			"A vector is needed here, and this is a matrix.")
		return nil
	}
	kids, spaced := vector.body.Kids, strings.Contains(r.source(vector.body.Range), ", ")
	for i, kid := range kids {
		if i > 0 && spaced && r.isDecimalComma(kids[i-1], kid) {
			r.log.Fault(place{Start: kid.Start - 2, End: kid.Start + 1},
				"Write a decimal with a point, or put a space after the comma.",
				"This comma could part two entries, or stand inside a number.")
			return nil
		}
		r.expand(clause{kid, nil, vector.statement}, func(c clause) {
			if entries = append(entries, c); len(entries) > MaxRepeats {
				r.refuse(vector.at, "", "A vector may have at most %d entries.", MaxRepeats)
			}
		})
	}
	return entries
}

// isDecimalComma reports whether only a comma stands between two digits.
func (r *reader) isDecimalComma(before, after *node) bool {
	isDigit := func(at int) bool { return '0' <= r.text[at] && r.text[at] <= '9' }
	return !hasPoint(before) && !hasPoint(after) && after.Start == before.End+1 && before.End > 0 &&
		after.Start < len(r.text) && r.text[before.End] == ',' && isDigit(before.End-1) && isDigit(after.Start)
}

// declareVectors gives each vector its part: the field, the set X, or a list of values.
func (r *reader) declareVectors() {
	vectors := slices.DeleteFunc(slices.Clone(r.definitions),
		func(s *symbol) bool { return s.kind != vectorKind || s.done })
	isSet := func(s *symbol) bool { return (s.name == "g" || s.name == "X") && r.isUnused(s) }
	var field *symbol
	vectors = slices.DeleteFunc(vectors, r.listsStates)
	for _, s := range vectors {
		if len(r.states) == 0 && !isSet(s) && r.isUnused(s) && s.body.Op == syntax.List && holdsNames(s.body) &&
			(s.name == "f" || !s.isMatrix) && (field == nil || s.name == "f") {
			field = s
		}
	}
	if field != nil {
		field.derivatives, field.used = 1, true
		r.decideMotion(field.name, field.at)
		r.declareField(field, "")
	}
	for _, s := range vectors {
		switch {
		case s == field || s.done:
		case r.isUnused(s) && s.body.Op == syntax.List && holdsPrimes(s.body):
			r.log.Fault(s.at, "Put the whole rate in the equation of its state.",
				"This vector of rates could be another system.")
		case s.name == unnamed:
			r.log.Fault(s.at, "It needs one of =, <=, >= and in.",
				"This is not an equation, a constraint or a setting.")
		case s.isMatrix:
			r.declareMatrixEntries(s)
		case isSet(s) && (r.indexed || s.name == "X" && len(r.states) > 0 && r.statesAreNumbered()):
			s.used, r.sets = true, append(r.sets, s)
			r.log.Notice(s.at, "", "%s is read as the set of states%s.", s.name,
				map[bool]string{false: ": each entry is at least 0"}[isStateBox(s)])
		case isSet(s) && len(r.states) > 0:
			r.log.Fault(s.at, "Write the constraints themselves, as in x, y in [-1, 1] or x^2 + y^2 <= 1.",
				"%s is the set only where the states come from a vector or from indices.", s.name)
		default:
			r.declareEntries(s)
		}
	}
}

// listsStates takes x = [x1; x2], which gives the order of the states and nothing more.
func (r *reader) listsStates(s *symbol) bool {
	var names []string
	for _, entry := range s.body.Kids {
		if known := r.symbols[entry.Text]; !entry.IsName() || known != nil && known.kind != stateKind {
			return false
		}
		names = append(names, entry.Text)
	}
	_, _, numbered := splitIndex(names[0])
	if s.name == "f" || !strings.HasPrefix(names[0], s.name) && (len(r.states) > 0 || !r.isUnused(s)) ||
		!numbered && !r.isUnused(s) {
		return false
	}
	s.used, r.unpacked = true, names
	return true
}

// isStateBox reports whether X = ... is a box, and not a list of polynomials.
func isStateBox(s *symbol) bool {
	return isBox(s.body) || s.name == "X" && isInterval(s.body) && !holdsNames(s.body)
}

func (r *reader) statesAreNumbered() bool {
	return !slices.ContainsFunc(r.states, func(s *symbol) bool {
		_, _, numbered := splitIndex(s.name)
		return !numbered
	})
}

func holdsNames(n *node) (found bool) {
	n.Walk(func(n *node) { found = found || n.Op == syntax.Ref && n.Text != "pi" })
	return found
}

func (r *reader) isUnused(s *symbol) bool {
	return r.mentions[s.name] <= 1 && len(r.indicesUsed(s.name)) == 0
}

// indicesUsed returns the plain indices that are written after a name.
func (r *reader) indicesUsed(base string) map[int]bool {
	if r.written == nil {
		r.written = map[string]map[int]bool{}
		r.walkRefs(func(n *node) {
			base, index, ok := splitIndex(n.Text)
			if ok && r.symbols[n.Text] != nil {
				return
			}
			if !ok && n.Op == syntax.Ref && len(n.Kids) > 0 && len(n.Kids[0].Kids) == 1 &&
				n.Kids[0].Kids[0].Op == syntax.Literal {
				var err error
				index, err = strconv.Atoi(n.Kids[0].Kids[0].Text)
				base, ok = n.Text, err == nil
			}
			if ok && r.written[base] == nil {
				r.written[base] = map[int]bool{}
			}
			if ok {
				r.written[base][index] = true
			}
		})
	}
	return r.written[base]
}

// origin returns the first index of a vector of n entries, if the text shows it.
func (r *reader) origin(base string, n int) (origin int, known bool) {
	switch used := r.indicesUsed(base); {
	case used[0]:
		return 0, true
	case used[n]:
		return 1, true
	}
	return 1, len(r.indicesUsed(base)) == 0
}

// declareEntries defines p1, p2, ... for p = [10, 28].
func (r *reader) declareEntries(vector *symbol) {
	entries := r.entries(vector)
	if len(entries) == 0 {
		return
	}
	origin, known := r.origin(vector.name, len(entries))
	if !known || len(r.indicesUsed(vector.name)) == 0 {
		origin = r.originOfStates()
		if r.isIndexed(vector.name) || !known {
			r.log.Notice(vector.at, "", "The entries of %s are counted from %d.", vector.name, origin)
		}
	}
	vector.used = !r.isUnused(vector)
	for i, entry := range entries {
		name := memberName(vector.name, origin+i)
		r.define(&symbol{name: name, at: entry.node.Range, clause: clause{vector.node, entry.scope, vector.statement},
			body: entry.node, member: true, used: true})
	}
}

// declareMatrixEntries defines A1_1, A1_2, ... for a matrix.
func (r *reader) declareMatrixEntries(s *symbol) {
	origin := r.originOfStates()
	rows := rowsOf(s.body)
	if len(rows)*len(rows[0]) > MaxRepeats {
		r.refuse(s.at, "", "A matrix may have at most %d entries.", MaxRepeats)
		return
	}
	for i, row := range rows {
		for j, entry := range row {
			r.define(&symbol{name: memberName(s.name, origin+i, origin+j), at: entry.Range, clause: s.clause,
				body: entry, member: true, used: true})
		}
	}
	s.used = s.used || !r.isUnused(s)
}

// isIndexed reports whether a name is written anywhere with an index after it.
func (r *reader) isIndexed(name string) bool {
	if r.withIndex == nil {
		r.withIndex = map[string]bool{}
		r.walkRefs(func(n *node) {
			if base, _, ok := cutSubscript(n.Text); ok {
				r.withIndex[base] = true
			}
			r.withIndex[n.Text] = r.withIndex[n.Text] ||
				len(n.Kids) > 0 && (n.Op == syntax.Var || !r.isVariables(n.Kids[0].Kids[0].Text, nil))
		})
	}
	return r.withIndex[name]
}
