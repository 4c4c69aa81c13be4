package acelp

import (
	"fmt"
	"math/bits"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// The limits of any subframe.
const maxSamples, maxPulses = 64, 24

// A Codebook turns the parameters of a subframe into lists of positions and values, and back.
// Its methods take a frame's whole array of parameters, and use the first len(Widths).
type Codebook struct {
	format *standard.Format
	// Widths holds the bits of each parameter.
	Widths []int
}

// MustLookUp returns the Codebook of a format that package standard has.
func MustLookUp(name string) Codebook {
	format, err := standard.Lookup(name)
	if err != nil {
		panic(err)
	}
	return Codebook{format, format.Widths()}
}

// Pulses fills positions and values, and returns how many it used.
func (c *Codebook) Pulses(positions, values, parameters []int) (count int, err error) {
	var room [maxSamples]int
	vector := room[:c.format.Len()]
	if err := c.format.Unrank(vector, parameters[:len(c.Widths)]); err != nil {
		return 0, fmt.Errorf("%w: %w", bitstream.ErrField, err)
	}
	for rest := occupied(vector); rest != 0; rest &= rest - 1 {
		position := bits.TrailingZeros64(rest)
		positions[count], values[count] = position, vector[position]
		count++
	}
	return count, nil
}

// occupied returns a mask with bit i set if sample i is not 0. It takes eight samples at a time and has
// no branch on them, since one would often be mispredicted. A subframe is a multiple of eight long.
func occupied(vector []int) (mask uint64) {
	for at := 0; at+8 <= len(vector); at += 8 {
		v := (*[8]int)(vector[at:])
		low := isPulse(v[0]) | isPulse(v[1])<<1 | isPulse(v[2])<<2 | isPulse(v[3])<<3
		high := isPulse(v[4]) | isPulse(v[5])<<1 | isPulse(v[6])<<2 | isPulse(v[7])<<3
		mask |= (low | high<<4) << (at % 64)
	}
	return mask
}

// isPulse compiles to a comparison without a branch.
func isPulse(value int) uint64 {
	if value != 0 {
		return 1
	}
	return 0
}

// SetPulses makes the parameters give the first count of the pulses. Parameters that already
// do so stay: a vector may have several, and one whose pulses cancel has no others.
func (c *Codebook) SetPulses(parameters, positions, values []int, count int) error {
	if count < 0 || count > len(positions) {
		return fmt.Errorf("%w: PulseCount is %d, outside 0 to %d", bitstream.ErrField, count, len(positions))
	}
	vector, err := c.vectorOf(positions[:count], values[:count])
	if err != nil || c.gives(parameters, &vector) {
		return err
	}
	return c.rank(parameters, &vector)
}

// vectorOf adds up pulses that are in any order.
func (c *Codebook) vectorOf(positions, values []int) (vector [maxSamples]int, err error) {
	for i, position := range positions {
		switch {
		case position < 0 || position >= c.format.Len():
			return vector, fmt.Errorf("%w: position %d is outside 0 to %d", bitstream.ErrField, position, c.format.Len()-1)
		case values[i] < -c.format.Pulses() || values[i] > c.format.Pulses():
			return vector, fmt.Errorf("%w: the value %d is more than the %d pulses of %s", bitstream.ErrField, values[i], c.format.Pulses(), c.format.Name())
		}
		vector[position] += values[i]
	}
	return vector, nil
}

func (c *Codebook) gives(parameters []int, vector *[maxSamples]int) bool {
	var given [maxSamples]int
	err := c.format.Unrank(given[:c.format.Len()], parameters[:len(c.Widths)])
	return err == nil && given == *vector
}

func (c *Codebook) rank(parameters []int, vector *[maxSamples]int) error {
	if err := c.format.Rank(parameters[:len(c.Widths)], vector[:c.format.Len()]); err != nil {
		return fmt.Errorf("%w: %s cannot carry these pulses: %w", bitstream.ErrField, c.format.Name(), err)
	}
	return nil
}
