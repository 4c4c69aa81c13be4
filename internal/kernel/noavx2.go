//go:build !amd64 || purego

package kernel

// vector says whether the assembly runs. It is false here, so the compiler drops
// every call of the functions below.
const vector = false

func dotAVX2(_, _ []float32) float32                            { panic("no assembly") }
func addScaledAVX2(_, _, _ []float32, _ float32)                { panic("no assembly") }
func combineAVX2(_, _, _ []float32, _ int)                      { panic("no assembly") }
func argMaxAVX2(_ []float32) int                                { panic("no assembly") }
func scoreAVX2(_ []float32, _, _, _, _ *float32, _ float32) int { panic("no assembly") }
func normalizeAVX2(_, _, _ []float32)                           { panic("no assembly") }
func multiplyAVX2(_, _, _ []float32)                            { panic("no assembly") }
func covarianceAVX2(_ []float32, _ *float32, _ int)             { panic("no assembly") }
