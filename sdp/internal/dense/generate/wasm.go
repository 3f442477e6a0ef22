package main

import "fmt"

// wasm writes WebAssembly with 128-bit SIMD. Unlike compiled Go, whose every
// jump goes through a table, it has true loops, which engines optimise well.
type wasm struct{ listing }

func (m *wasm) parameter(name string) integer {
	v := m.variable()
	m.reload(v, name)
	return v
}

func (m *wasm) step(name string) integer {
	v := m.parameter(name)
	m.toBytes(v)
	return v
}

func (m *wasm) update(dst integer, operand, operation string) {
	m.line("Get %s; %s; %s; Set %s", dst, operand, operation, dst)
}

func constant(value int) string { return fmt.Sprintf("I64Const $%d", value) }

func (m *wasm) reload(dst integer, name string)    { m.line("I64Load %s; Set %s", m.slot(name), dst) }
func (m *wasm) set(dst, src integer)               { m.line("Get %s; Set %s", src, dst) }
func (m *wasm) add(dst, src integer)               { m.update(dst, "Get "+string(src), "I64Add") }
func (m *wasm) subtract(dst, src integer)          { m.update(dst, "Get "+string(src), "I64Sub") }
func (m *wasm) setConstant(dst integer, value int) { m.line("%s; Set %s", constant(value), dst) }
func (m *wasm) addConstant(dst integer, value int) { m.update(dst, constant(value), "I64Add") }
func (m *wasm) toBytes(dst integer)                { m.update(dst, constant(3), "I64Shl") }

func (m *wasm) times(dst, src integer) { m.update(dst, "Get "+string(src), "I64Mul") }

func (m *wasm) loadIndex(dst integer, src address) {
	m.line("%s; I64Load32U $%d; Set %s", pointer(src), src.offset, dst)
}

func atLeast(n integer, least int) string {
	return fmt.Sprintf("Get %s; %s; I64GeS", n, constant(least))
}

func (m *wasm) when(condition string, body func()) {
	m.line("%s; If", condition)
	body()
	m.line("End")
}

func (m *wasm) repeat(body func(), condition string) {
	m.line("Loop")
	body()
	m.line("%s; BrIf $0; End", condition)
}

func (m *wasm) ifAtLeast(n integer, least int, body func()) { m.when(atLeast(n, least), body) }

func (m *wasm) ifNonzero(name string, body func()) {
	m.when("I64Load "+m.slot(name)+"; I64Eqz; Not", body)
}

func (m *wasm) whileAtLeast(n integer, least int, body func()) {
	m.ifAtLeast(n, least, func() { m.repeat(body, atLeast(n, least)) })
}

func (m *wasm) countDown(n integer, body func()) {
	m.repeat(body, fmt.Sprintf("Get %s; I64Const $1; I64Sub; Tee %s; I32WrapI64", n, n))
}

// either chooses by the width.
func (m *wasm) either(scalar, pair string) string {
	if m.lanes == 1 {
		return scalar
	}
	return pair
}

func (m *wasm) register(v vector) string {
	return m.either(fmt.Sprint("F", 16+int(v)), fmt.Sprint("V", int(v)))
}

func (m *wasm) operation(name string) string { return m.either("F64", "F64x2") + name }

// pointer pushes an address without its offset.
func pointer(a address) string {
	base := fmt.Sprintf("Get %s; I32WrapI64", a.base)
	switch a.scale {
	case 0:
		return base
	case 1:
		return fmt.Sprintf("%s; Get %s; I32WrapI64; I32Add", base, a.index)
	}
	return fmt.Sprintf("%s; Get %s; I32WrapI64; I32Const $%d; I32Mul; I32Add", base, a.index, a.scale)
}

func (m *wasm) fold(v, _ vector) {
	pair := m.register(v)
	m.lanes = 1
	m.line("Get %[1]s; F64x2ExtractLane $0, $0; Get %[1]s; F64x2ExtractLane $0, $1; F64Add; Set %s", pair, m.register(v))
}

func (m *wasm) zero(dst vector) {
	m.line("%s; Set %s", m.either("F64Const $0.0", "V128Const $0, $0"), m.register(dst))
}

func (m *wasm) load(dst vector, src address) {
	m.line("%s; %s $%d; Set %s", pointer(src), m.either("F64Load", "V128Load"), src.offset, m.register(dst))
}

// store gives V128Store two operands, for the assembler takes the offset from the second.
func (m *wasm) store(dst address, src vector) {
	m.line("%s; Get %s; %s $%d", pointer(dst), m.register(src), m.either("F64Store", "V128Store $0,"), dst.offset)
}

func (m *wasm) broadcast(dst vector, load string) {
	m.line("%s; %sSet %s", load, m.either("", "F64x2Splat; "), m.register(dst))
}

func (m *wasm) splat(dst vector, src address) {
	m.broadcast(dst, fmt.Sprintf("%s; F64Load $%d", pointer(src), src.offset))
}

func (m *wasm) splatParameter(dst vector, name string) { m.broadcast(dst, "F64Load "+m.slot(name)) }
func (m *wasm) prefetch(address)                       {}
func (m *wasm) sum(dst, a, b vector)                   { m.arithmetic("Add", dst, a, b) }
func (m *wasm) multiply(dst, a, b vector)              { m.arithmetic("Mul", dst, a, b) }
func (m *wasm) multiplyAdd(dst, a, b, c vector)        { m.accumulate("Add", dst, a, b, c) }
func (m *wasm) multiplySubtract(dst, a, b, c vector)   { m.accumulate("Sub", dst, a, b, c) }

func (m *wasm) arithmetic(name string, dst, a, b vector) {
	m.line("Get %s; Get %s; %s; Set %s", m.register(a), m.register(b), m.operation(name), m.register(dst))
}

// accumulate rounds twice: the fused instruction is relaxed SIMD, which not every browser loads.
func (m *wasm) accumulate(name string, dst, a, b, c vector) {
	m.line("Get %s; Get %s; Get %s; %s; %s; Set %s",
		m.register(c), m.register(a), m.register(b), m.operation("Mul"), m.operation(name), m.register(dst))
}
