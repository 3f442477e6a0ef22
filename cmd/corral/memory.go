package main

import (
	"errors"
	"io/fs"
	"path"
	"strconv"
	"strings"
)

const (
	// assumedMemory stands in where the system does not say what is free.
	assumedMemory = 16 << 30
	// leastMemoryLimit keeps the collector from running without pause on a machine that is briefly full.
	leastMemoryLimit = 256 << 20
)

// availableMemory returns the bytes that Linux says are free, within the limits of this process's control groups.
// Elsewhere it returns what is installed.
func availableMemory(root fs.FS) int64 {
	free := installedMemory()
	if kilobytes, ok := numberIn(root, "proc/meminfo", "MemAvailable:"); ok {
		free = kilobytes << 10
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		switch {
		case len(fields) < 3:
		case fields[1] == "":
			free = min(free, cgroupV2.room(root, fields[2], free))
		case strings.Contains(fields[1], "memory"):
			free = min(free, cgroupV1.room(root, fields[2], free))
		}
	}
	return max(free, 1) // 0 would mean no limit
}

// A cgroupLayout names the files in which one version of control groups states its memory.
type cgroupLayout struct{ mount, limit, used string }

var (
	cgroupV1 = cgroupLayout{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"}
	cgroupV2 = cgroupLayout{"sys/fs/cgroup", "memory.max", "anon"}
)

// room returns the least of free and what is left in a group and in each of its ancestors.
// Cached files do not count as used, since the kernel gives them up.
func (layout cgroupLayout) room(root fs.FS, group string, free int64) int64 {
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		folder := path.Join(layout.mount, group)
		if limit, ok := numberIn(root, path.Join(folder, layout.limit), ""); ok {
			used, _ := numberIn(root, path.Join(folder, "memory.stat"), layout.used+" ")
			free = min(free, limit-used)
		}
		if group == "/" {
			return free
		}
	}
}

// numberIn returns the number that follows a prefix at the start of a line of a file.
func numberIn(root fs.FS, name, prefix string) (int64, bool) {
	text, _ := fs.ReadFile(root, name)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			number, err := strconv.ParseInt(word, 10, 64)
			return number, err == nil
		}
	}
	return 0, false
}

// A byteSize is a flag such as 500M or 1.5GB.
type byteSize int64

func (size *byteSize) String() string { return strconv.FormatInt(int64(*size), 10) }

func (size *byteSize) Set(text string) error {
	const most = 1e18
	text = strings.TrimSuffix(strings.ToUpper(text), "B")
	number := strings.TrimRight(text, "KMGT")
	unit := map[string]float64{"": 1, "K": 1e3, "M": 1e6, "G": 1e9, "T": 1e12}[text[len(number):]]
	count, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(count*unit >= 1) {
		return errors.New("give a size such as 500M or 8G")
	}
	*size = byteSize(min(count*unit, most))
	return nil
}
