package main

import "fmt"

// x86 writes AVX2 with FMA, or AVX-512 where vectors have eight lanes.
type x86 struct{ listing }

var x86Registers = []integer{"AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14"}

func (m *x86) end() string {
	m.line("VZEROUPPER")
	return m.listing.end()
}

func (m *x86) variable() integer {
	m.variables++
	return x86Registers[m.variables-1]
}

func (m *x86) parameter(name string) integer {
	v := m.variable()
	m.reload(v, name)
	return v
}

// step leaves the parameter in the frame, for registers are scarce.
func (m *x86) step(name string) integer {
	slot := integer(m.slot(name))
	m.toBytes(slot)
	return slot
}

func (m *x86) reload(dst integer, name string)    { m.set(dst, integer(m.slot(name))) }
func (m *x86) set(dst, src integer)               { m.line("MOVQ %s, %s", src, dst) }
func (m *x86) add(dst, src integer)               { m.line("ADDQ %s, %s", src, dst) }
func (m *x86) subtract(dst, src integer)          { m.line("SUBQ %s, %s", src, dst) }
func (m *x86) setConstant(dst integer, value int) { m.line("MOVQ $%d, %s", value, dst) }
func (m *x86) addConstant(dst integer, value int) { m.line("ADDQ $%d, %s", value, dst) }
func (m *x86) times(dst, src integer)             { m.line("IMULQ %s, %s", src, dst) }
func (m *x86) loadIndex(dst integer, src address) { m.line("MOVL %s, %s", m.operand(src), dst) }
func (m *x86) toBytes(dst integer)                { m.line("SHLQ $3, %s", dst) }

// skipIf jumps over body if comparing n with value meets the jump's condition.
func (m *x86) skipIf(n integer, jump string, value int, body func()) {
	after := m.label()
	m.line("CMPQ %s, $%d", n, value)
	m.line("%s %s", jump, after)
	body()
	m.place(after)
}

func (m *x86) ifAtLeast(n integer, least int, body func()) { m.skipIf(n, "JLT", least, body) }
func (m *x86) ifNonzero(name string, body func())          { m.skipIf(integer(m.slot(name)), "JEQ", 0, body) }

func (m *x86) whileAtLeast(n integer, least int, body func()) {
	m.ifAtLeast(n, least, func() {
		top := m.label()
		m.place(top)
		body()
		m.line("CMPQ %s, $%d", n, least)
		m.line("JGE %s", top)
	})
}

func (m *x86) countDown(n integer, body func()) {
	top := m.label()
	m.place(top)
	body()
	m.line("DECQ %s", n)
	m.line("JNE %s", top)
}

func (m *x86) register(v vector) string {
	return fmt.Sprint(map[int]string{1: "X", 2: "X", 4: "Y", 8: "Z"}[m.lanes], int(v))
}

func (m *x86) operand(a address) string {
	if a.scale == 0 {
		return fmt.Sprintf("%d(%s)", a.offset, a.base)
	}
	return fmt.Sprintf("%d(%s)(%s*%d)", a.offset, a.base, a.index, a.scale)
}

func (m *x86) arithmetic(name string, dst, a, b vector) {
	kind := "PD"
	if m.lanes == 1 {
		kind = "SD"
	}
	m.line("%s%s %s, %s, %s", name, kind, m.register(b), m.register(a), m.register(dst))
}

func (m *x86) move(dst, src string) {
	if m.lanes == 1 {
		m.line("VMOVSD %s, %s", src, dst)
	} else {
		m.line("VMOVUPD %s, %s", src, dst)
	}
}

func (m *x86) broadcast(dst vector, src string) {
	name := map[int]string{1: "VMOVSD", 2: "VMOVDDUP", 4: "VBROADCASTSD", 8: "VBROADCASTSD"}[m.lanes]
	m.line("%s %s, %s", name, src, m.register(dst))
}

func (m *x86) fold(v, spare vector) {
	m.line(map[int]string{
		8: "VEXTRACTF64X4 $1, Z%d, Y%d",
		4: "VEXTRACTF128 $1, Y%d, X%d",
		2: "VPERMILPD $1, X%d, X%d",
	}[m.lanes], v, spare)
	m.lanes /= 2
	m.sum(v, v, spare)
}

func (m *x86) loadColumns(rows [4]address) {
	for i := range 2 {
		m.line("VMOVUPD %s, X%d", m.operand(rows[i]), 2+i)
		m.line("VINSERTF128 $1, %s, Y%[2]d, Y%[2]d", m.operand(rows[2+i]), 2+i)
	}
	m.line("VUNPCKLPD Y3, Y2, Y0")
	m.line("VUNPCKHPD Y3, Y2, Y1")
}

func (m *x86) zero(dst vector) {
	if m.lanes == 8 {
		m.line("VPXORQ Z%[1]d, Z%[1]d, Z%[1]d", dst)
	} else {
		m.line("VXORPD X%[1]d, X%[1]d, X%[1]d", dst)
	}
}

func (m *x86) load(dst vector, src address)           { m.move(m.register(dst), m.operand(src)) }
func (m *x86) store(dst address, src vector)          { m.move(m.operand(dst), m.register(src)) }
func (m *x86) splat(dst vector, src address)          { m.broadcast(dst, m.operand(src)) }
func (m *x86) splatParameter(dst vector, name string) { m.broadcast(dst, m.slot(name)) }
func (m *x86) prefetch(src address)                   { m.line("PREFETCHT0 %s", m.operand(src)) }
func (m *x86) sum(dst, a, b vector)                   { m.arithmetic("VADD", dst, a, b) }
func (m *x86) multiply(dst, a, b vector)              { m.arithmetic("VMUL", dst, a, b) }
func (m *x86) multiplyAdd(dst, a, b, c vector)        { m.fused("VFMADD", dst, a, b, c) }
func (m *x86) multiplySubtract(dst, a, b, c vector)   { m.fused("VFNMADD", dst, a, b, c) }

func (m *x86) fused(name string, dst, a, b, c vector) {
	if dst == c {
		m.arithmetic(name+"231", dst, a, b)
	} else {
		m.arithmetic(name+"213", dst, b, c)
	}
}
