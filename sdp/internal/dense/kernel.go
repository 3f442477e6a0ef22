package dense

//go:generate go run ./generate

// A Kernel is a set of inner loops for one kind of processor.
type Kernel uint8

const (
	Portable Kernel = iota
	AVX2
	AVX512
	NEON
	SIMD128
)

func (k Kernel) String() string {
	return [...]string{Portable: "portable", AVX2: "AVX2", AVX512: "AVX-512", NEON: "NEON", SIMD128: "SIMD128"}[k]
}

var (
	active Kernel
	// stripCols is the width of the active kernel's widest tile.
	stripCols int
)

func init() { Use(Kernels()[0]) }

// Use switches to one of Kernels, for tests and benchmarks. Nothing else may be running.
func Use(k Kernel) {
	active = k
	stripCols = [...]int{Portable: 8, AVX2: 12, AVX512: 24, NEON: 8, SIMD128: 8}[active]
}
