package main

import "golang.org/x/sys/unix"

// installedMemory returns the bytes that the machine has.
func installedMemory() int64 {
	if bytes, err := unix.SysctlUint64("hw.memsize"); err == nil {
		return int64(bytes)
	}
	return assumedMemory
}
