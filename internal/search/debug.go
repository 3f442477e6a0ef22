package search

import (
	"fmt"
	"os"
	"strconv"
)

func debug(a ...any) {
	if os.Getenv("DEBUG") != "" {
		for i, x := range a {
			if p, ok := x.(*float64); ok && p != nil {
				x = *p
			}
			if f, ok := x.(float64); ok {
				a[i] = fmt.Sprintf("%.5g", f)
			}
		}
		fmt.Fprintln(os.Stderr, a...)
	}
}

func tune(name string, value float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return x
	}
	return value
}
