package bridge

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf16"

	"corral/engine"
)

const tiny = "a = 1 in [0.5, 2]\nx' = a x (x^2 - 1/4)\nx in [-1, 1]\ndegree: 8\n"

func ask[Value any](t *testing.T, name string, params any, input ...[]byte) (Value, [][]byte) {
	t.Helper()
	encoded, _ := json.Marshal(params)
	reply := Answer(Version, name, encoded, &Call{Input: input})
	var envelope struct {
		Value   Value
		Failure *failure
	}
	if err := json.Unmarshal(reply.JSON, &envelope); err != nil || envelope.Failure != nil {
		t.Fatalf("%s: %v, %s", name, err, reply.JSON)
	}
	return envelope.Value, reply.Buffers
}

func TestOnlyACountHasAWholeSlider(t *testing.T) {
	reading := Read("N = 2 in [2, 4]\nc = 2 in [0, 2]\nx[i]' = -c x[i] for i in 1..N\n" +
		"x[i] in [-1, 1] for i in 1..N\ndegree: 2")
	if reading.Cost == nil {
		t.Fatal(reading.Faults)
	}
	if got := reading.Problem.Parameters; len(got) != 2 || !got[0].Whole || got[1].Whole {
		t.Errorf("got %+v", got)
	}
}

func TestAValueInItsPlaceIsAnEdit(t *testing.T) {
	const text = "title: 😀 é\nμ = (1/2) in [0, 2]\nk = -1 in [-2, 2]\na = b = 1 in [0, 2]\nx' = μ k a b x\n" +
		"x in [-1, 1]\n"
	units, placed := utf16.Encode([]rune(text)), ""
	for _, p := range Read(text).Problem.Parameters {
		if p.Place == nil {
			continue
		}
		placed += p.Name + " "
		spliced := string(utf16.Decode(units[:p.Place[0]])) + "0.25" + string(utf16.Decode(units[p.Place[1]:]))
		if edited, _ := ask[string](t, "edit",
			map[string]string{"text": text, "key": p.Name, "value": "0.25"}); spliced != edited {
			t.Errorf("got\n%s\nand the edit is\n%s", spliced, edited)
		}
	}
	if placed != "mu k " {
		t.Errorf("these have a place: %s", placed)
	}
}

func TestAReadingHasListsWhateverTheText(t *testing.T) {
	for _, text := range []string{"", "x' = (", "x' = x", tiny} {
		reading := Read(text)
		if encoded, _ := json.Marshal(reading); bytes.Contains(encoded, []byte("null")) {
			t.Errorf("%q: %s", text, encoded)
		}
		if sound := text == tiny; (reading.Cost != nil) != sound || (len(reading.Faults) == 0) != sound {
			t.Errorf("%q has the cost %v and the faults %v", text, reading.Cost, reading.Faults)
		}
	}
}

func TestCheckKeepsNothingOfAFalseClaim(t *testing.T) {
	solved, files := ask[engine.Result](t, "solve", solveParams{Text: tiny})
	if solved.Status != engine.Proved || solved.Certificate != nil {
		t.Fatalf("the status is %s, with %d bytes of certificate", solved.Status, len(solved.Certificate))
	}
	if checked, _ := ask[engine.Result](t, "check", nil, files[0]); checked.Status != engine.Proved ||
		*checked.Bound != *solved.Bound {
		t.Errorf("the file was not proved again: %s", checked.Reason)
	}
	wider := strings.Replace(string(files[0]), "x^2 - 1/4", "x^2 - 3/4", 1)
	checked, _ := ask[engine.Result](t, "check", nil, []byte(wider))
	if checked.Status != engine.Failed || checked.Bound != nil || checked.Parts != nil || checked.Theorem != nil {
		t.Errorf("an altered file gave %+v", checked)
	}
}
