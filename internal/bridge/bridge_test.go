package bridge

import (
	"fmt"
	"strings"
	"testing"

	"corral/internal/model"
)

func init() {
	handle("test", func(call *Call, action string) (int, error) {
		switch action {
		case "panic":
			panic("out of range")
		case "fault":
			return 0, fmt.Errorf("reading: %w", model.Faults{{Span: model.Span{Line: 2, Column: 3}, Cause: "bad"}})
		}
		call.Attach(call.Input[0])
		steps := 1
		for call.Report(steps) {
			steps++
		}
		return steps, nil
	})
}

func TestAnswerCarriesBuffersAndStops(t *testing.T) {
	call := &Call{Input: [][]byte{{7}}, Notify: func(report []byte, _ [][]byte) bool { return string(report) != "3" }}
	reply := Answer(Version, "test", []byte(`"count"`), call)
	if string(reply.JSON) != `{"value":3}` || len(reply.Buffers) != 1 || reply.Buffers[0][0] != 7 {
		t.Errorf("got %s with %v", reply.JSON, reply.Buffers)
	}
}

func TestAnswerTurnsTroubleIntoFailures(t *testing.T) {
	for _, c := range []struct {
		version            int
		name, params, want string
	}{
		{Version, "test", `"panic"`, "a fault in Corral, not in your problem: out of range"},
		{Version, "test", `"fault"`, `"faults":[{"line":2,"column":3,`},
		{Version, "test", `{`, "malformed"},
		{Version, "unheard of", `{}`, "different releases"},
		{Version + 1, "test", `"count"`, "different releases"},
	} {
		got := string(Answer(c.version, c.name, []byte(c.params), &Call{}).JSON)
		if !strings.HasPrefix(got, `{"failure":`) || !strings.Contains(got, c.want) {
			t.Errorf("%s %s: got %s, want a failure with %q", c.name, c.params, got, c.want)
		}
	}
}
