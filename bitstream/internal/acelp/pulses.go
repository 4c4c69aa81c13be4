package acelp

import (
	"fmt"
	"math/bits"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/sparse"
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
	for rest := sparse.Occupied(vector); rest != 0; rest &= rest - 1 {
		position := bits.TrailingZeros64(rest)
		positions[count], values[count] = position, vector[position]
		count++
	}
	return count, nil
}

// SetPulses sets the parameters for the first count positions and values. Parameters that already give
// those pulses are kept. Several sets of parameters may give one vector, and a vector whose pulses
// cancel cannot be ranked anew.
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
