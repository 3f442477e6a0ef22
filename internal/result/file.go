package result

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"corral/internal/check"
	"corral/internal/escape"
	"corral/internal/narrate"
)

// The limits of a result file. A short list or number in JSON takes many times its length in memory.
const (
	mostFileBytes = 256 << 20
	mostLists     = 2_000_000 // arrays and objects
	mostValues    = 16_000_000
)

// Write writes the result file: the summary first, to be read by eye, and then a line for each bulky field.
func (r *Result) Write(w io.Writer) error {
	summary := *r
	summary.Parts, summary.Sets, summary.Certificate = nil, nil, nil
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(summary); err != nil {
		return err
	}
	file := escape.JSON(bytes.TrimSuffix(buffer.Bytes(), []byte("\n}\n")))
	parts, partsErr := json.Marshal(r.Parts)
	sets, setsErr := json.Marshal(r.Sets)
	if err := cmp.Or(partsErr, setsErr); err != nil {
		return err
	}
	for i, value := range [][]byte{escape.JSON(parts), escape.JSON(sets), r.Certificate} {
		if value != nil && string(value) != "null" {
			file = fmt.Appendf(file, ",\n  %q: %s", []string{"parts", "sets", "certificate"}[i], value)
		}
	}
	_, err := w.Write(append(file, "\n}\n"...))
	return err
}

// Read reads a result file of at most 256 MiB, of this format or an earlier one. It writes the Statement
// afresh, so that the file's own words are never shown as Corral's. It proves nothing: see Check.
func Read(reader io.Reader) (*Result, error) {
	data, err := io.ReadAll(io.LimitReader(reader, mostFileBytes+1))
	if err != nil {
		return nil, err
	}
	r, err := decode(bytes.TrimPrefix(data, []byte("\uFEFF")))
	if err != nil {
		return nil, err
	}
	if r.Format == 1 {
		r.Canonical = ""
	} else if r.Canonical == "" {
		return nil, errors.New("it has no canonical text")
	}
	p, err := problemOf(r)
	if err != nil && !errors.Is(err, errMisread) {
		return nil, err
	}
	if r.Format == 1 {
		migrate(r, p)
	}
	claim, _, err := claimAbout(p, r)
	if err != nil {
		return nil, err
	}
	r.reword(claim)
	return r, nil
}

// reword replaces the words of a file. What it states and does not prove is quoted as its own.
func (r *Result) reword(claim *check.Claim) {
	const quoted = "The file says: "
	p, reason := claim.Problem, strings.TrimPrefix(r.Reason, quoted)
	r.Reason, r.Advice, r.Fixes, r.Warnings, r.Notices = "", "", nil, nil, p.Notices
	claim.NoTrajectory = r.Status == Failed && r.NoTrajectory
	switch {
	case r.Status == Proved:
		r.Statement = narrate.Describe(claim)
	case r.Status == Numerical || claim.NoTrajectory:
		const unproved = "The file claims this, and holds no proof of it: "
		r.Statement = narrate.Heading(p, unproved+narrate.Describe(claim).Sentence)
		r.Advice = "Solve the problem again, for an answer that is proved."
	default:
		r.Statement = NewFailure(p, nil).Statement
		if reason != "" {
			r.Reason = quoted + reason
		}
	}
}

func decode(data []byte) (*Result, error) {
	count := func(mark string) int { return bytes.Count(data, []byte(mark)) }
	switch {
	case len(data) > mostFileBytes:
		return nil, fmt.Errorf("it is larger than %d MiB, the limit for a result", mostFileBytes>>20)
	case count("[")+count("{") > mostLists || count(",") > mostValues:
		return nil, fmt.Errorf("it has more than %d lists or %d values, the limits for a result", mostLists, mostValues)
	case !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")):
		return nil, errors.New(`it is not a result file, such as "corral solve --out" or Save writes`)
	}
	if err := checkHeader(data); err != nil {
		return nil, err
	}
	r := &Result{}
	if err := json.Unmarshal(data, r); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fmt.Errorf("its field %q has the wrong kind of value", wrong.Field)
		}
		return nil, err
	}
	if r.hasTwoForms() {
		return nil, errors.New("a function has both exponents and monomials")
	}
	return r, nil
}

// hasTwoForms finds a function that two readers could take for different ones.
func (r *Result) hasTwoForms() bool {
	var functions []Function
	for _, part := range r.Parts {
		functions = append(functions, part.Functions...)
	}
	if r.Sets != nil {
		for _, set := range append([]Set{r.Sets.Outer}, r.Sets.Inner...) {
			for _, condition := range set.Conditions {
				functions = append(functions, condition.Function)
			}
		}
	}
	return slices.ContainsFunc(functions, func(f Function) bool { return f.Exponents != nil && f.Monomials != nil })
}

// An ignored value is skipped and not copied.
type ignored struct{ small []byte }

func (v *ignored) UnmarshalJSON(data []byte) error {
	const longestNumber = 30
	v.small = slices.Clone(data[:min(len(data), longestNumber)])
	return nil
}

// A fieldName is a map key that equals no other, so that a repeated field is seen.
type fieldName struct{ folded *string }

// UnmarshalText folds the case, since package json takes "Bound" for "bound".
func (n *fieldName) UnmarshalText(text []byte) error {
	n.folded = new(strings.ToLower(strings.ToUpper(string(text))))
	return nil
}

// checkHeader looks at the format before anything else, since a newer file may differ in any way.
func checkHeader(data []byte) error {
	var fields map[fieldName]ignored
	if err := json.Unmarshal(data, &fields); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && !strings.Contains(err.Error(), "unexpected end") {
			return fmt.Errorf("it is damaged at byte %d: %w", syntax.Offset, err)
		}
		return errors.New("it is cut off before its end")
	}
	named := map[string]ignored{}
	for name, value := range fields {
		named[*name.folded] = value
	}
	// Readers differ on which of the two counts, so one could see a number that was not checked.
	if len(named) < len(fields) {
		return errors.New("it has two fields whose names are the same, or differ only in case")
	}
	var format int
	switch err := json.Unmarshal(named["format"].small, &format); {
	case err != nil || format < 1:
		return errors.New(`it is not a result file: it has no "format"`)
	case format > Format:
		return fmt.Errorf("it has format %d, from a newer release of Corral, and this one reads up to format %d",
			format, Format)
	}
	return nil
}
