package notation

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

var byteOrders = map[string]binary.ByteOrder{"\xFF\xFE": binary.LittleEndian, "\xFE\xFF": binary.BigEndian}

// Decode returns the text of a file in UTF-8, or in UTF-16 with its byte order mark. It has no such mark, "\n" at the
// ends of its lines, and U+FFFD for any other bytes.
func Decode(source []byte) string {
	text := string(bytes.ToValidUTF8(source, []byte("\uFFFD")))
	if order := byteOrders[string(source[:min(len(source), 2)])]; order != nil {
		units := make([]uint16, len(source)/2)
		_, _ = binary.Decode(source, order, units) // they fit
		text = string(utf16.Decode(units))
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimLeft(text, "\uFEFF"))
}
