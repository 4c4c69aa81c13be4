//go:build !purego

package kernel

import "testing"

// Where AVX-512 runs, the other tests do not reach all of the AVX2 loops.
func TestWithoutAVX512(t *testing.T) {
	if !avx512 {
		t.Skip("the other tests have run without it")
	}
	avx512 = false
	defer func() { avx512 = true }()
	TestKernelsMatchTheirTwins(t)
	TestResponseIsItsMatrix(t)
}
