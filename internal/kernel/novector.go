//go:build !(amd64 || arm64) || purego

package kernel

// vector says whether the assembly runs. It is false here, so the compiler drops
// every call of the functions below.
const vector = false

func dotVector(_, _ []float32) float32                            { panic("no assembly") }
func addScaledVector(_, _, _ []float32, _ float32)                { panic("no assembly") }
func combineVector(_, _, _ []float32, _ int)                      { panic("no assembly") }
func correlateVector(_, _, _ []float32)                           { panic("no assembly") }
func argMaxVector(_ []float32) int                                { panic("no assembly") }
func scoreVector(_ []float32, _, _, _, _ *float32, _ float32) int { panic("no assembly") }
func normalizeVector(_, _, _ []float32)                           { panic("no assembly") }
func multiplyVector(_, _, _ []float32)                            { panic("no assembly") }
func covarianceVector(_ []float32, _ *float32, _ int)             { panic("no assembly") }
func rescoreVector(*Partial, *SlotBlock, int, *float32, *float32, float32) Offer {
	panic("no assembly")
}
func leastAboveVector(*Offer, int, Offer) Offer { panic("no assembly") }
