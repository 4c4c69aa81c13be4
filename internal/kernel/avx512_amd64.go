//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// avx512 says whether the two hottest kernels take registers of 512 bits. The processors that
// slow their clocks for those lack VBMI2.
var avx512 = vector && cpu.X86.HasAVX512F && cpu.X86.HasAVX512VBMI2

// The length of dst is a multiple of 16.
//
//go:noescape
func combineAVX512(dst, weights, table []float32, stride int)

// The rows have wideBlock values.
//
//go:noescape
func covarianceAVX512(reversed, dst *float32, n int)
