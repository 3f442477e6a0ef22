//go:build !darwin

package main

func installedMemory() int64 { return assumedMemory }
