package main

import (
	"fmt"
	"path/filepath"

	"corral/internal/cmd/bench/measure"
)

func needPeers() error {
	for _, peer := range measure.Peers {
		if peer.Version() == "" {
			return skip(peer.Name + " is not installed")
		}
	}
	return nil
}

func needWallTime() error {
	if measure.CPUTime {
		return skip("it measures wall time, so it cannot go with -cpu")
	}
	return nil
}

// peerSolves has a run for each of measure.Peers.
type peerSolves []measure.SDPSolve

func (b *bench) solveByPeers(file string, patience float64) (all peerSolves, err error) {
	for _, peer := range measure.Peers {
		solve, err := peer.Solve(b.ctx, file, patience)
		if err != nil {
			return nil, err
		}
		all = append(all, solve)
	}
	return all, nil
}

// faster takes no heed of whether the answer is right.
func (all peerSolves) faster() measure.SDPSolve {
	if all[1].Seconds < all[0].Seconds {
		return all[1]
	}
	return all[0]
}

func withThreads(peer measure.Peer, solve measure.SDPSolve) string {
	if solve.Threads == 1 {
		return peer.Name + ", 1 thread"
	}
	return fmt.Sprintf("%s, %d threads", peer.Name, solve.Threads)
}

// export returns the path of a case's SDPA file, which holds until the next export.
func (b *bench) export(c measure.Case) (string, error) {
	path := filepath.Join(b.scratch, "export.dat-s")
	return path, c.Export(b.ctx, path)
}
