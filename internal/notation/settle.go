package notation

import (
	"maps"
	"slices"
	"strings"

	"corral/internal/notation/syntax"
)

// loose marks a Product that was typed as one word, such as xy or x(1 - y).
const loose = "loose"

func isLoose(n *node) bool { return n.Op == syntax.Product && n.Text == loose }

// euler is the base of e^x.
const euler = "e"

// isEuler reports whether the e of a power is exp(1). In e^2 it is more likely a parameter that lacks its value.
func (r *reader) isEuler(exponent *node, in *scope) bool {
	return !r.isScalar(euler, in) && holdsNames(exponent)
}

// settle decides, now that the names are known, what a name with its brackets means: a variable with
// indices, a call or a product. It rewrites n, so that the reading shows what was decided.
func (r *reader) settle(n *node, in *scope) {
	var factors []*node
	switch {
	case n.Op == syntax.Ref:
		factors = r.factorsOf(n, in)
	case n.Op == syntax.Power && n.Kids[0].Op == syntax.Ref:
		if base := n.Kids[0]; base.IsName() && base.Text == euler && r.isEuler(n.Kids[1], in) {
			base.Op = syntax.Var
			return
		}
		// The power in xy^2 is on the last factor alone.
		if base := n.Kids[0]; len(base.Kids) == 0 && !r.isKnown(base.Text, base, in) && r.isEuler(n.Kids[1], in) {
			if rest, ok := strings.CutSuffix(base.Text, euler); ok && r.isScalar(rest, in) && base.IsName() { // xe^y
				factors = []*node{r.variable(rest, base.Range, in), {Op: syntax.Var, Range: base.Range, Text: euler}}
			}
		}
		if factors == nil {
			factors = r.factorsOf(n.Kids[0], in)
		}
		last := len(factors) - 1
		if one := factors[last]; last > 0 && one.Op == syntax.List && len(one.Kids) == 1 && one.Kids[0].Text == "1" {
			r.log.Fault(n.Range, "Leave out the (1).", "This could be a power of 1, or of %s as a vector of one entry.",
				factors[last-1].Text)
		}
		factors[last] = &node{Op: syntax.Power, Range: n.Range, Kids: []*node{factors[last], n.Kids[1]}}
	default:
		return
	}
	settled := node{Op: syntax.Product, Range: n.Range, Text: loose, Kids: factors}
	if len(factors) == 1 {
		settled = *factors[0]
	}
	settled.Join = n.Join
	*n = settled
}

func (r *reader) factorsOf(ref *node, in *scope) []*node {
	names := []string{ref.Text}
	isBuiltin := arities[ref.Text] > 0 && len(ref.Kids) > 0 && r.symbols[ref.Text] == nil
	if !isBuiltin && !r.isKnown(ref.Text, ref, in) {
		var ways int
		if names, ways = r.split(ref, in); ways != 1 || r.isTranslated(ref.Range) || slices.Contains(jumps, ref.Text) {
			r.unknownName(ref, names, in)
			return []*node{{Range: ref.Range}}
		}
	}
	var factors []*node
	for _, name := range names {
		factors = append(factors, r.variable(name, ref.Range, in))
	}
	last := factors[len(factors)-1]
	if last.Op == syntax.Bad {
		return []*node{last}
	}
	last.Primes, last.Next = ref.Primes, last.Next || ref.Next
	rest := ref.Kids
	if s := r.symbols[last.Text]; isBuiltin ||
		len(rest) > 0 && s != nil && s.kind == functionKind && in.find(last.Text) == nil {
		last.Op, last.Kids, rest = syntax.Call, rest[0].Kids, rest[1:]
	}
	for len(rest) > 0 && last.Op == syntax.Var && r.attach(last, rest[0], in) {
		rest = rest[1:]
	}
	if len(rest) > 0 && !r.checkFactor(last, rest[0]) {
		return []*node{{Range: ref.Range}}
	}
	return append(factors, rest...)
}

// isKnown reports whether name has a meaning. ref is given where brackets may follow it.
func (r *reader) isKnown(name string, ref *node, in *scope) bool {
	if r.isScalar(name, in) || r.isArray(name, in) ||
		ref != nil && (name == "Pi" || len(ref.Kids) > 0 && r.families[name] != nil) {
		return true
	}
	base, subscript, ok := cutSubscript(name)
	isStep := subscript == r.step.name && (r.symbols[base].varies() || r.families[base] != nil)
	return name == "t" || ok && (isStep || r.families[base] != nil && r.isScalar(subscript, in))
}

