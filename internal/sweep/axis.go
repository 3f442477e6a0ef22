package sweep

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"corral/internal/notation"
	"corral/internal/poly"
)

// An Axis is a key or a parameter, with the values that a sweep gives it.
type Axis struct {
	Key    string   `json:"key"`
	Values []string `json:"values"`
}

// Modes is the axis of the paper's tables.
var Modes = Axis{"sparsity", []string{"term", "symmetry", "dense"}}

// ParseAxis reads "key=a,b,c". An item may be a range, "from..to" or "from..to:step". The step is 1
// by default, or 2 for the degree. A value of "steps" is "s" or "s/l", since a comma parts the items.
func ParseAxis(text string) (Axis, error) {
	key, items, ok := strings.Cut(text, "=")
	axis := Axis{Key: strings.TrimSpace(key)}
	if !ok || axis.Key == "" {
		return axis, fmt.Errorf("%q is not key=values, such as degree=4..12 or sparsity=term,dense", text)
	}
	for item := range strings.SplitSeq(items, ",") {
		values, err := expand(strings.TrimSpace(item), axis.is("degree"))
		if err != nil {
			return axis, err
		}
		if axis.Values = append(axis.Values, values...); len(axis.Values) > MostVariants {
			return axis, errTooMany
		}
	}
	for i, value := range axis.Values {
		if s, l, both := strings.Cut(value, "/"); axis.is("steps") && both {
			axis.Values[i] = s + ", " + l
		} else if axis.is("steps") {
			axis.Values[i] = s + ", 1"
		}
	}
	return axis, nil
}

func (a Axis) is(key string) bool { return strings.EqualFold(a.Key, key) }

// expand returns the values of one item.
func expand(item string, isDegree bool) ([]string, error) {
	first, rest, isRange := strings.Cut(item, "..")
	if item == "" {
		return nil, errors.New("a list of values has an empty item")
	}
	if !isRange {
		return []string{item}, nil
	}
	last, stride, hasStride := strings.Cut(rest, ":")
	if !hasStride {
		if stride = "1"; isDegree {
			stride = "2"
		}
	}
	from, to, step := plainNumber(first), plainNumber(last), plainNumber(stride)
	if from == nil || to == nil || step == nil || step.Sign() <= 0 || from.Cmp(to) > 0 {
		return nil, fmt.Errorf("%q is not a rising range, such as 4..12 or 0.5..2:0.25", item)
	}
	var values []string
	for ; from.Cmp(to) <= 0; from.Add(from, step) {
		if values = append(values, notation.NumberText(poly.FromRat(from))); len(values) > MostVariants {
			return nil, errTooMany
		}
	}
	return values, nil
}

// plainNumber reads a decimal or a fraction, and returns nil for anything else.
func plainNumber(text string) *big.Rat {
	const longest = 40
	text = strings.TrimSpace(text)
	if _, power, ok := strings.Cut(text, "e"); len(text) > longest || strings.Trim(text, "+-./0123456789e") != "" ||
		ok && len(power) > 3 {
		return nil
	}
	value, _ := new(big.Rat).SetString(text)
	return value
}
