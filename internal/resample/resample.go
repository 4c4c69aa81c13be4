// Package resample converts a stream of samples to another rate with a polyphase filter.
//
// The response is flat up to 0.45 of the lower rate, and at least 80 dB down from half that rate on.
// For 8 kHz those edges are 3.6 and 4 kHz. Output j lies at the time of input j·rate/outputRate, and
// n inputs give ceil(n·outputRate/rate) outputs.
package resample

import (
	"math"

	"github.com/pulsecode/pulsecode/internal/kernel"
)

const (
	// passShare is where the passband ends, as a share of where the stopband starts.
	passShare = 0.9
	// attenuation, in dB, leaves a margin for rounding and for interpolating between phases.
	attenuation = 90
	// phasesPerOutput is how many phases, per period of the lower rate, are close
	// enough that the error of a straight line between them is 100 dB down.
	phasesPerOutput = 512
)

// A Resampler converts one stream.
type Resampler struct {
	up, down int64 // outputs and inputs in the same time, in lowest terms
	phases   int64
	taps     int
	table    []float32 // phases+1 filters, for delays from 0 to one input

	input []float32 // from the first sample that the next output needs
	phase int64     // of the next output, in 1/up of an input
}

// New returns a Resampler from rate to outputRate, both in Hz.
func New(rate, outputRate int) *Resampler {
	divisor := outputRate
	for rest := rate; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	r := &Resampler{up: int64(outputRate / divisor), down: int64(rate / divisor)}
	if rate == outputRate {
		return r
	}

	// A Kaiser-windowed sinc. Frequencies are in cycles per input sample.
	stop := float64(min(rate, outputRate)) / 2 / float64(rate)
	width, cutoff := (1-passShare)*stop, (1+passShare)/2*stop
	beta := 0.1102 * (attenuation - 8.7)
	r.taps = kernel.Padded(int((attenuation-8)/(2.285*2*math.Pi*width)) + 2)
	r.phases = min(r.up, int64(2*stop*phasesPerOutput)+1)
	half, peak := float64(r.taps/2), bessel(beta)
	for phase := range r.phases + 1 {
		for i := range r.taps {
			t := float64(i+1) - half - float64(phase)/float64(r.phases)
			tap := 2 * cutoff
			if t != 0 {
				tap = math.Sin(2*math.Pi*cutoff*t) / (math.Pi * t)
			}
			r.table = append(r.table, float32(tap*bessel(beta*math.Sqrt(max(0, 1-t*t/(half*half))))/peak))
		}
	}
	r.input = make([]float32, r.taps/2-1)
	return r
}

// bessel returns the modified Bessel function I0.
func bessel(x float64) float64 {
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-12*sum; k++ {
		term *= x * x / (4 * k * k)
		sum += term
	}
	return sum
}

// Append takes more input, and appends to dst the outputs that it completes.
func (r *Resampler) Append(dst, input []float32) []float32 {
	if r.taps == 0 {
		return append(dst, input...)
	}
	r.input = append(r.input, input...)
	at := 0
	for at+r.taps <= len(r.input) {
		window := r.input[at:][:r.taps]
		phase, between := r.phase*r.phases/r.up, r.phase*r.phases%r.up
		filters := r.table[int(phase)*r.taps:]
		output := kernel.Dot(window, filters)
		if between != 0 {
			output += (kernel.Dot(window, filters[r.taps:]) - output) * float32(between) / float32(r.up)
		}
		dst = append(dst, output)
		r.phase += r.down
		at, r.phase = at+int(r.phase/r.up), r.phase%r.up
	}
	r.input = r.input[:copy(r.input, r.input[at:])]
	return dst
}

// Flush ends the stream, and appends the last outputs to dst.
func (r *Resampler) Flush(dst []float32) []float32 {
	// Just enough silence to complete each output that lies before the end of the input.
	return r.Append(dst, make([]float32, r.taps/2))
}
