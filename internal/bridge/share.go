package bridge

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"corral/engine"
	"corral/internal/export"
	"corral/internal/link"
	"corral/internal/notation"
)

func init() {
	handle("link.pack", packLink)
	handle("link.unpack", unpackLink)
	handle("export", exportResult)
	handle("program", exportProgram)
	handle("formulas", formulas)
	handle("decode", decodeFile)
}

// shownTerms is how many terms of each function the Certificate tab shows.
const shownTerms = 12

// packLink returns the fragment of a short link. A text with faults goes in as it is, so that one can ask for
// help with it.
func packLink(_ *Call, content link.Content) (string, error) {
	if plan, err := engine.Inspect([]byte(content.Text), engine.Options{}); err == nil {
		content.Text = plan.Problem
	}
	code, err := link.Pack(content)
	return link.Marker + code, err
}

func unpackLink(_ *Call, params struct{ Code string }) (link.Content, error) {
	return link.Unpack(params.Code)
}

type exportParams struct {
	Format export.Format
	Link   string
}

// exportResult attaches one export of a result file, and returns its name.
func exportResult(call *Call, params exportParams) (string, error) {
	result, err := readResult(call)
	if err != nil {
		return "", err
	}
	file, err := export.Write(result, params.Format, params.Link)
	call.Attach([]byte(file.Text))
	return file.Name, err
}

// exportProgram attaches the semidefinite program in SDPA's format.
func exportProgram(call *Call, params struct{ Text string }) (any, error) {
	var program bytes.Buffer
	err := engine.Export(&program, []byte(params.Text), engine.Options{})
	call.Attach(program.Bytes())
	return nil, err
}

func formulas(_ *Call, result *engine.Result) ([]string, error) {
	return export.Formulas(result, shownTerms)
}

// decodeFile returns the text of a problem file, whatever its encoding.
func decodeFile(call *Call, _ struct{}) (string, error) {
	if len(call.Input) != 1 {
		return "", errors.New("the request came without its file")
	}
	// Decoding shrinks a text by a factor of four at most, so this much is enough to find one too long.
	text := notation.Decode(call.Input[0][:min(len(call.Input[0]), 8*notation.MaxBytes)])
	switch {
	case strings.ContainsRune(text, 0):
		return "", errors.New("this is neither a problem nor a result")
	case len(text) > notation.MaxBytes:
		return "", fmt.Errorf("this is longer than the limit of %d bytes for a problem", notation.MaxBytes)
	}
	return text, nil
}
