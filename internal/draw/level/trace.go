// Package level finds the boundary of {g ≥ 0} from samples of g on a grid:
// loops in the plane, and a closed mesh in space.
package level

// A Crossing is an edge of a grid from a node inside a set to one outside it.
// Out equals In where the set reaches the border of the grid.
type Crossing struct{ In, Out int }

// Trace returns the loops around the nodes whose value is at least threshold.
// Node (i, j) is values[j·nx + i]. Nodes that touch at a corner are joined,
// so that a thin diagonal strip stays in one piece.
func Trace(values []float64, nx int, threshold float64) [][]Crossing {
	ny := len(values) / nx
	onGrid := func(i, j int) bool { return uint(i) < uint(nx) && uint(j) < uint(ny) }
	inside := func(i, j int) bool { return onGrid(i, j) && values[j*nx+i] >= threshold }
	traced := make([]bool, len(values)) // whether the edge to the left of a node is

	walk := func(i, j int) (loop []Crossing) {
		dx, dy := -1, 0 // towards the outside
		for dx != -1 || !traced[j*nx+i] {
			c := Crossing{j*nx + i, j*nx + i}
			if dx == -1 {
				traced[c.In] = true
			}
			if onGrid(i+dx, j+dy) {
				c.Out += dy*nx + dx
			}
			loop = append(loop, c)
			switch tx, ty := -dy, dx; {
			case inside(i+tx+dx, j+ty+dy):
				i, j, dx, dy = i+tx+dx, j+ty+dy, -tx, -ty
			case inside(i+tx, j+ty):
				i, j = i+tx, j+ty
			default:
				dx, dy = tx, ty
			}
		}
		return loop
	}

	var loops [][]Crossing
	for j := range ny {
		wasInside := false
		for i, value := range values[j*nx : (j+1)*nx] {
			isInside := value >= threshold
			if isInside && !wasInside && !traced[j*nx+i] {
				loops = append(loops, walk(i, j))
			}
			wasInside = isInside
		}
	}
	return loops
}
