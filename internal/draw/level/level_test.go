package level

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type formula func(x, y, z float64) float64

func (f formula) At(a Point) float64 { return f(a[0], a[1], a[2]) }

func (f formula) Sample(lines Lines) (values []float64) {
	for _, z := range lines[2] {
		for _, y := range lines[1] {
			for _, x := range lines[0] {
				values = append(values, f(x, y, z))
			}
		}
	}
	return values
}

// cube returns a grid over [−1, 1] in so many dimensions.
func cube(dimensions, cells int) Lines {
	lines := Lines{{0}, {0}, {0}}
	for axis := range dimensions {
		lines[axis] = nil
		for i := range cells + 1 {
			lines[axis] = append(lines[axis], float64(2*i-cells)/float64(cells))
		}
	}
	return lines
}

func ball(radius float64) formula {
	return func(x, y, z float64) float64 { return radius*radius - x*x - y*y - z*z }
}

func area(loops [][]Point) (sum float64) {
	for _, loop := range loops {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			sum += (a[0]*b[1] - a[1]*b[0]) / 2
		}
	}
	return sum
}

func volume(m Mesh) (sum float64) {
	for _, t := range m.Triangles {
		a, b, c := m.Points[t[0]], m.Points[t[1]], m.Points[t[2]]
		sum += (a[0]*(b[1]*c[2]-b[2]*c[1]) + a[1]*(b[2]*c[0]-b[0]*c[2]) + a[2]*(b[0]*c[1]-b[1]*c[0])) / 6
	}
	return sum
}

func TestAreas(t *testing.T) {
	for _, c := range []struct {
		name            string
		parts           []Function
		loops           int
		area, tolerance float64
	}{
		{"disc", []Function{ball(0.8)}, 1, math.Pi * 0.64, 1e-3},
		{"ring", []Function{ball(0.8), formula(func(x, y, _ float64) float64 { return x*x + y*y - 0.25 })}, 2,
			math.Pi * 0.39, 1e-3},
		{"the whole box", []Function{formula(func(x, _, _ float64) float64 { return 1 - x*x - 1e-15 })}, 1, 4, 1e-12},
		{"nothing", []Function{formula(func(x, y, _ float64) float64 { return -1e-9 - (x-0.013)*(x-0.013) - y*y })}, 0,
			0, 0},
		{"a triangle keeps its corners", []Function{
			formula(func(x, _, _ float64) float64 { return x + 0.51 }),
			formula(func(_, y, _ float64) float64 { return y + 0.52 }),
			formula(func(x, y, _ float64) float64 { return 0.17 - x - y }),
		}, 1, 0.72, 1e-9},
		{"a strip between the nodes", []Function{formula(func(x, y,
			_ float64) float64 {
			return 1e-8 - math.Pow(y-0.37*x-0.003, 2)
		})}, 1, 4e-4, 3e-4},
		{"a strip between two functions", []Function{
			formula(func(x, y, _ float64) float64 { return y - 0.3*x*x - 0.003 }),
			formula(func(x, y, _ float64) float64 { return 5 * (0.3*x*x + 0.00301 - y) }),
		}, 1, 2e-5, 1e-3},
		{"a speck between the nodes", []Function{formula(func(x, y, _ float64) float64 {
			return 1e-10 - math.Pow(x-0.313, 2) - math.Pow(y+0.207, 2) - (x-0.313)*(y+0.207)
		})}, 1, 0, 1e-8},
	} {
		loops := NewGrid(cube(2, 64), c.parts, nil).Loops()
		if got := math.Abs(area(loops)); len(loops) != c.loops || math.Abs(got-c.area) > c.tolerance {
			t.Errorf("%s: %d loops of area %v, want %d of %v", c.name, len(loops), got, c.loops, c.area)
		}
	}
}

func TestAWitnessRevealsASpike(t *testing.T) {
	spike := formula(func(x, y, _ float64) float64 { return 2*math.Exp(-1e8*(math.Pow(x-0.313, 2)+y*y)) - 1 })
	if loops := NewGrid(cube(2, 16), []Function{spike}, nil).Loops(); len(loops) != 0 {
		t.Fatal("the grid sees the spike by itself")
	}
	if loops := NewGrid(cube(2, 16), []Function{spike}, []Point{{0.313, 0}, {7, 7}}).Loops(); len(loops) != 1 {
		t.Errorf("got %d loops", len(loops))
	}
}

func TestTraceCrossesEveryEdgeOnce(t *testing.T) {
	const nx, ny = 13, 9
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, nx*ny)
	for range 50 {
		for i := range values {
			values[i] = random.NormFloat64()
		}
		counts := map[Crossing]int{}
		for _, c := range slices.Concat(Trace(values, nx, 0)...) {
			counts[c]++
		}
		for a := range values {
			for _, b := range []int{a + 1, a + nx} {
				if b < len(values) && (b == a+nx || b%nx > 0) {
					if got, crosses := counts[Crossing{a, b}]+counts[Crossing{b, a}],
						values[a]*values[b] < 0; (got == 1) != crosses || got > 1 {
						t.Fatalf("edge %d–%d is crossed %d times", a, b, got)
					}
				}
			}
		}
	}
}

