package notation

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// windows1252 holds the characters of the bytes 0x80 to 0x9F. The others are as in Unicode.
var windows1252 = []rune("€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ")

// Decode returns the text of a file in UTF-8, UTF-16 or Windows-1252,
// with no byte order mark, and with "\n" at the ends of its lines.
func Decode(source []byte) string {
	var text string
	switch order := byteOrder(source); {
	case order != nil:
		units := make([]uint16, len(source)/2)
		for i := range units {
			units[i] = order.Uint16(source[2*i:])
		}
		text = string(utf16.Decode(units))
	case utf8.Valid(source):
		text = string(source)
	default:
		text = decodeMixed(source)
	}
	text = strings.TrimLeft(text, "\uFEFF")
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// byteOrder recognises UTF-16 by its mark or, with none, by the zero halves of its ASCII characters.
func byteOrder(source []byte) binary.ByteOrder {
	var zeros [2]int
	for i, b := range source[:min(len(source), 256)] {
		if b == 0 {
			zeros[i%2]++
		}
	}
	most := min(len(source), 256) / 4
	switch {
	case bytes.HasPrefix(source, []byte{0xFF, 0xFE}), zeros[1] > most && zeros[0] < zeros[1]/4:
		return binary.LittleEndian
	case bytes.HasPrefix(source, []byte{0xFE, 0xFF}), zeros[0] > most && zeros[1] < zeros[0]/4:
		return binary.BigEndian
	}
	return nil
}

// decodeMixed reads each line as UTF-8 if it can be, and as Windows-1252 if not.
func decodeMixed(source []byte) string {
	var text strings.Builder
	for line := range bytes.Lines(bytes.TrimPrefix(source, []byte("\uFEFF"))) {
		if utf8.Valid(line) {
			text.Write(line)
			continue
		}
		for _, b := range line {
			if 0x80 <= b && b < 0xA0 {
				text.WriteRune(windows1252[b-0x80])
			} else {
				text.WriteRune(rune(b))
			}
		}
	}
	return text.String()
}
