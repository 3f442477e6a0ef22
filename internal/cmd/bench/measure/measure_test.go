//go:build !js

package measure

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestPeersAreReadInSDPAsConvention(t *testing.T) {
	for _, test := range []struct {
		peer         Peer
		output, want string
	}{
		{CSDP, "Success: SDP solved\nPrimal objective value: -8.9999963e+00 \nDual objective value: -9 \n", "{optimal -8.9999963}"},
		{CSDP, "Partial Success: SDP solved with reduced accuracy\nPrimal objective value: -4.3159906e+00 \n", "{stalled -4.3159906}"},
		{CSDP, "Failure: return code is 4 \nPrimal objective value: 1.5e+00 \n", "{stalled 1.5}"},
		{CSDP, "Declaring dual infeasibility.\nSuccess: SDP is dual infeasible\n", "{primal infeasible NaN}"},
		{CSDP, "Success: SDP is primal infeasible\n", "{dual infeasible NaN}"},
		{CSDP, "Iter:  7 Ap: 1.00e+00 Pobj: -9.0603259e+00 Ad: 1.00e+00\n", "{ NaN}"},
		{SDPA, "phase.value  = pdOPT     \nobjValPrimal = -8.9e+00\nobjValDual   = -9.25e+00\n", "{optimal -9.25}"},
		{SDPA, "phase.value  = pdFEAS\nobjValDual   = +2.5e+00\n", "{stalled 2.5}"},
		{SDPA, "phase.value  = dUNBD     \n", "{primal infeasible NaN}"},
		{SDPA, "phase.value  = pUNBD     \n", "{dual infeasible NaN}"},
		{SDPA, "Cannot Open Data File\n", "{ NaN}"},
	} {
		if got := fmt.Sprint(test.peer.read(test.output)); got != test.want {
			t.Errorf("%s's %q is read as %s, want %s", test.peer.Name, test.output, got, test.want)
		}
	}
}

func TestOnlyShortCasesAreRepeated(t *testing.T) {
	for _, test := range []struct {
		seconds []float64
		want    float64
	}{{[]float64{0.2, 0.3, 0.1, 0.2, 0.2}, 0.1}, {[]float64{1, 0.9}, 0.9}, {[]float64{20}, 20}} {
		runs := 0
		best, err := Best(func() (Usage, error) {
			if runs++; runs > len(test.seconds) {
				return Usage{}, errors.New("one run too many")
			}
			return Usage{Seconds: test.seconds[runs-1]}, nil
		})
		if err != nil || runs != len(test.seconds) || best.Seconds != test.want {
			t.Errorf("of %v: %g after %d runs, %v", test.seconds, best.Seconds, runs, err)
		}
	}
}

func TestALaterSettingReplacesAnEarlierOne(t *testing.T) {
	base := CubicA()
	c := base.AtDegree(22).With("sparsity=term")
	if c.Name != "cubic-a degree=22 sparsity=term" || !slices.Equal(c.Set, []string{"degree=22", "sparsity=term"}) ||
		base.Set[0] != "sparsity=symmetry" {
		t.Errorf("%q has %q, and its base %q", c.Name, c.Set, base.Set)
	}
}
