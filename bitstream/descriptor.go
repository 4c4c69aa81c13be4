package bitstream

import (
	"encoding/binary"
	"fmt"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos"
)

const (
	// DescriptorBytes is the length of a silence descriptor, which no frame of speech has.
	DescriptorBytes = 8
	// DescriptorLevels is the number of levels of the noise.
	DescriptorLevels = 1 << levelBits
	// DescriptorSlots is the number of places that the noise's LSFs can have.
	DescriptorSlots = 147

	levelBits = 7
)

// A Descriptor is a frame that starts or continues a pause, and describes the background noise.
type Descriptor struct {
	// Level is below [DescriptorLevels], in steps of 0.75 dB. 0 is silence.
	Level int
	// LSF holds the places of the spectrum's LSFs, ascending and below [DescriptorSlots].
	LSF [12]int
}

var descriptorCode = sync.OnceValues(func() (*pulsepos.Code, uint64) {
	code, _ := pulsepos.NewCombination(DescriptorSlots, len(Descriptor{}.LSF), pulsepos.Colex) // a valid shape
	return code, code.Size().Uint64()
})

// Append appends the descriptor's bytes to dst. It allocates only to grow dst. If a field
// is out of range, it returns dst as it was and [ErrField].
func (d *Descriptor) Append(dst []byte) ([]byte, error) {
	if d.Level < 0 || d.Level >= DescriptorLevels {
		return dst, fmt.Errorf("%w: level %d of %d", ErrField, d.Level, DescriptorLevels)
	}
	code, _ := descriptorCode()
	index, err := code.Rank(d.LSF[:])
	if err != nil {
		return dst, fmt.Errorf("%w: LSF: %w", ErrField, err)
	}
	return binary.LittleEndian.AppendUint64(dst, index<<levelBits|uint64(d.Level)), nil
}

// Parse sets d to the descriptor that data holds, without allocating. Any
// [DescriptorBytes] bytes are a valid descriptor. For another length, the error is [ErrRate].
func (d *Descriptor) Parse(data []byte) error {
	if len(data) != DescriptorBytes {
		return fmt.Errorf("%w: a descriptor of %d bytes, want %d", ErrRate, len(data), DescriptorBytes)
	}
	code, size := descriptorCode()
	word := binary.LittleEndian.Uint64(data)
	d.Level = int(word % DescriptorLevels)
	return code.Unrank(d.LSF[:], word>>levelBits%size)
}
