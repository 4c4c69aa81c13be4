//go:build !amd64 || purego

package kernel

const avx512 = false

func combineAVX512(_, _, _ []float32, _ int) { panic("no assembly") }
func covarianceAVX512(_, _ *float32, _ int)  { panic("no assembly") }
