//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// vector says whether the assembly runs.
var vector = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// The length of each function's first slice is a multiple of Lanes.

//go:noescape
func dotAVX2(x, y []float32) float32

//go:noescape
func addScaledAVX2(dst, x, y []float32, gain float32)

//go:noescape
func combineAVX2(dst, weights, table []float32, stride int)

//go:noescape
func argMaxAVX2(x []float32) int

//go:noescape
func scoreAVX2(dst []float32, scores, x, y, cost *float32, gain float32) int

//go:noescape
func normalizeAVX2(dst, corr, energy []float32)

//go:noescape
func multiplyAVX2(dst, x, y []float32)

//go:noescape
func covarianceAVX2(reversed []float32, dst *float32, n int)
