package main

import (
	"fmt"
	"math/bits"
)

// arm writes NEON for arm64. A single lane is worked on as a pair whose upper half is never stored.
type arm struct{ listing }

const (
	// spareAddress and spareVector are kept from the kernels.
	spareAddress integer = "R19"
	spareVector  vector  = 31
)

func (m *arm) parameter(name string) integer {
	v := m.variable()
	m.reload(v, name)
	return v
}

func (m *arm) step(name string) integer {
	v := m.parameter(name)
	m.toBytes(v)
	return v
}

func (m *arm) reload(dst integer, name string)    { m.line("MOVD %s, %s", m.slot(name), dst) }
func (m *arm) set(dst, src integer)               { m.line("MOVD %s, %s", src, dst) }
func (m *arm) add(dst, src integer)               { m.line("ADD %s, %s", src, dst) }
func (m *arm) subtract(dst, src integer)          { m.line("SUB %s, %s", src, dst) }
func (m *arm) setConstant(dst integer, value int) { m.line("MOVD $%d, %s", value, dst) }
func (m *arm) addConstant(dst integer, value int) { m.line("ADD $%d, %s", value, dst) }
func (m *arm) times(dst, src integer)             { m.line("MUL %s, %s", src, dst) }
func (m *arm) toBytes(dst integer)                { m.line("LSL $3, %s", dst) }
func (m *arm) loadIndex(dst integer, src address) { m.line("MOVWU %s, %s", m.operand(src), dst) }

func (m *arm) ifAtLeast(n integer, least int, body func()) {
	after := m.label()
	m.line("CMP $%d, %s", least, n)
	m.line("BLT %s", after)
	body()
	m.place(after)
}

func (m *arm) ifNonzero(name string, body func()) {
	after := m.label()
	m.reload(spareAddress, name)
	m.line("CBZ %s, %s", spareAddress, after)
	body()
	m.place(after)
}

func (m *arm) whileAtLeast(n integer, least int, body func()) {
	m.ifAtLeast(n, least, func() {
		top := m.label()
		m.place(top)
		body()
		m.line("CMP $%d, %s", least, n)
		m.line("BGE %s", top)
	})
}

func (m *arm) countDown(n integer, body func()) {
	top := m.label()
	m.place(top)
	body()
	m.line("SUBS $1, %s", n)
	m.line("BNE %s", top)
}

// base returns a register that holds an address without its offset.
func (m *arm) base(a address) integer {
	if a.scale == 0 {
		return a.base
	}
	m.line("ADD %s<<%d, %s, %s", a.index, bits.TrailingZeros(uint(a.scale)), a.base, spareAddress)
	return spareAddress
}

func (m *arm) operand(a address) string { return fmt.Sprintf("%d(%s)", a.offset, m.base(a)) }

func (m *arm) move() string { return map[int]string{1: "FMOVD", 2: "FMOVQ"}[m.lanes] }

func (m *arm) load(dst vector, src address)  { m.line("%s %s, F%d", m.move(), m.operand(src), dst) }
func (m *arm) store(dst address, src vector) { m.line("%s F%d, %s", m.move(), src, m.operand(dst)) }
func (m *arm) zero(dst vector)               { m.line("VMOVI $0, V%d.B16", dst) }
func (m *arm) copy(dst, src vector)          { m.line("VMOV V%d.B16, V%d.B16", src, dst) }
func (m *arm) prefetch(address)              {}

func (m *arm) splat(dst vector, src address) {
	base := m.base(src)
	if src.offset != 0 {
		m.line("ADD $%d, %s, %s", src.offset, base, spareAddress)
		base = spareAddress
	}
	m.line("VLD1R (%s), [V%d.D2]", base, dst)
}

func (m *arm) splatParameter(dst vector, name string) {
	m.line("FMOVD %s, F%d", m.slot(name), dst)
	m.line("VDUP V%[1]d.D[0], V%[1]d.D2", dst)
}

// encode writes an instruction that the assembler of Go 1.26 has no name for.
func (m *arm) encode(name string, opcode uint32, dst, a, b vector) {
	m.line("WORD $%#x // %s", opcode|uint32(b)<<16|uint32(a)<<5|uint32(dst), name)
}

func (m *arm) sum(dst, a, b vector)      { m.encode("FADD", 0x4e60d400, dst, a, b) }
func (m *arm) multiply(dst, a, b vector) { m.encode("FMUL", 0x6e60dc00, dst, a, b) }

func (m *arm) fold(v, _ vector) {
	m.encode("FADDP", 0x7e70d800, v, v, 0)
	m.lanes = 1
}

func (m *arm) multiplyAdd(dst, a, b, c vector)      { m.fused("VFMLA", dst, a, b, c) }
func (m *arm) multiplySubtract(dst, a, b, c vector) { m.fused("VFMLS", dst, a, b, c) }

func (m *arm) fused(name string, dst, a, b, c vector) {
	if dst != c {
		m.copy(spareVector, a)
		m.copy(dst, c)
		a = spareVector
	}
	m.line("%s V%d.D2, V%d.D2, V%d.D2", name, b, a, dst)
}
