//go:build purego || (!amd64 && !arm64 && !(wasm && go1.27))

package dense

// Kernels lists the kernels that can run here.
func Kernels() []Kernel { return []Kernel{Portable} }
