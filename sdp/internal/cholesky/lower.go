package cholesky

import "corral/sdp/internal/dense"

// CopyLowerTo writes out the lower triangle, with its rows and columns in the order of Position.
func (m *Matrix) CopyLowerTo(l dense.Matrix) {
	l.Zero()
	for k := range m.nodes {
		n := &m.nodes[k]
		for i, position := range n.rows {
			copy(l.Row(int(position))[n.first:], m.block(n).Row(i)[:min(i+1, n.width)])
		}
	}
}
