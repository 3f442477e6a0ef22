//go:build js && wasm

// Solver is the engine as a WebAssembly module. It runs in a Web Worker, whose
// script provides the global corralHost, and serves one request at a time.
package main

import (
	"runtime"
	"syscall/js"

	"corral/internal/bridge"
)

// ballastBytes of heap are never touched.
// Beside them the collector runs once in a few small solves, and not many times in each.
const ballastBytes = 16 << 20

func main() {
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	host := js.Global().Get("corralHost")
	resumed := make(chan js.Value, 1)
	resume := js.FuncOf(func(_ js.Value, args []js.Value) any {
		resumed <- args[0]
		return nil
	})
	// While main waits on the channel, the worker's event loop runs, and can hear of a Stop.
	await := func(method string, args ...any) js.Value {
		host.Call(method, append(args, resume)...)
		return <-resumed
	}
	notify := func(report []byte, buffers [][]byte) bool {
		return await("report", string(report), buffersToJS(buffers)).Bool()
	}
	bridge.Memory = min(bridge.Memory, int64(host.Get("memory").Float()))

	for {
		request := await("next")
		call := &bridge.Call{Input: buffersFromJS(request.Get("buffers")), Notify: notify}
		params := []byte(request.Get("params").String())
		reply := bridge.Answer(request.Get("version").Int(), request.Get("name").String(), params, call)
		host.Call("reply", string(reply.JSON), buffersToJS(reply.Buffers))
	}
}

func buffersFromJS(arrays js.Value) [][]byte {
	buffers := make([][]byte, arrays.Length())
	for i := range buffers {
		buffers[i] = make([]byte, arrays.Index(i).Length())
		js.CopyBytesToGo(buffers[i], arrays.Index(i))
	}
	return buffers
}

func buffersToJS(buffers [][]byte) []any {
	arrays := make([]any, len(buffers))
	for i, buffer := range buffers {
		array := js.Global().Get("Uint8Array").New(len(buffer))
		js.CopyBytesToJS(array, buffer)
		arrays[i] = array
	}
	return arrays
}
