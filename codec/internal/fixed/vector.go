//go:build (amd64 || arm64) && !purego

package fixed

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// vector says whether the assembly runs.
var vector = cpu.X86.HasAVX2 || runtime.GOARCH == "arm64"

//go:noescape
func dotVector(x, y *int64, n int) int64

//go:noescape
func filterVector(dst, base, x, taps *int64, n, tapCount int, weight, shift, limit int64)

//go:noescape
func recurseVector(y, x *int64, a *[Order + 4]int64, n int) bool
