package main

import (
	"bufio"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"corral/engine"
	"corral/internal/result"
)

// mostProblemBytes is far past what the parser takes, so that it refuses a longer text in its own words.
const mostProblemBytes = 32 << 20

var startOfResult = regexp.MustCompile(`^\s*\{\s*"format"`)

func displayName(path string) string {
	if path == "-" {
		return "<stdin>"
	}
	return path
}

// open opens a file, or standard input for "-".
func (c *console) open(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(c.in), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	return file, nil
}

// readAll returns the first so many bytes of a file.
func (c *console) readAll(path string, most int64) ([]byte, error) {
	file, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, most))
	return data, fileError("read", path, err)
}

// readProblem returns the bytes of a problem file.
func (c *console) readProblem(path string) ([]byte, error) {
	text, err := c.readAll(path, mostProblemBytes)
	if err == nil && startOfResult.Match(text) {
		return nil, fmt.Errorf(`%s is a saved result, and not a problem: `+
			`"corral check" proves it again, and prints its problem`, displayName(path))
	}
	return text, err
}

// readResult reads a result file, without checking it.
func (c *console) readResult(path string) (*result.Result, error) {
	file, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	r, err := result.Read(file)
	return r, fileError("read", path, err)
}

// fileError names the file once, and leaves out the system call. It is nil for a nil err.
func fileError(verb, path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot %s %s: %w", verb, displayName(path), err)
}

// problemFlags declares the flags of every command whose FILE is a problem.
func problemFlags(flags *flag.FlagSet) *engine.Options {
	options := &engine.Options{}
	flags.Var((*list)(&options.Set), "set", "change a key or a parameter, as `key=value`; may be repeated")
	return options
}

// solverFlags declares the flags of every command that solves.
func solverFlags(flags *flag.FlagSet, options *engine.Options) {
	options.Memory = availableMemory(os.DirFS("/"))
	flags.IntVar(&options.Threads, "threads", 0, "use `N` threads (default: all cores)")
	flags.Var((*byteSize)(&options.Memory), "memory",
		"refuse a problem that needs more than `SIZE`, such as 8G (default: what is free)")
}

// checkWritable fails where writeFile would, so that a long solve is not lost to a mistyped path.
func (c *console) checkWritable(path string, inputs ...string) error {
	target, err := os.Stat(path)
	if err == nil {
		isTarget := func(input string) bool {
			source, err := os.Stat(input)
			if file, isFile := c.in.(*os.File); input == "-" && isFile {
				source, err = file.Stat()
			}
			return err == nil && os.SameFile(source, target)
		}
		switch {
		case target.IsDir():
			return fmt.Errorf("cannot write %s: it is a folder", path)
		case !target.Mode().IsRegular():
			return nil
		case slices.ContainsFunc(inputs, isTarget):
			return fmt.Errorf("cannot write %s: it is an input of this command", path)
		}
	}
	draft, err := createBeside(destination(path))
	if err != nil {
		return fileError("write", path, err)
	}
	draft.Close()
	return os.Remove(draft.Name())
}

// isSameFile reports whether two paths name one file, which need not exist yet.
func isSameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	if firstErr == nil && secondErr == nil {
		return os.SameFile(first, second)
	}
	a, b = destination(a), destination(b)
	first, firstErr = os.Stat(filepath.Dir(a))
	second, secondErr = os.Stat(filepath.Dir(b))
	// Some file systems ignore case.
	return firstErr == nil && secondErr == nil && os.SameFile(first, second) &&
		strings.EqualFold(filepath.Base(a), filepath.Base(b))
}

// destination follows symbolic links, also to a file that does not exist yet.
func destination(path string) string {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(cmp.Or(folder, ".")); err == nil {
			folder, path = resolved, filepath.Join(resolved, name)
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target
		}
	}
	return path
}

func createBeside(path string) (*os.File, error) {
	return os.CreateTemp(filepath.Dir(path), ".corral-*")
}

// writeFile replaces a file in one step, so that it holds either what it held or all that write wrote.
func writeFile(path string, write func(io.Writer) error) error {
	mode, target := fs.FileMode(0o644), destination(path)
	if old, err := os.Stat(path); err == nil {
		if !old.Mode().IsRegular() {
			return fileError("write", path, writeInPlace(path, write))
		}
		mode = old.Mode().Perm()
	}
	draft, err := createBeside(target)
	if err != nil {
		return fileError("write", path, err)
	}
	defer os.Remove(draft.Name())
	err = cmp.Or(writeBuffered(draft, write), draft.Chmod(mode), draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), target)
	}
	return fileError("write", path, err)
}

// writeInPlace serves pipes and devices, which must not be replaced.
func writeInPlace(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return cmp.Or(writeBuffered(file, write), file.Close())
}

func writeBuffered(w io.Writer, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(w)
	return cmp.Or(write(buffer), buffer.Flush())
}
