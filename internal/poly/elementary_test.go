package poly

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

var floatFunctions = map[string]func(float64) float64{
	"exp": math.Exp, "log": math.Log, "sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "sinh": math.Sinh,
	"cosh": math.Cosh, "tanh": math.Tanh, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
}

// The digits are those of bc -l at scale 70, cut to fifty decimals.
func TestElementaryHoldsFiftyDecimals(t *testing.T) {
	for _, c := range []struct{ name, at, digits string }{
		{"exp", "1", "2.71828182845904523536028747135266249775724709369995"},
		{"exp", "-73/10", ".00067553877519384423783672431778055436303014095607"},
		{"log", "2", ".69314718055994530941723212145817656807550013436025"},
		{"log", "1/1000", "-6.90775527898213705205397436405309262280330446588631"},
		{"sin", "100", "-.50636564110975879365655761045978543206503272129065"},
		{"sin", "-3/25", "-.11971220728891935996735061427096971906009755515633"},
		{"cos", "11/7", "-.00063224459155327365451835077521455673031420291996"},
		{"tan", "3/2", "14.10141994717171938764608365198775644565954357723586"},
		{"sinh", "-2", "-3.62686040784701876766821398280126170488634201232113"},
		{"cosh", "3", "10.06766199577776584195393603511588983680980371537128"},
		{"tanh", "1/2", ".46211715726000975850231848364367254873028928033011"},
		{"atan", "-50", "-1.55079899282174608617056849473815495414935150100104"},
		{"asin", "9/100", ".09012194501459525581500630963272801517384995596364"},
		{"acos", "-99/100", "3.00005318026536601971685402630447586920318646883535"},
	} {
		at, _ := new(big.Rat).SetString(c.at)
		want, _ := new(big.Rat).SetString(c.digits)
		unit, _ := new(big.Rat).SetString("1e-50")
		got, err := Elementary(c.name, FromRat(at))
		if err != nil || !(Span{Sub(want, unit), Add(want, unit)}).Holds(got.Span()) {
			t.Errorf("%s(%s) = %s, %v", c.name, c.at, got.Span().Lo.FloatString(55), err)
		}
	}
}

func TestImageHoldsEveryValueAndNoMore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		lo := 8*random.Float64() - 4
		hi := lo + 5*math.Pow(random.Float64(), 3)
		for name, f := range floatFunctions {
			least, most := math.Inf(1), math.Inf(-1)
			for k := range 4001 {
				y := f(lo + (hi-lo)*float64(k)/4000)
				least, most = min(least, y), max(most, y)
			}
			image := Interval{lo, hi}.Image(name)
			if undefined := math.IsNaN(least) || name == "tan" && most-least > 1000; undefined != (image == Reals) {
				t.Errorf("%s on [%g, %g]: %v", name, lo, hi, image)
			} else if !undefined {
				for _, gap := range []float64{least - image.Lo, image.Hi - most} {
					if !(-1e-12 < gap && gap < 1e-6) {
						t.Errorf("%s on [%g, %g] is %v, and samples give [%g, %g]", name, lo, hi, image, least, most)
					}
				}
			}
		}
	}
}

func TestSchoolValuesAreExact(t *testing.T) {
	for k := -30; k <= 30; k++ {
		for _, name := range []string{"sin", "cos", "tan"} {
			got, err := Elementary(name, Pi().Times(Fraction(int64(k), 12)))
			if want := floatFunctions[name](float64(k) * math.Pi / 12); math.Abs(want) > 1e9 != (err != nil) ||
				err == nil && math.Abs(got.Float()-want) > 1e-13 {
				t.Errorf("%s(%dπ/12) = %v, %v", name, k, got, err)
			}
		}
	}
	for _, c := range []struct {
		name string
		at   Number
		want string
	}{
		{"exp", Int(0), "1"}, {"log", Int(1), "0"}, {"tanh", Int(0), "0"}, {"cosh", Int(0), "1"}, {"sin", Pi(), "0"},
		{"atan", Int(1), "1/4*pi"}, {"acos", Int(-1), "pi"}, {"asin", Fraction(-1, 2), "-1/6*pi"},
		{"exp", Int(2), "exp(2)"},
	} {
		if got, err := Elementary(c.name, c.at); err != nil || got.String() != c.want {
			t.Errorf("%s(%v) = %v, %v", c.name, c.at, got, err)
		}
	}
}

func TestPowers(t *testing.T) {
	if got, _ := Fraction(8, 27).Power(-2, 3); got.String() != "9/4" {
		t.Errorf("(8/27)^(-2/3) = %v", got)
	}
	if got, _ := Int(2).Power(5, 7); math.Abs(got.Float()-math.Pow(2, 5.0/7)) > 1e-15 {
		t.Errorf("2^(5/7) = %v", got)
	}
	if _, err := Int(-8).Power(1, 3); !errors.Is(err, ErrNegativeRoot) {
		t.Errorf("(-8)^(1/3): %v", err)
	}
	if _, err := Int(0).Power(-1, 3); !errors.Is(err, ErrZeroDivisor) {
		t.Errorf("0^(-1/3): %v", err)
	}
}

func TestIntervalsHoldThePreciseValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(9)-6))
		for name := range floatFunctions {
			precise, err := Elementary(name, FromFloat(x))
			image := At(x).Image(name)
			if err == nil && !(Span{Exactly(image.Lo), Exactly(image.Hi)}).Holds(precise.Span()) {
				t.Errorf("%s(%g) = %g is not in %v", name, x, precise.Float(), image)
			}
		}
	}
	for name, want := range map[string]Interval{"tanh": {-1, 1}, "atan": {-math.Pi / 2, math.Pi / 2}, "sin": {-1, 1}} {
		if got := Reals.Image(name); !(got.Lo <= want.Lo && got.Hi >= want.Hi && got.Size() < want.Hi+1e-9) {
			t.Errorf("%s of all numbers is %v", name, got)
		}
	}
}
