package sdp

import (
	"cmp"
	"slices"

	"corral/sdp/internal/dense"
)

// A worker is the scratch memory of one thread.
type worker struct {
	dense.Workspace
	squares [3][]float64
	scratch []float64
}

// square returns the k-th scratch matrix, with the given size and any content.
func (w *worker) square(k, size int) dense.Matrix {
	return dense.Over(w.squares[k][:size*size], size, size)
}

// A task holds the operands of a blockTask.
type task struct {
	x, y, z []float64
	a, b    float64
	pull    pull
	skip    *block
}

// A blockTask works on one block, and writes only to that block's parts.
type blockTask func(*block, *worker, *task)

// A crew runs work on all threads. Which thread does what never changes a result.
type crew struct {
	team    *dense.Team
	workers []*worker
	// A block that outweighs the others gets all threads inside its kernels.
	heavy, light []*block
	batches      []int // where each batch of light blocks starts

	work     blockTask
	operands task
	runBatch func(batch, thread int)
}

// Work below these sizes, in size³, is not worth handing to another thread.
const (
	heavyBlock = 100 * 100 * 100
	blockBatch = 24 * 24 * 24
)

func newCrew(threads int, l *layout) *crew {
	c := &crew{team: dense.NewTeam(threads), batches: []int{0}}
	for range c.team.Size() {
		w := &worker{}
		for k := range w.squares {
			w.squares[k] = make([]float64, l.largestSize*l.largestSize)
		}
		c.workers = append(c.workers, w)
	}
	bySize := slices.Clone(l.blocks)
	slices.SortStableFunc(bySize, func(a, b *block) int { return cmp.Compare(b.size, a.size) })
	rest := 0.0
	for _, b := range bySize {
		rest += cube(b.size)
	}
	batch := 0.0
	for _, b := range bySize {
		if weight := cube(b.size); weight >= heavyBlock && weight*float64(len(c.workers)) > rest {
			c.heavy, rest = append(c.heavy, b), rest-weight
			continue
		}
		c.light = append(c.light, b)
		if batch += cube(b.size + 4); batch >= blockBatch || b == bySize[len(bySize)-1] {
			c.batches, batch = append(c.batches, len(c.light)), 0
		}
	}
	c.runBatch = func(batch, thread int) {
		for _, b := range c.light[c.batches[batch]:c.batches[batch+1]] {
			c.work(b, c.workers[thread], &c.operands)
		}
	}
	return c
}

func cube(n int) float64 { return float64(n) * float64(n) * float64(n) }

// eachBlock runs work on every block.
func (c *crew) eachBlock(work blockTask, operands task) {
	c.work, c.operands = work, operands
	for _, b := range c.heavy {
		work(b, c.together(), &c.operands)
	}
	c.run(len(c.batches)-1, c.runBatch)
}

// run hands tasks out to workers whose kernels use one thread each.
func (c *crew) run(tasks int, work func(task, thread int)) {
	c.workers[0].Team = nil
	if tasks == 1 {
		work(0, 0)
		return
	}
	c.team.Run(tasks, work)
}

// together returns a worker whose kernels use all threads, until the next run.
func (c *crew) together() *worker {
	c.workers[0].Team = c.team
	return c.workers[0]
}

// reserve makes sure that each worker's scratch holds n numbers.
func (c *crew) reserve(n int) {
	for _, w := range c.workers {
		if len(w.scratch) < n {
			w.scratch = make([]float64, n)
		}
	}
}
