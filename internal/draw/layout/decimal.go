package layout

import (
	"math"
	"strconv"
)

// Decimal writes a length or an opacity to two places, for a back end that writes text.
func Decimal(x float64) string {
	hundredths := int(math.Round(100 * x))
	sign := ""
	if hundredths < 0 {
		sign, hundredths = "-", -hundredths
	}
	digits := strconv.Itoa(100 + hundredths%100)[1:]
	switch whole := sign + strconv.Itoa(hundredths/100); {
	case digits == "00":
		return whole
	case digits[1] == '0':
		return whole + "." + digits[:1]
	default:
		return whole + "." + digits
	}
}
