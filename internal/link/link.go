// Package link packs a problem and a view into the fragment of a URL.
//
// A code holds only letters and digits, so that no mail program takes a part of
// it for punctuation, and whatever else turns up inside it can be dropped:
//
//	code = version (1 digit), length of the body (3 digits), body; all in base 62
//	body = CRC-32 of the content (big-endian), DEFLATE of the content with a preset dictionary
//	content = the view as one line of JSON or nothing, a newline, the text
package link

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
	"unicode/utf8"
)

const (
	// Marker stands between the address of the site and the code.
	Marker = "#s="
	// MaxContent is the most bytes that a link may unpack to.
	MaxContent = 1 << 20

	version      = 1
	lengthDigits = 3
	headerLength = 1 + lengthDigits
	maxBody      = base*base*base - 1
)

// dictionary holds what most links say. It is part of version 1, and can never change.
const dictionary = `{"tab":"sparsity","axes":["x","y","z"],"slice":{"zoom":"certificate","compare"}` +
	"\ntitle: Van der Pol oscillator\n# The invariant set of the Lorenz system\nangle: theta\n sin(theta) cos( sqrt(" +
	"\ninput: u in [-1, 1]\nfind: attractor\nfind: max mean \nstart: \nfind: attraction\ntarget: x^2 + y^2 <= 0." +
	"\nhorizon: 1\narrival: end\nsparsity: subsystems\nsparsity: cliques\nsparsity: dense\nsparsity: term\n" +
	"rule: paper" +
	"\nchordal: smallest\nx1' = \nx2' = \nx3' = \nx1, x2, x3 in [-1, 1]\nx' = \ny' = \nz' = \nx, y in [-1, 1]\n" +
	"\nfind: invariant\ndegree: 12\nauxiliary: \nsparsity: symmetry\nsteps: 1, 1\nrule: lean\nchordal: maximal\n" +
	"discount: 1\n"

var (
	errNoCode   = errors.New("this link was cut off at its start, or is not one of Corral's")
	errNewer    = errors.New("this link was made by a newer release of Corral, and needs that release to open")
	errDamaged  = errors.New("this link was changed or cut on its way here: ask its sender for it again")
	errTooLarge = fmt.Errorf("this link unpacks to more than the limit of %d MiB", MaxContent>>20)
	errTooLong  = errors.New("this problem is too long for a link: send it as a file")
)

// Content is what a link holds.
type Content struct {
	Text string          `json:"text"`           // the problem, with every setting
	View json.RawMessage `json:"view,omitempty"` // an object that only the page reads; none for the default view
}

// Pack returns the code for the content.
func Pack(content Content) (string, error) {
	var plain bytes.Buffer
	if len(content.View) > 0 {
		if err := json.Compact(&plain, content.View); err != nil {
			return "", fmt.Errorf("the view is not JSON: %w", err)
		}
	}
	if plain.String() == "{}" {
		plain.Reset()
	}
	plain.WriteString("\n" + content.Text)
	if plain.Len() > MaxContent {
		return "", errTooLong
	}
	return encode(plain.Bytes())
}

func encode(plain []byte) (string, error) {
	packed := bytes.NewBuffer(binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(plain)))
	// Neither a valid level nor a write to memory can fail.
	writer, _ := flate.NewWriterDict(packed, flate.BestCompression, []byte(dictionary))
	writer.Write(plain)
	writer.Close()
	body := toDigits(packed.Bytes())
	if len(body) > maxBody {
		return "", errTooLong
	}
	return formatNumber(version, 1) + formatNumber(uint64(len(body)), lengthDigits) + body, nil
}

// Unpack reads a code. It mends one that was wrapped, quoted, or run together with the words after it.
func Unpack(code string) (Content, error) {
	body, err := bodyOf(onlyDigits(code))
	if err != nil {
		return Content{}, err
	}
	plain, err := inflate(body)
	if err != nil {
		return Content{}, err
	}
	view, text, found := strings.Cut(string(plain), "\n")
	if !found || !utf8.Valid(plain) || view != "" && !json.Valid([]byte(view)) {
		return Content{}, errDamaged
	}
	return Content{Text: text, View: json.RawMessage(view)}, nil
}

func bodyOf(code string) (string, error) {
	if len(code) < headerLength {
		return "", errNoCode
	}
	switch stated := parseNumber(code[:1]); {
	case stated > version:
		return "", errNewer
	case stated < version:
		return "", errNoCode
	}
	length := headerLength + int(parseNumber(code[1:headerLength]))
	if len(code) < length {
		lacking := "character"
		if length-len(code) > 1 {
			lacking = fmt.Sprint(length-len(code), " characters")
		}
		return "", fmt.Errorf("this link was cut off, and lacks its last %s: "+
			"if it runs over several lines, paste them all into the address bar", lacking)
	}
	return code[headerLength:length], nil
}

func inflate(body string) ([]byte, error) {
	packed, ok := fromDigits(body)
	if !ok || len(packed) < crc32.Size {
		return nil, errDamaged
	}
	reader := flate.NewReaderDict(bytes.NewReader(packed[crc32.Size:]), []byte(dictionary))
	plain, err := io.ReadAll(io.LimitReader(reader, MaxContent+1))
	if len(plain) > MaxContent {
		return nil, errTooLarge
	}
	if err != nil || crc32.ChecksumIEEE(plain) != binary.BigEndian.Uint32(packed) {
		return nil, errDamaged
	}
	return plain, nil
}
