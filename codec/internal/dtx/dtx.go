// Package dtx is the encoder's side of silence compression. It finds the pauses, and
// describes their noise.
//
// A frame is sound if it passes two tests. It must stand out from the background, which is
// learnt from the quietest stretches if they are steady and have no tone (background.go). And
// it must have a pitch, or lie not too far below the talker's own level (talker.go). While
// neither a background nor a talker is known, only digital silence is a pause.
package dtx

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/pulsecode/pulsecode/bitstream"
)

const (
	frame = bitstream.FrameSamples
	// window covers the frame, the look-ahead and a little of the past.
	window = 256
	bins   = window/2 + 1
)

// A spectrum holds the power of each bin, so that the bins sum to the mean square.
type spectrum [bins]float32

// A Verdict says what to send for a frame.
type Verdict int

// The verdicts.
const (
	Speech Verdict = iota
	Descriptor
	Nothing
)

// A Detector holds the state of one stream.
type Detector struct {
	fft     *fourier.FFT
	samples [window]float32
	dc      float32
	// Room for the transform.
	windowed     [window]float64
	coefficients [bins]complex128

	background background
	noise      noise
	talker     talker
	sound      int     // frames in a row that stood out
	quiet      int     // frames in a row that did not
	loudest    float32 // excess since the last pause
	hangover   int     // frames still to send as speech
	paused     int     // frames of the pause so far, up to 3
	described  int     // frames since the last descriptor
}

// New returns a Detector at the start of a stream.
func New() *Detector { return &Detector{fft: fourier.NewFFT(window)} }

// Reset returns d to the start of a stream.
func (d *Detector) Reset() { *d = Detector{fft: d.fft} }

// Push takes the next samples, of which the last bitstream.Delay are the look-ahead.
func (d *Detector) Push(pcm *[frame]int16) Verdict {
	var s spectrum
	d.analyze(&s, pcm)
	excess := d.background.judge(&s)
	strength := d.talker.judge(d.samples[window-frame:], &s)
	if excess > soundExcess && strength != faint {
		d.takeSound(excess, strength)
	} else {
		d.sound, d.quiet = 0, d.quiet+1
		if d.quiet > tailFrames || d.paused > 0 {
			d.noise.add(&s)
		}
	}
	if d.hangover > 0 || d.noise.frames == 0 {
		d.hangover, d.paused = max(d.hangover-1, 0), 0
		return Speech
	}

	// The first descriptor is sent twice, as a decoder that misses it takes the pause for a loss.
	d.paused, d.described, d.loudest = min(d.paused+1, 3), d.described+1, 0
	switch {
	case d.paused == 2:
	case d.paused == 1 || d.described >= describeEvery || d.described >= describeSoonest && d.noise.changed():
		d.noise.describe()
	default:
		return Nothing
	}
	d.described = 0
	return Descriptor
}

// takeSound sets the hangover after a frame that may be speech.
func (d *Detector) takeSound(excess float32, strength strength) {
	d.sound, d.quiet = d.sound+1, 0
	d.loudest = max(d.loudest, excess)
	loud, burst := d.loudest > loudExcess, d.sound >= burstFrames
	switch {
	case strength == weak || loud && !burst:
		d.hangover = max(d.hangover, weakHangover)
	case loud:
		d.hangover = loudHangover
	case burst || excess > clearExcess:
		d.hangover = faintHangover
	default:
		d.hangover = max(d.hangover, clickHangover)
	}
}

// Descriptor returns the one to send for the verdict Descriptor.
func (d *Detector) Descriptor() *bitstream.Descriptor { return &d.noise.descriptor }

var hann = sync.OnceValue(func() *[window]float64 {
	// The scale makes the powers of the bins sum to the mean square.
	var w [window]float64
	for i := range w {
		w[i] = math.Pow(math.Sin(math.Pi*(float64(i)+0.5)/window), 2) * math.Sqrt(2/(0.375*window*window))
	}
	return &w
})

func (d *Detector) analyze(s *spectrum, pcm *[frame]int16) {
	copy(d.samples[:], d.samples[frame:])
	if *pcm == [frame]int16{} {
		d.dc = 0 // digital silence must not get the filter's long tail
	}
	for i, sample := range pcm {
		d.samples[window-frame+i] = float32(sample) - d.dc
		d.dc += (1 - dcPole) * (float32(sample) - d.dc)
	}
	for i, weight := range hann() {
		d.windowed[i] = weight * float64(d.samples[i])
	}
	for i, c := range d.fft.Coefficients(d.coefficients[:], d.windowed[:]) {
		s[i] = float32(real(c)*real(c) + imag(c)*imag(c))
	}
	s[0], s[bins-1] = s[0]/2, s[bins-1]/2
}

// power sums the bins from low up to high.
func (s *spectrum) power(low, high int) (sum float32) {
	for _, power := range s[low:high] {
		sum += power
	}
	return sum
}

func decibels(power float32) float32 { return float32(10 * math.Log10(float64(power))) }
