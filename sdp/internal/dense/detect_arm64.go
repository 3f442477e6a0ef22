//go:build !purego

package dense

// Kernels lists the kernels that can run here, fastest first. Every arm64 has NEON.
func Kernels() []Kernel { return []Kernel{NEON, Portable} }