// split cuts a word into known names. It returns one way to do so, and whether there are 0, 1 or more.
func (r *reader) split(ref *node, in *scope) (names []string, ways int) {
	word := ref.Text
	if !r.spend(ref.Range, len(word)*len(word)/16) {
		return nil, 0
	}
	count, from := make([]int, len(word)+1), make([]int, len(word)+1)
	count[0] = 1
	for end := 1; end <= len(word); end++ {
		for start := range end {
			var last *node
			if end == len(word) && len(ref.Kids) > 0 {
				last = ref
			}
			if count[start] > 0 && end-start < len(word) && r.isKnown(word[start:end], last, in) {
				count[end], from[end] = min(count[end]+count[start], 2), start
			}
		}
	}
	for end := len(word); end > 0 && count[len(word)] > 0; end = from[end] {
		names = append(names, word[from[end]:end])
	}
	slices.Reverse(names)
	return names, count[len(word)]
}

// variable makes the node of a known name, in which x_i is x[i].
func (r *reader) variable(name string, at place, in *scope) *node {
	v := &node{Op: syntax.Var, Range: at, Text: name}
	base, subscript, ok := cutSubscript(name)
	switch {
	case r.isScalar(name, in) || r.families[name] != nil || r.isArray(name, in):
	case name == "Pi":
		v.Text = "pi"
	case ok && subscript == r.step.name:
		v.Text = base
		r.setStep(v, 0)
	case ok:
		v.Text, v.Kids = base, []*node{{Op: syntax.Ref, Range: at, Text: subscript}}
	}
	return v
}

func (r *reader) setStep(v *node, offset int) {
	if v.Next = offset == r.step.lead; !v.Next && offset != r.step.lead-1 {
		r.log.Fault(v.Range, "Give the older value a state of its own, as in y+ = x.",
			"A map may look back one step only.")
		v.Op = syntax.Bad
	}
}

// attach takes a bracket after v as its index, its time or its step, if it is one.
func (r *reader) attach(v, list *node, in *scope) bool {
	if s := r.symbols[v.Text]; s != nil && s.kind == vectorKind && len(list.Kids) == 1 && list.Text == "()" {
		if argument := list.Kids[0]; argument.IsName() && slices.Equal(s.formal, []string{argument.Text}) {
			return true // the f(x) of f(x) = [...]
		} else if s.isMatrix {
			return false
		}
	}
	varies := r.symbols[v.Text].varies() && in.find(v.Text) == nil || r.isVariables(v.Text, in)
	indices, last := list.Kids, list.Kids[len(list.Kids)-1]
	name, offset, isOffset := offsetOf(last)
	switch {
	case !varies || !isOffset:
	case name == r.step.name:
		r.setStep(v, offset)
		v.Kids = append(v.Kids, indices[:len(indices)-1]...)
		return true
	case name == "t" && offset == 0 && len(indices) == 1 && r.symbols["t"] == nil:
		if !r.timed && r.hasHorizon() {
			r.log.Notice(v.Range, "Write "+v.Text+"*t for the product.",
				"%s(t) is read as the value of %[1]s at time t.", v.Text)
		}
		return true
	}
	isIndex := len(v.Kids) == 0 && r.families[v.Text] != nil && (list.Text == "[]" || !r.isScalar(v.Text, in))
	if isIndex || list.Text == "_" {
		v.Kids = append(v.Kids, indices...)
		return true
	}
	return false
}

// checkFactor looks at a bracket that is read as a factor of v, but may be meant as its argument.
func (r *reader) checkFactor(v, list *node) bool {
	inside, varies := list.Kids[0], r.symbols[v.Text].varies() || r.isVariables(v.Text, nil)
	isTime := inside.IsName() && inside.Text == "t" ||
		inside.Op == syntax.Sum && inside.Kids[0].IsName() && inside.Kids[0].Text == "t"
	isTime = isTime && r.symbols["t"] == nil
	switch {
	case len(list.Kids) > 1:
	case varies && isZero(list):
		r.initialValue(v.Range)
		return false
	case varies && isTime && (r.timed || !r.hasHorizon()):
		r.log.Fault(v.Range, "Write * for a product with time.",
			"Corral cannot take a delay: a state is known at the present time only.")
		return false
	case inside.Op == syntax.Literal && list.Text == "[]":
		r.log.Fault(v.Range, "Write * for a product.", "%s is a single value, and takes no index.", v.Text)
		return false
	case inside.IsName() && r.dependsOn(r.symbols[v.Text], inside.Text):
		r.log.Fault(v.Range, "Define it as "+r.quote(v.Range)+" = ..., or write * for a product.",
			"This could be the value of %s, or its product with %s.", v.Text, inside.Text)
		return false
	case inside.Op == syntax.Literal || isTime || inside.IsName():
		r.log.Notice(v.Range, "Write * to silence this.", "%s is read as a product.", r.quote(v.Range))
	}
	return true
}