func TestVolumes(t *testing.T) {
	const capHeight = 0.2
	for _, c := range []struct {
		name              string
		g                 formula
		volume, tolerance float64
	}{
		{"ball", ball(0.8), 4 * math.Pi / 3 * 0.512, 0.02},
		{"ball cut by the box", ball(1.2), 4*math.Pi/3*1.728 - 2*math.Pi*capHeight*capHeight*(3.6-capHeight), 0.03},
		{"box", ball(2), 8, 1e-9},
	} {
		m := NewGrid(cube(3, 24), []Function{c.g}, nil).Mesh()
		if got := volume(m); math.Abs(got-c.volume) > c.tolerance {
			t.Errorf("%s: volume %v, want %v", c.name, got, c.volume)
		}
		for k, a := range m.Points {
			if n := m.Normals[k]; a[0]*n[0]+a[1]*n[1]+a[2]*n[2] < 0.79 {
				t.Fatalf("%s: the normal at %v is %v", c.name, a, n)
			}
		}
	}
}

func TestALensHasASharpEdge(t *testing.T) {
	side := func(sign float64) formula {
		return func(x, y, z float64) float64 { return ball(0.7)(x-0.3*sign, y-0.4*sign, z) }
	}
	m, length := NewGrid(cube(3, 24), []Function{side(1), side(-1)}, nil).Mesh(), 0.0
	for _, ends := range m.Creases {
		step := Point{ends[0][0] - ends[1][0], ends[0][1] - ends[1][1], ends[0][2] - ends[1][2]}
		if length += math.Sqrt(step.dot(step)); math.Abs(ends[0].dot(ends[0])-0.24) > 1e-6 {
			t.Fatalf("%v is not on the edge", ends[0])
		}
	}
	if want := 2 * math.Pi * math.Sqrt(0.24); length < 0.99*want {
		t.Errorf("the edge is %v long, want %v", length, want)
	}
}

func TestAPancakeReachesItsRim(t *testing.T) {
	pancake := formula(func(x, y, z float64) float64 { return 0.64 - x*x - y*y - math.Pow(40*(z-0.2*x), 2) })
	m, shadow := NewGrid(cube(3, 20), []Function{pancake}, nil).Mesh(), 0.0
	for _, k := range m.Triangles {
		shadow += max(area([][]Point{{m.Points[k[0]], m.Points[k[1]], m.Points[k[2]]}}), 0)
	}
	if want := math.Pi * 0.64; shadow < 0.99*want {
		t.Errorf("it covers %v of %v", shadow, want)
	}
}

func TestAWrinkledMeshIsClosed(t *testing.T) {
	wrinkled := formula(func(x, y, z float64) float64 {
		return math.Sin(17*x+y)*math.Sin(23*y+z)*math.Sin(19*z+1) - 0.1
	})
	m := NewGrid(cube(3, 10), []Function{wrinkled}, nil).Mesh()
	balance := map[[2]Point]int{}
	for _, triangle := range m.Triangles {
		for i, k := range triangle {
			a, b := m.Points[k], m.Points[triangle[(i+1)%3]]
			balance[[2]Point{a, b}]++
			balance[[2]Point{b, a}]--
		}
	}
	for edge, count := range balance {
		if count != 0 {
			t.Fatalf("the edge %v has a face on one side only", edge)
		}
	}
	if len(m.Triangles) < 1000 {
		t.Errorf("only %d triangles", len(m.Triangles))
	}
}

func TestAThinSheetIsFound(t *testing.T) {
	sheet := formula(func(x, y, z float64) float64 { return 1e-8 - math.Pow(z-0.2*x-0.3*y-0.011, 2) })
	m := NewGrid(cube(3, 16), []Function{sheet}, nil).Mesh()
	shadow := 0.0 // of the upper side, on the floor
	for _, k := range m.Triangles {
		shadow += max(area([][]Point{{m.Points[k[0]], m.Points[k[1]], m.Points[k[2]]}}), 0)
	}
	if shadow < 3.6 {
		t.Errorf("the sheet covers %v of 4", shadow)
	}
}

func TestWhereKeepsHalf(t *testing.T) {
	right := func(a Point) float64 { return a[0] - 1e-9 }
	sphere := NewGrid(cube(3, 17), []Function{ball(0.8)}, nil).Mesh()
	if got, want := volume(sphere.Where(right)), volume(sphere)/2; math.Abs(got-want) > 1e-3 {
		t.Errorf("half of the sphere spans %v, want %v", got, want)
	}
	length := 0.0
	for _, piece := range Where(NewGrid(cube(2, 65), []Function{ball(0.8)}, nil).Loops(), right) {
		for i := 1; i < len(piece); i++ {
			length += math.Hypot(piece[i][0]-piece[i-1][0], piece[i][1]-piece[i-1][1])
		}
	}
	if math.Abs(length-0.8*math.Pi) > 1e-3 {
		t.Errorf("half of the circle is %v long", length)
	}
}
