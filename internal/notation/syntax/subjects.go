package syntax

import (
	"slices"
	"strings"
)

// groupSubjects joins the items that share one relation: "x, y in [0, 1]", "a, b = 1, 2" and "-1 <= x, y <= 1".
// Each such run becomes a List with no brackets.
func (p *parser) groupSubjects(items []*Node) []*Node {
	var grouped []*Node
	for i := 0; i < len(items); i++ {
		n := slices.IndexFunc(items[i:], func(item *Node) bool { return item.Op == Relation })
		if n < 0 {
			return append(grouped, items[i:]...)
		}
		bare, relation := items[i:i+n], items[i+n]
		i += n
		switch last := len(grouped) - 1; {
		case relation.Text == "for":
			grouped = append(grouped, bare...)
		case last >= 0 && mayChain(grouped[last], relation) && hasPlainEnds(grouped[last], relation):
			opening := grouped[last]
			grouped = grouped[:last]
			middle := bareList(slices.Concat(opening.Kids[1:], bare, relation.Kids[:1]))
			relation.Kids, relation.Range = []*Node{opening.Kids[0], middle, relation.Kids[1]},
				opening.To(relation.Range)
			p.log.Notice(middle.Range, "Write them on separate lines if each has one bound only.",
				"Both bounds are read as holding for each of these.")
		case n == 0 && last >= 0 && mayChain(grouped[last], relation):
			p.log.Notice(relation.Range, "For both bounds on each, write x, y in [a, b].",
				"This is read as a constraint of its own, with one bound only.")
		case n > 0:
			relation.Kids[0] = bareList(append(slices.Clone(bare), relation.Kids[0]))
			relation.Kids[0].Join, relation.Start = "", bare[0].Start
			values := items[i+1 : min(len(items), i+1+n)]
			if len(relation.Kids) == 2 && relation.Kids[1].Join == "=" && len(values) == n &&
				values[n-1].Op != Relation {
				relation.Kids[1] = bareList(slices.Concat(relation.Kids[1:], values))
				relation.End, i = values[n-1].End, i+n
			}
		}
		grouped = append(grouped, relation)
	}
	return grouped
}

func bareList(items []*Node) *Node {
	return &Node{Op: List, Range: items[0].To(items[len(items)-1].Range), Join: items[0].Join, Kids: items}
}

// mayChain reports whether "low <= x" and "y <= high" have the shape of "low <= x, y <= high".
func mayChain(a, b *Node) bool {
	if a.Op != Relation || len(a.Kids) != 2 || len(b.Kids) != 2 {
		return false
	}
	x, y, way := a.Kids[1], b.Kids[0], a.Kids[1].Join[0]
	return x.Op == Ref && y.Op == Ref && (way == '<' || way == '>') && b.Kids[1].Join[0] == way &&
		!(x.IsName() && y.IsName() && x.Text == y.Text)
}

// hasPlainEnds reports whether the ends of such a chain are numbers, or a name and its negative.
func hasPlainEnds(a, b *Node) bool {
	low, high := a.Kids[0], b.Kids[1]
	if high.Join[0] == '>' {
		low, high = high, low
	}
	mirrored := low.Op == Sum && len(low.Kids) == 1 && low.Kids[0].IsName() && low.Kids[0].Text == high.Text
	return mirrored || isNumeric(low) && isNumeric(high)
}

func isNumeric(n *Node) bool {
	numeric := true
	n.Walk(func(n *Node) { numeric = numeric && (n.Op != Ref || n.Text == "pi") })
	return numeric
}

// readKeysAfterEquals reads "degree = 6" as a setting, where that name is used nowhere else.
func readKeysAfterEquals(file *File, log *Log) {
	mentions := map[string]int{}
	for _, t := range file.Tokens {
		if t.Kind == Name || t.Kind == Key {
			mentions[t.Text]++
		}
	}
	for _, s := range file.Statements {
		name := tokenAt(s.Tokens, 0)
		key := strings.ToLower(name.Text)
		if s.Key.Text != "" || len(s.Tokens) < 3 || !s.Tokens[1].is("=") || mentions[name.Text] != 1 || isProse(key) ||
			key == "time" || !slices.Contains(Keys, key) {
			continue
		}
		s.Key, s.Tokens = Token{Range: name.To(s.Tokens[1].Range), Kind: Key, Text: key}, s.Tokens[2:]
		s.Value.Start = s.Tokens[0].Start
		log.Notice(s.Key.Range, "Write a colon after a key.", "This is read as the setting %q.", key)
	}
}
