package dense

// A large product is cut so that a block of b stays in the second cache, while bands of a pass by.
const (
	blockDepth = 256
	blockRows  = 960
	bandHeight = 48
	blockCols  = 288
	// blockUnit is a multiple of every kernel's tile, in both directions.
	blockUnit = 24
	// directEntries is the size up to which a factor is read where it lies.
	directEntries = 128 * 128
)

// Multiply sets c to alpha op(a) op(b) + beta c. If beta is 0, the content of c is ignored.
// c must not overlap a or b.
func (w *Workspace) Multiply(c Matrix, alpha float64, a Matrix, opA Op, b Matrix, opB Op, beta float64) {
	w.multiply(&c, alpha, &a, opA, &b, opB, beta, false)
}

// MultiplyLower is Multiply at half the cost, for it leaves the entries above the diagonal of c undefined.
func (w *Workspace) MultiplyLower(c Matrix, alpha float64, a Matrix, opA Op, b Matrix, opB Op, beta float64) {
	w.multiply(&c, alpha, &a, opA, &b, opB, beta, true)
}

// shape returns the size of op(m), and the distances between its rows and between its columns.
func (m *Matrix) shape(op Op) (rows, cols, rowStep, colStep int) {
	if op == Transposed {
		return m.Cols, m.Rows, 1, m.Stride
	}
	return m.Rows, m.Cols, m.Stride, 1
}

func (w *Workspace) multiply(c *Matrix, alpha float64, a *Matrix, opA Op, b *Matrix, opB Op, beta float64, lower bool) {
	rows, depth, aRow, aStep := a.shape(opA)
	bRows, cols, _, _ := b.shape(opB)
	mustFit(rows == c.Rows && cols == c.Cols && depth == bRows)
	if rows == 0 || cols == 0 {
		return
	}
	if depth == 0 {
		c.scale(beta)
		return
	}
	left, right, out := a.first(), b.first(), c.first()
	if rows*depth > directEntries || cols*depth > directEntries || rows*cols > 2*directEntries {
		w.product = productJob{c: *c, a: *a, b: *b, opA: opA, opB: opB, alpha: alpha, beta: beta, depth: depth, lower: lower}
		w.multiplyBlocks()
		return
	}
	if opB == Transposed {
		plain := w.own().right.matrix(depth, cols)
		transpose(cols, depth, right, b.Stride, &plain.Data[0], plain.Stride)
		b, right = &plain, &plain.Data[0]
	}
	if !lower || cols <= 2*lineEntries {
		product(rows, cols, depth, left, aRow, aStep, right, b.Stride, out, c.Stride, alpha, beta)
		return
	}
	for j := 0; j < min(rows, cols); j += stripCols {
		product(
			rows-j,
			min(stripCols, cols-j),
			depth,
			&a.Data[j*aRow],
			aRow,
			aStep,
			&b.Data[j],
			b.Stride,
			c.at(j, j),
			c.Stride,
			alpha,
			beta,
		)
	}
}

func (m *Matrix) scale(factor float64) {
	if factor == 0 {
		m.Zero()
		return
	}
	for i := range m.Rows {
		Scale(factor, m.Row(i))
	}
}

// A productJob has a task for each block of c. The kernels give an entry the
// same roundings in any block, so the blocks may depend on the team's size.
type productJob struct {
	c, a, b              Matrix
	opA, opB             Op
	alpha, beta          float64
	lower                bool
	depth, height, width int
}

func (w *Workspace) multiplyBlocks() {
	p := &w.product
	rows, cols := p.c.Rows, p.c.Cols
	workers := w.workers(2 * float64(rows) * float64(cols) * float64(p.depth))
	p.height, p.width = evenPart(rows, blockRows, blockUnit), evenPart(cols, blockCols, blockUnit)
	tasks := func() int { return ceilDiv(rows, p.height) * ceilDiv(cols, p.width) }
	for workers > 1 && tasks() < 4*workers && max(p.height, p.width) > 2*blockUnit {
		if 2*p.width >= p.height && p.width > 2*blockUnit {
			p.width = evenPart(p.width, p.width-1, blockUnit)
		} else {
			p.height = evenPart(p.height, p.height-1, blockUnit)
		}
	}
	w.share(p, tasks(), workers)
}

func (p *productJob) do(task int, s *scratch) {
	down := ceilDiv(p.c.Rows, p.height)
	top, left := task%down*p.height, task/down*p.width
	bottom, right := min(top+p.height, p.c.Rows), min(left+p.width, p.c.Cols)
	if p.lower {
		top, right = max(top, left), min(right, bottom)
	}
	if top >= bottom || left >= right {
		return
	}
	part, beta := evenPart(p.depth, blockDepth, 1), p.beta
	for k := 0; k < p.depth; k += part {
		depth := min(part, p.depth-k)
		strips := p.rightBlock(s, k, left, depth, right-left)
		for i := top; i < bottom; i += bandHeight {
			rows, end := min(bandHeight, bottom-i), right
			if p.lower {
				end = min(right, i+rows)
			}
			a := p.leftBlock(s, i, k, rows, depth)
			for j := left; j < end; j += stripCols {
				skip := 0
				if p.lower {
					skip = max(0, j-i)
				}
				product(rows-skip, min(stripCols, end-j), depth, a.at(skip, 0), a.Stride, 1,
					&strips[(j-left)*depth], stripCols, p.c.at(i+skip, j), p.c.Stride, p.alpha, beta)
			}
		}
		beta = 1
	}
}

// rightBlock returns a part of op(b), as one strip after another.
func (p *productJob) rightBlock(s *scratch, k, j, depth, cols int) []float64 {
	strips := s.right.take(depth * (cols + stripCols))
	if p.opB == Transposed {
		for at := 0; at < cols; at += stripCols {
			transpose(min(stripCols, cols-at), depth, p.b.at(j+at, k), p.b.Stride, &strips[at*depth], stripCols)
		}
		return strips
	}
	// A few rows at a time, so that the processor sees them read in order.
	for row := 0; row < depth; row += lineEntries {
		for at := 0; at < cols; at += stripCols {
			copyRows(
				min(lineEntries, depth-row),
				min(stripCols, cols-at),
				p.b.at(k+row, j+at),
				p.b.Stride,
				&strips[at*depth+row*stripCols],
				stripCols,
			)
		}
	}
	return strips
}

// leftBlock returns a part of op(a), stored by rows.
func (p *productJob) leftBlock(s *scratch, i, k, rows, depth int) Matrix {
	if p.opA == Plain {
		return p.a.View(i, k, rows, depth)
	}
	block := s.left.matrix(rows, depth)
	block.TransposeFrom(p.a.View(k, i, depth, rows))
	return block
}
