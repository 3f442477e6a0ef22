package export

import (
	"slices"
	"strings"

	"corral/internal/escape"
)

// longestName leaves room for a suffix within MATLAB's 63 characters.
const longestName = 40

// reserved holds the keywords of all three languages, so that a state has one
// name in all of them, and the names that the functions' own code uses.
var reserved = strings.Fields(`
	False None True and as assert async await break class continue def del elif else except finally for from
	global if import in is lambda nonlocal not or pass raise return try while with yield
	baremodule begin catch const do elseif end export false function isa let local macro module quote struct true
	using where
	case classdef endfor endfunction endif endswitch endwhile otherwise parfor persistent spmd switch until
	sin cos nargin varargin series scaled`)

// Pasteable spells the derivatives in an exact polynomial as names, such as x_dot, so that SymPy reads it.
func Pasteable(polynomial string) string { return strings.ReplaceAll(polynomial, "'", "_dot") }

// identifier returns an ASCII name that reads like the given one, and is neither reserved nor taken.
func identifier(name string, taken []string) string {
	var spelt strings.Builder
	for _, r := range name {
		switch greek := escape.GreekName(r); {
		case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9':
			spelt.WriteRune(r)
		case '₀' <= r && r <= '₉':
			spelt.WriteRune('0' + r - '₀')
		case r == '\'':
			spelt.WriteString("_dot")
		case greek != "":
			spelt.WriteString(greek)
		default:
			spelt.WriteByte('_')
		}
	}
	id := strings.Trim(spelt.String(), "_")
	if id == "" || id[0] <= '9' {
		id = "x" + id
	}
	id = id[:min(len(id), longestName)]
	stem := id + "_"
	for n := 1; slices.Contains(reserved, id) || slices.Contains(taken, id); n++ {
		id = stem + itoa(n)
	}
	return id
}
