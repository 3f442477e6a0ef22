//go:build !js

package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
)

func makeSite(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("dist", 0o755); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"dist/index.html", "dist/solver.wasm", "dist/app.js", "private.txt"} {
		save(t, name, name)
	}
}

func TestServeListensOnLoopbackUntilCtrlC(t *testing.T) {
	makeSite(t)
	said, out := io.Pipe()
	c := testConsole("", out, out)
	ctx, interrupt := context.WithCancel(t.Context())
	c.interruptible = func() (context.Context, context.CancelFunc) { return ctx, interrupt }
	status := make(chan int)
	go func() { status <- run(c, []string{"serve", "--port", "0"}) }()
	line, _ := bufio.NewReader(said).ReadString('\n')
	address := strings.Fields(line)[3]
	if !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatalf("it says %q", line)
	}
	for path, want := range map[string]string{"": "text/html", "solver.wasm": "application/wasm", "app.js": "text/javascript"} {
		response, err := http.Get(address + path)
		if err != nil {
			t.Fatal(err)
		}
		response.Body.Close()
		if got := response.Header.Get("Content-Type"); response.StatusCode != http.StatusOK ||
			!strings.HasPrefix(got, want) {
			t.Errorf("/%s gives %s, as %s", path, response.Status, got)
		}
	}
	if interrupt(); <-status != 0 {
		t.Error("Ctrl-C is not a clean exit")
	}
}

func TestServeKeepsToItsFolderAndItsNames(t *testing.T) {
	makeSite(t)
	for target, want := range map[string]int{
		"http://localhost:8000/app.js":         http.StatusOK,
		"http://[::1]:8000/app.js":             http.StatusOK,
		"http://localhost:8000/../private.txt": http.StatusNotFound,
		"http://example.test/app.js":           http.StatusForbidden,
	} {
		recorder := httptest.NewRecorder()
		siteHandler("dist").ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, target, nil))
		if recorder.Code != want {
			t.Errorf("%s gives %d, want %d", target, recorder.Code, want)
		}
	}
}