// dependsOn reports whether s is an abbreviation that is written in terms of a name, or of its family.
func (r *reader) dependsOn(s *symbol, name string) (found bool) {
	if s != nil && s.kind == definitionKind {
		s.body.Walk(func(n *node) {
			base, _, _ := splitIndex(n.Text)
			r.work++
			found = found || n.Text == name || base == name
		})
	}
	return found
}

func (r *reader) initialValue(at place) {
	r.log.Fault(at, "Corral bounds all trajectories at once. To follow those from given states, write find: max "+
		"E and start: x = 1.",
		"This looks like an initial condition, which would leave X with no volume.")
}

// unknownName explains a name that has no meaning. parts is one of several ways to split it, if any.
func (r *reader) unknownName(ref *node, parts []string, in *scope) {
	name, at := ref.Text, ref.Range
	base, index, numbered := splitIndex(name)
	switch {
	case r.mute || r.lost[name] || r.stopped():
	case slices.Contains(jumps, name):
		r.refuseJump(at, name)
	case len(parts) > 0:
		r.log.Fault(at, "Write * between the factors, as in "+strings.Join(parts, "*")+".",
			"%s can be split into known names in more than one way.", name)
	case r.families[name] != nil || r.symbols[name] != nil:
		r.log.Fault(at, "Give an index, as in "+name+"[1].", "%s is a vector, and a single value is needed here.", name)
	case numbered && r.isVariables(base, in):
		r.outOfRange(at, name)
	case numbered && r.isScalar(base, in) && index > 1:
		r.log.Fault(at, "For a power, write "+base+"^"+name[len(base):]+".", "%s is not defined.", name)
	case name == "e" || name == "E":
		r.log.Fault(at, "If it is a parameter, add a line such as "+name+" = 1. For Euler's number, write exp(1).",
			"%s is not defined.", name)
	case ref.Primes > 0:
		r.log.Fault(at, "Give it an equation of its own.", "%s has a derivative here, but is not a state.", name)
	default:
		r.log.Fault(at, r.suggestion(name, at), "%s is not defined.", name)
	}
}

func (r *reader) outOfRange(at place, name string) {
	base, index, _ := splitIndex(name)
	if f := r.families[base]; f != nil && len(f.variables) > 0 {
		r.log.Fault(at, "For a fixed end, define it, as in "+base+"[0] = 0. For a ring, write periodic: "+base+".",
			"%s[%d] is not defined: the indices of %[1]s run from %[3]d to %d.", base, index, f.low, f.high)
	} else if !r.mute {
		r.log.Fault(at, "", "%s is not defined.", name)
	}
}

func (r *reader) suggestion(name string, at place) string {
	if r.spend(at, len(r.symbols)*(1+len(name)*len(name)/128)) {
		known := append(slices.Sorted(maps.Keys(r.symbols)), "pi", "sin", "cos", "sqrt", "exp", "tanh")
		if near := syntax.Nearest(name, known); near != "" {
			return "Did you mean " + near + "?"
		}
	}
	for _, function := range []string{"sin", "cos"} {
		if rest, ok := strings.CutPrefix(name, function); ok && r.symbols[rest] != nil {
			return "Did you mean " + function + "(" + rest + ")?"
		}
	}
	for cut := 1; cut < len(name) && cut <= 2; cut++ {
		if r.symbols[name[cut:]].varies() {
			return "If it is " + name[:cut] + " times " + name[cut:] + ", give " + name[:cut] + " a value."
		}
	}
	return "Give it a value (" + name + " = 1), an equation (" + name + "' = ...), or a range as an input (input: " +
		name + " in [-1, 1])."
}
