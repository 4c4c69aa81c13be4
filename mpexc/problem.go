package mpexc

import (
	"fmt"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

// A problem is a target x and an impulse response H, in the form that all the
// searches use: the error of v at gain g is xᵀx − 2g·vᵀd + g²·vᵀΦv, with the
// correlation d = Hᵀx and the covariance Φ = HᵀH.
type problem struct {
	n, stride int // stride is n, padded for the kernels
	response  *kernel.Response
	energy    float32   // xᵀx
	corr      []float32 // d
	cov       []float32 // Φ
	diagonal  []float32
}

func newProblem(n int) problem {
	p := problem{n: n, stride: kernel.Padded(n), response: kernel.NewResponse(n)}
	p.corr, p.diagonal = make([]float32, p.stride), make([]float32, p.stride)
	p.cov = make([]float32, p.response.CovarianceLen())
	return p
}

// maxEnergy keeps the product of two energies within float32.
const maxEnergy = 1e18

// set takes new signals. It keeps Φ if the impulse response has not changed.
func (p *problem) set(target, impulse []float32) error {
	if len(target) != p.n {
		return fmt.Errorf("%w: the target has %d samples, want %d", ErrShape, len(target), p.n)
	}
	impulse = impulse[:min(len(impulse), p.n)]
	p.energy = kernel.Dot(target, target)
	if !(p.energy <= maxEnergy) {
		return fmt.Errorf("%w: the target has the energy %g", ErrSignal, p.energy)
	}
	if energy := kernel.Dot(impulse, impulse); !(energy <= maxEnergy) {
		return fmt.Errorf("%w: the impulse response has the energy %g", ErrSignal, energy)
	}
	if !slices.Equal(impulse, p.response.Taps()) {
		p.response.Set(impulse)
		p.response.Covariance(p.cov)
		for i := range p.n {
			p.diagonal[i] = p.cov[i*p.stride+i]
		}
	}
	p.response.Backward(p.corr, target)
	return nil
}

func (p *problem) row(slot int) []float32 { return p.cov[slot*p.stride:][:p.stride] }

// A pulse adds value to a slot. Stacked pulses are listed one unit at a time.
type pulse struct {
	slot, value int32
}

func (u pulse) amplitude() int32 { return max(u.value, -u.value) }

func spread(dst []int, pulses []pulse) {
	clear(dst)
	for _, u := range pulses {
		dst[u.slot] += int(u.value)
	}
}

// measure returns vᵀd and vᵀΦv.
func (p *problem) measure(pulses []pulse) (corr, energy float64) {
	for i, u := range pulses {
		row, value := p.row(int(u.slot)), float32(u.value)
		var cross float32
		for _, other := range pulses[:i] {
			cross += float32(other.value) * row[other.slot]
		}
		corr += float64(value * p.corr[u.slot])
		energy += float64(value) * float64(2*cross+value*row[u.slot])
	}
	return corr, energy
}

// A Fit says how well a vector matches the target.
type Fit struct {
	// Gain is the best factor for the vector. It is never negative.
	Gain float64
	// Error is the squared distance from the target at that gain.
	Error float64
}

// fit returns the Fit of pulses, after flipping all their signs if their gain is negative.
func (p *problem) fit(pulses []pulse) Fit {
	corr, energy := p.measure(pulses)
	if !(energy > 1e-30) {
		return Fit{Error: float64(p.energy)}
	}
	if corr < 0 {
		for i := range pulses {
			pulses[i].value = -pulses[i].value
		}
	}
	return Fit{math.Abs(corr) / energy, max(0, float64(p.energy)-corr*corr/energy)}
}

// guessGain returns the gain at which pulses whose squared amplitudes sum to
// power would explain about half of the target.
func (p *problem) guessGain(power float64) float32 {
	const share = 0.5
	typical := max(p.diagonal[p.n/2], p.diagonal[0]/4)
	gain := math.Sqrt(share * float64(p.energy) / (float64(typical) * power))
	if !(gain > 1e-20 && gain < 1e20) {
		return 1 // silence, for which any gain is as good
	}
	return float32(gain)
}
