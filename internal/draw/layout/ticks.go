package layout

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"corral/internal/draw/scene"
	"corral/internal/escape"
)

type tick struct {
	value float64
	label string // none for a minor tick
}

// ticksOf returns round values of [lo, hi] for an axis of a length, in units of the size of the type.
// Where the labels stand side by side, wide ones get more room.
func ticksOf(scale scene.Scale, lo, hi, length float64, sideBySide bool) []tick {
	if scale == scene.Unmarked {
		return nil
	}
	const spacing = 3.2 // the least between ticks
	for count := max(length/spacing, 2); ; count *= 0.8 {
		ticks := roundTicks(scale, lo, hi, count)
		widest, labelled := widestLabel(ticks)
		if !sideBySide || count < 1 || (widest+1.8)*float64(labelled-1) <= length {
			return ticks
		}
	}
}

func widestLabel(ticks []tick) (widest float64, labelled int) {
	for _, t := range ticks {
		if t.label != "" {
			widest, labelled = max(widest, widthOf(t.label)), labelled+1
		}
	}
	return widest, labelled
}

// roundTicks returns at most about count ticks.
func roundTicks(scale scene.Scale, lo, hi, count float64) []tick {
	least := (hi - lo) / count
	switch {
	case scale == scene.Logarithmic && hi >= 4*lo:
		return decadeTicks(lo, hi, count)
	case scale == scene.Angular && least > math.Pi/32:
		share := math.Exp2(math.Ceil(math.Log2(least / math.Pi)))
		return multiples(lo, hi, share*math.Pi, func(k float64) string { return multipleOfPi(k * share) })
	case scale == scene.Whole:
		least = max(least, 1)
	}
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= least {
			step *= factor
			break
		}
	}
	largest := max(-lo, hi)
	digits := int(math.Floor(math.Log10(largest))-math.Floor(math.Log10(1.01*step))) + 1
	plain := largest >= 1e-3 && (largest < 1e7 || digits > 3)
	return multiples(lo, hi, step, func(k float64) string { return numeral(k*step, digits, plain) })
}

func multiples(lo, hi, step float64, label func(k float64) string) (ticks []tick) {
	const slack = 1e-9 // keeps a tick at the very end of the axis
	first, last := math.Ceil(lo/step-slack), math.Floor(hi/step+slack)
	for i := 0.0; i <= last-first; i++ {
		ticks = append(ticks, tick{(first + i) * step, label(first + i)})
	}
	return ticks
}

func decadeTicks(lo, hi, count float64) (ticks []tick) {
	decades := math.Log10(hi) - math.Log10(lo)
	every := int(math.Ceil(decades / count))
	plain := lo >= 5e-4 && hi < 1e5
	for power := int(math.Floor(math.Log10(lo))); power <= int(math.Ceil(math.Log10(hi))); power++ {
		for digit := 1; digit <= 9; digit++ {
			t := tick{value: float64(digit) * math.Pow10(power)}
			labelled := digit == 1 && power%every == 0 || (digit == 2 || digit == 5) && 3*decades < max(count, 3.1)
			if labelled {
				t.label = numeral(t.value, 1, plain)
			}
			if t.value >= lo && t.value <= hi && (labelled || decades <= count/2) {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// multipleOfPi writes share·π, for a share whose denominator is a power of two.
func multipleOfPi(share float64) string {
	if share == 0 {
		return "0"
	}
	denominator := 1
	for ; share != math.Trunc(share); share *= 2 {
		denominator *= 2
	}
	text := numeral(share, 15, true)
	if math.Abs(share) == 1 {
		text = strings.TrimSuffix(text, "1")
	}
	if denominator == 1 {
		return text + "π"
	}
	return text + "π/" + strconv.Itoa(denominator)
}

// Number writes x to so many significant digits as a book would: −0.25, or 2.5×10⁻⁷.
func Number(x float64, digits int) string {
	size := math.Abs(x)
	return numeral(x, digits, size >= 1e-4 && size < max(1e7, math.Pow10(digits)))
}

func numeral(x float64, digits int, plain bool) string {
	text := strconv.FormatFloat(x, 'e', max(digits, 1)-1, 64)
	mantissa, exponent, finite := strings.Cut(text, "e")
	if x == 0 {
		return "0"
	}
	if plain || !finite {
		rounded, _ := strconv.ParseFloat(text, 64)
		return strings.Replace(strconv.FormatFloat(rounded, 'f', -1, 64), "-", "−", 1)
	}
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	if mantissa += "×"; strings.TrimPrefix(mantissa, "-") == "1×" {
		mantissa = strings.TrimSuffix(mantissa, "1×")
	}
	power, _ := strconv.Atoi(exponent)
	return strings.Replace(mantissa, "-", "−", 1) + "10" + Superscript(power)
}

// Superscript writes n as an exponent.
func Superscript(n int) string { return script(strconv.Itoa(n), superscripts) }

// Name writes the name of a variable as a book would: theta_1 as θ₁.
func Name(name string) string {
	stem := strings.TrimRight(name, "0123456789")
	if stem == "" {
		return name
	}
	index := script(name[len(stem):], subscripts)
	if index != "" {
		stem = strings.TrimSuffix(stem, "_")
	}
	return cmp.Or(greekLetters[stem], stem) + index
}

// greekLetters finds a letter by its name.
var greekLetters = func() map[string]string {
	letters := map[string]string{}
	for letter := 'Α'; letter <= 'ω'; letter++ {
		if name := escape.GreekName(letter); name != "" {
			letters[name] = string(letter)
		}
	}
	return letters
}()

func script(digits string, forms []rune) string {
	return strings.Map(func(r rune) rune { return forms[strings.IndexRune("0123456789-", r)] }, digits)
}
