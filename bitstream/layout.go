package bitstream

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// The dimensions of a frame, at every rate.
const (
	// FrameSamples is the length of a frame: 20 ms at 8 kHz.
	FrameSamples = 160
	// SubframeSamples is the length of each of a frame's two subframes.
	SubframeSamples = 80
	// Delay is how many samples the decoded signal lags the encoder's input.
	Delay = 80
	// LagCount is the number of pitch lags.
	LagCount = 208
)

// lsfBits holds the width of the index of each stage of the LSF quantizer.
var lsfBits = [3]int{8, 7, 7}

// LSFCounts returns the number of entries in each stage of the LSF quantizer.
func LSFCounts() [3]int { return [3]int{1 << lsfBits[0], 1 << lsfBits[1], 1 << lsfBits[2]} }

// ErrRate reports a bit rate or a frame length that the codec does not have.
var ErrRate = errors.New("unknown rate")

// A Layout is how a frame spends its bits at one rate. It is immutable.
type Layout struct {
	rate   int
	gains  int
	pulses [2]int

	once      sync.Once
	codebooks [2]*pulsepos.Codebook
	radix     *pulsepos.Radix
	size      *big.Int // of radix
}

// The numbers of gains are not powers of two: they take up what the pulses leave of the frame.
var layouts = [...]Layout{
	{rate: 5200, gains: 68, pulses: [2]int{5, 4}},
	{rate: 6400, gains: 80, pulses: [2]int{7, 7}},
	{rate: 8000, gains: 63, pulses: [2]int{11, 11}},
	{rate: 12000, gains: 136, pulses: [2]int{23, 23}},
}

// Rates returns the bit rates in bit/s, ascending.
func Rates() []int {
	rates := make([]int, len(layouts))
	for i := range layouts {
		rates[i] = layouts[i].rate
	}
	return rates
}

// LayoutOf returns the layout of a rate in bit/s.
func LayoutOf(rate int) (*Layout, error) {
	for i := range layouts {
		if l := &layouts[i]; l.rate == rate {
			l.once.Do(l.build)
			return l, nil
		}
	}
	return nil, fmt.Errorf("%w: %d bit/s; the rates are 5200, 6400, 8000 and 12000", ErrRate, rate)
}

// rateOfLength returns the place in layouts of the rate whose frames have length bytes.
func rateOfLength(length int) (int, error) {
	for i := range layouts {
		if layouts[i].FrameBytes() == length {
			return i, nil
		}
	}
	return 0, fmt.Errorf("%w: a frame of %d bytes; frames have 13, 16, 20 or 30", ErrRate, length)
}

// build makes the tables. It runs at the first use of the rate, so a program pays only for the
// rates that it uses. The shapes are constants, and valid.
func (l *Layout) build() {
	var sizes []*big.Int
	for i, pulses := range l.pulses {
		l.codebooks[i] = l.codebooks[0]
		if i == 0 || pulses != l.pulses[0] {
			l.codebooks[i], _ = pulsepos.NewStacked(SubframeSamples, pulses)
		}
		sizes = append(sizes, big.NewInt(LagCount), big.NewInt(int64(l.gains)), l.codebooks[i].Size())
	}
	l.radix, _ = pulsepos.NewRadix(sizes...)
	l.size = l.radix.Size()
}

// Rate returns the bit rate in bit/s.
func (l *Layout) Rate() int { return l.rate }

// FrameBytes returns the length of a frame.
func (l *Layout) FrameBytes() int { return l.rate / 400 }

// GainCount returns the number of entries in the gain codebook.
func (l *Layout) GainCount() int { return l.gains }

// Codebooks returns the pulse codebook of each subframe.
func (l *Layout) Codebooks() [2]*pulsepos.Codebook { return l.codebooks }
