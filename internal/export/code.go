package export

import (
	"fmt"
	"strings"

	"corral/internal/poly"
)

// Each language gets the same three things: a table of terms for each function,
// the scaling of the arguments, and one routine that sums a table.

func python(a *answer) string {
	var out strings.Builder
	out.WriteString(a.comment("# "))
	if a.hasAngles() {
		out.WriteString("\ntry:\n    from numpy import cos, sin\nexcept ImportError:\n    from math import cos, sin\n")
	}
	for _, t := range a.tests {
		fmt.Fprintf(&out, "\n\ndef %s(%s):\n    return %s\n", t.id, a.signature(), t.expression(a.call(), "True"))
	}
	for _, f := range a.functions {
		fmt.Fprintf(&out, "\n\ndef %s(%s):\n    return series(%s, %s(%s), chebyshev=%s)\n",
			f.id, a.signature(), f.table(), scaler(f.frame), strings.Join(a.arguments, ", "),
			f.ifChebyshev("True", "False"))
	}
	for k := range a.frames {
		fmt.Fprintf(&out, "\n\ndef %s(%s):\n    return [\n%s    ]\n", scaler(k), strings.Join(a.arguments, ", "),
			a.scaling(k, "        %s,\n"))
	}
	out.WriteString(`

def series(terms, point, chebyshev):
    values = []
    for i, z in enumerate(point, 1):
        row = [1.0, z]
        for _ in range(max(term[i] for term in terms) - 1):
            row.append(2 * z * row[-1] - row[-2] if chebyshev else z * row[-1])
        values.append(row)
    total = 0.0
    for product, *degrees in terms:
        for row, degree in zip(values, degrees):
            product = product * row[degree]
        total = total + product
    return total

`)
	for _, f := range a.functions {
		fmt.Fprintf(&out, "\n%s = [\n%s]\n", f.table(), f.rows("    (%s, %s),\n"))
	}
	return out.String()
}

func julia(a *answer) string {
	var out strings.Builder
	out.WriteString(a.comment("# ") + "\n")
	for _, f := range a.functions {
		fmt.Fprintf(&out, "%s(%s) = series(%s, %s(%s), %s)\n",
			f.id, a.signature(), f.table(), scaler(f.frame), strings.Join(a.arguments, ", "),
			f.ifChebyshev("true", "false"))
	}
	for _, t := range a.tests {
		fmt.Fprintf(&out, "%s(%s) = %s\n", t.id, a.signature(), t.expression(a.call(), "true"))
	}
	for k := range a.frames {
		fmt.Fprintf(&out, "\n%s(%s) = [\n%s]\n", scaler(k), strings.Join(a.arguments, ", "), a.scaling(k, "    %s,\n"))
	}
	out.WriteString(`
function series(terms, point, chebyshev)
    values = map(enumerate(point)) do (i, z)
        row = [one(z), z]
        for _ in 2:maximum(term[2][i] for term in terms)
            push!(row, chebyshev ? 2z * row[end] - row[end-1] : z * row[end])
        end
        row
    end
    sum(c * prod(row[degree+1] for (row, degree) in zip(values, degrees)) for (c, degrees) in terms)
end
`)
	for _, f := range a.functions {
		fmt.Fprintf(&out, "\nconst %s = [\n%s]\n", f.table(), f.rows("    (%s, (%s,)),\n"))
	}
	return out.String()
}

// matlabName is the name of the function, and so of its file.
const matlabName = "corral_functions"

func matlab(a *answer) string {
	var out strings.Builder
	fmt.Fprintf(&out, "function [%s] = %s(%s)\n%s\n",
		strings.Join(a.outputs(), ", "), matlabName, strings.Join(a.arguments, ", "), a.comment("% "))
	if a.hasTime() {
		fmt.Fprintf(&out, "if nargin < %d\n    %s = 0;\nend\n", len(a.arguments), a.arguments[len(a.arguments)-1])
	}
	for k := range a.frames {
		fmt.Fprintf(&out, "%s = { ...\n%s};\n", scaler(k), a.scaling(k, "    %s; ...\n"))
	}
	for _, f := range a.functions {
		fmt.Fprintf(&out, "%s = series(%s(), %s, %s);\n", f.id, f.table(), scaler(f.frame),
			f.ifChebyshev("true", "false"))
	}
	for _, t := range a.tests {
		fmt.Fprintf(&out, "%s = %s;\n", t.id, t.expression("", "true"))
	}
	out.WriteString(`end

function total = series(terms, point, chebyshev)
values = cell(size(point));
for i = 1:numel(point)
    z = point{i};
    row = {ones(size(z)), z};
    for degree = 2:max(terms(:, i + 1))
        if chebyshev
            row{degree + 1} = 2 * z .* row{degree} - row{degree - 1};
        else
            row{degree + 1} = z .* row{degree};
        end
    end
    values{i} = row;
end
total = 0;
for k = 1:size(terms, 1)
    product = terms(k, 1);
    for i = 1:numel(point)
        product = product .* values{i}{terms(k, i + 1) + 1};
    end
    total = total + product;
end
end
`)
	for _, f := range a.functions {
		fmt.Fprintf(&out, "\nfunction terms = %s()\nterms = [\n%s];\nend\n", f.table(), f.rows("    %s, %s\n"))
	}
	return out.String()
}

// signature lists the arguments. Time is the last, and 0 unless it is given.
func (a *answer) signature() string {
	list := strings.Join(a.arguments, ", ")
	if a.hasTime() {
		list += "=0.0"
	}
	return list
}

func (a *answer) call() string { return "(" + strings.Join(a.arguments, ", ") + ")" }

// expression joins the functions by & and |, which all three languages read, for arrays too where they have them.
func (t test) expression(call, always string) string {
	var alternatives []string
	for _, ids := range t.alternatives {
		conditions := []string{always}
		for i, id := range ids {
			conditions = append(conditions[:i], "("+id+call+" >= 0)")
		}
		alternatives = append(alternatives, strings.Join(conditions, " & "))
	}
	return strings.Join(alternatives, " | ")
}

// scaler names what scales the arguments to a frame.
func scaler(frame int) string {
	if frame == 0 {
		return "scaled"
	}
	return "scaled" + itoa(frame+1)
}

// scaling prints (x − centre)/radius for each coordinate, in a form that all three languages read.
func (a *answer) scaling(frame int, format string) string {
	var out strings.Builder
	for _, c := range a.coordinates {
		value, axis := c.argument, a.frames[frame][c.index]
		if wrapper := wrappers[c.Role]; wrapper != "" {
			value = wrapper + "(" + value + ")"
		}
		if centre := axis.Centre.Float(); centre > 0 {
			value = "(" + value + " - " + float(centre) + ")"
		} else if centre < 0 {
			value = "(" + value + " + " + float(-centre) + ")"
		}
		fmt.Fprintf(&out, format, value+" / "+float(axis.Radius.Float()))
	}
	return out.String()
}

func (f function) table() string { return "TERMS_" + strings.ToUpper(f.id) }

func (f function) ifChebyshev(yes, no string) string {
	if f.series.Basis == poly.Chebyshev {
		return yes
	}
	return no
}

// rows prints the coefficient and the degrees of each term.
func (f function) rows(format string) string {
	var out strings.Builder
	for _, t := range f.terms {
		degrees := make([]string, len(t.degrees))
		for i, degree := range t.degrees {
			degrees[i] = itoa(degree)
		}
		fmt.Fprintf(&out, format, float(t.coefficient), strings.Join(degrees, ", "))
	}
	return out.String()
}
