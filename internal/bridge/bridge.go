// Package bridge answers the page's requests. It knows nothing of JavaScript:
// a request is a name, JSON parameters and byte buffers, and so is its reply.
// Each file registers the requests of one subject.
package bridge

import (
	"encoding/json"
	"errors"
	"fmt"

	"corral/internal/model"
)

// Version is the version of the messages. The page sends it with every request.
const Version = 1

// A Call is one request in progress.
type Call struct {
	// Input is the bulk data that came with the request.
	Input [][]byte
	// Notify, if not nil, passes a progress report to the page, and says whether the page wants the work to go on.
	Notify func(report []byte, buffers [][]byte) (proceed bool)

	output [][]byte
}

// Attach adds bulk data to the reply. The page gets the buffers in this order.
func (c *Call) Attach(buffer []byte) { c.output = append(c.output, buffer) }

// Report tells the page of progress, and returns false once the page has asked to stop.
func (c *Call) Report(progress any, buffers ...[]byte) (proceed bool) {
	report, err := json.Marshal(progress)
	if err != nil || c.Notify == nil {
		return true // an iterate that is not finite has no JSON, and is not worth showing
	}
	return c.Notify(report, buffers)
}

// A Reply is the answer to a request: a value with its buffers, or a failure.
type Reply struct {
	JSON    []byte // {"value": …} or {"failure": …}
	Buffers [][]byte
}

type failure struct {
	Message string       `json:"message"`
	Faults  model.Faults `json:"faults,omitempty"`
}

var handlers = map[string]func(*Call, []byte) (any, error){}

// handle registers the function that answers a request.
func handle[Params, Value any](name string, answer func(*Call, Params) (Value, error)) {
	handlers[name] = func(call *Call, encoded []byte) (any, error) {
		var params Params
		if err := json.Unmarshal(encoded, &params); err != nil {
			return nil, fmt.Errorf("the request %q is malformed: %w", name, err)
		}
		return answer(call, params)
	}
}

// Answer serves one request. A panic, which is a bug, becomes a failure.
func Answer(version int, name string, params []byte, call *Call) (reply Reply) {
	defer func() {
		if cause := recover(); cause != nil {
			reply = failed(fmt.Errorf("this is a fault in Corral, not in your problem: %v", cause))
		}
	}()
	handler, known := handlers[name]
	if version != Version || !known {
		return failed(errors.New("the page and its solver are of different releases; reload the page"))
	}
	value, err := handler(call, params)
	if err != nil {
		return failed(err)
	}
	encoded, err := json.Marshal(map[string]any{"value": value})
	if err != nil {
		return failed(err)
	}
	return Reply{JSON: encoded, Buffers: call.output}
}

func failed(err error) Reply {
	f := failure{Message: err.Error()}
	errors.As(err, &f.Faults)
	encoded, _ := json.Marshal(map[string]failure{"failure": f}) // strings and integers always encode
	return Reply{JSON: encoded}
}
