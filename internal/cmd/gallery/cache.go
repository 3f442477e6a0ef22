package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

const cacheFolder = "build/examples"

// cached returns what an earlier build computed from the same source, or else computes and keeps it.
func cached[T any](name, source string, compute func() (T, error)) (value T, err error) {
	digest := sha256.Sum256([]byte(source))
	path := filepath.Join(cacheFolder, fmt.Sprintf("%s-%x.json", name, digest[:8]))
	if kept, err := os.ReadFile(path); err == nil && json.Unmarshal(kept, &value) == nil {
		return value, nil
	}
	if value, err = compute(); err != nil {
		return value, err
	}
	if err := os.MkdirAll(cacheFolder, 0o755); err != nil {
		return value, err
	}
	return value, writeJSON(path, value)
}

// versionOf changes whenever the code of a package does, or that of one which it imports.
func versionOf(name string) (string, error) {
	list := exec.Command("go", "list", "-deps", "-export", "-f", "{{.BuildID}}", name)
	list.Stderr = os.Stderr
	ids, err := list.Output()
	return string(ids), err
}
