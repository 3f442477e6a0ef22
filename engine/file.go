package engine

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"corral/internal/escape"
	"corral/internal/model"
	"corral/internal/poly"
)

// The limits of a result file. A short list or number in JSON takes many times its length in memory.
const (
	mostFileBytes = 256 << 20
	mostLists     = 2_000_000 // arrays and objects
	mostValues    = 16_000_000
)

// Write writes the result file: the summary first, to be read by eye, and then a line each for the functions and the certificate.
func (r *Result) Write(w io.Writer) error {
	summary := *r
	summary.Parts, summary.Certificate = nil, nil
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(summary); err != nil {
		return err
	}
	file := escape.JSON(bytes.TrimSuffix(buffer.Bytes(), []byte("\n}\n")))
	if r.Parts != nil {
		parts, err := json.Marshal(r.Parts)
		if err != nil {
			return err
		}
		file = append(append(file, ",\n  \"parts\": "...), parts...)
	}
	if r.Certificate != nil {
		file = append(append(file, ",\n  \"certificate\": "...), r.Certificate...)
	}
	_, err := w.Write(append(file, "\n}\n"...))
	return err
}

// Read reads a result file of at most 256 MiB. It writes the Statement afresh from the problem
// and the bound, so that the file's own words are never shown. It proves nothing: see Check.
func Read(reader io.Reader) (*Result, error) {
	data, err := io.ReadAll(io.LimitReader(reader, mostFileBytes+1))
	if err != nil {
		return nil, err
	}
	r, err := decode(bytes.TrimPrefix(data, []byte("\uFEFF")))
	if err != nil {
		return nil, err
	}
	p, area, err := r.analyse()
	if err != nil {
		return nil, err
	}
	if err := r.checkShape(p); err != nil {
		return nil, err
	}
	stated := r.Statement
	r.stated = &stated
	r.describe(p, area)
	return r, nil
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
	return r, nil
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
		return fmt.Errorf("it has format %d, from a newer release of Corral, and this one reads up to format %d", format, Format)
	}
	return nil
}

// checkShape makes sure that a result can be shown without a panic, whether or not it is true.
func (r *Result) checkShape(p *model.Problem) error {
	switch {
	case r.Status != Proved && r.Status != Numerical && r.Status != Failed:
		return errors.New(`its status is not "proved", "numerical" or "failed"`)
	case (r.Bound == nil) != (r.Status == Failed):
		return fmt.Errorf("its bound does not go with the status %q", r.Status)
	case r.Bound != nil && (math.IsNaN(*r.Bound) || math.IsInf(*r.Bound, 0)):
		return errors.New("its bound is not a number")
	case r.Status == Failed && r.Parts != nil:
		return errors.New("it has functions but no bound")
	}
	if _, err := r.axes(p); err != nil {
		return err
	}
	for _, part := range r.Parts {
		if slices.ContainsFunc(part.Functions, func(f Function) bool { return !f.isWellFormed(len(p.Variables)) }) {
			return errors.New("the terms of a function do not match its problem's variables")
		}
	}
	if e := r.Estimates; e != nil && e.Best != nil && len(e.Best.Start) != len(p.Variables) {
		return errors.New("its best trajectory does not match its problem's variables")
	}
	return nil
}

func (f Function) isWellFormed(variables int) bool {
	isOutOfRange := func(exponent int) bool { return exponent < 0 || exponent > poly.MaxExponent }
	return (f.Basis == string(poly.Powers) || f.Basis == string(poly.Chebyshev)) &&
		len(f.Exponents) == len(f.Coefficients) &&
		!slices.ContainsFunc(f.Exponents, func(row []int) bool {
			return len(row) != variables || slices.ContainsFunc(row, isOutOfRange)
		})
}
