//go:build (amd64 || arm64) && !purego

package kernel

import (
	"runtime"

	"golang.org/x/sys/cpu"
)

// vector says whether the assembly runs.
var vector = cpu.X86.HasAVX2 && cpu.X86.HasFMA || runtime.GOARCH == "arm64"

// The length of each function's first slice is a multiple of Lanes.

//go:noescape
func dotVector(x, y []float32) float32

//go:noescape
func addScaledVector(dst, x, y []float32, gain float32)

//go:noescape
func combineVector(dst, weights, table []float32, stride int)

//go:noescape
func correlateVector(dst, x, y []float32)

//go:noescape
func argMaxVector(x []float32) int

//go:noescape
func scoreVector(dst []float32, scores, x, y, cost *float32, gain float32) int

//go:noescape
func normalizeVector(dst, corr, energy []float32)

//go:noescape
func multiplyVector(dst, x, y []float32)

//go:noescape
func covarianceVector(reversed []float32, dst *float32, n int)

//go:noescape
func rescoreVector(p *Partial, blocks *SlotBlock, count int, cross, row *float32, gain float32) Offer

//go:noescape
func leastAboveVector(offers *Offer, n int, from Offer) Offer
