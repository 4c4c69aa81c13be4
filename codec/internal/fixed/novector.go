//go:build !(amd64 || arm64) || purego

package fixed

// vector is false here, so the compiler drops every call of the functions below.
const vector = false

func dotVector(_, _ *int64, _ int) int64                         { panic("no assembly") }
func filterVector(_, _, _, _ *int64, _, _ int, _, _, _ int64)    { panic("no assembly") }
func recurseVector(_, _ *int64, _ *[Order + 4]int64, _ int) bool { panic("no assembly") }
