package standard

import (
	"fmt"
	"math/big"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// maxParameters is the most that any format has.
const maxParameters = 10

// RankBig sets dst to the parameters of vector as one number of [Format.Bits] bits: they
// stand side by side, and the first is the most significant.
func (f *Format) RankBig(dst *big.Int, vector []int) error {
	if dst == nil {
		return fmt.Errorf("%w: dst is nil", pulsepos.ErrIndex)
	}
	var room [maxParameters]int
	parameters := room[:len(f.widths)]
	if err := f.Rank(parameters, vector); err != nil {
		return err
	}
	var field big.Int
	dst.SetInt64(0)
	for i, parameter := range parameters {
		dst.Lsh(dst, uint(f.widths[i]))
		dst.Add(dst, field.SetInt64(int64(parameter)))
	}
	return nil
}

// UnrankBig is [Format.Unrank] for the one number of [Format.RankBig].
func (f *Format) UnrankBig(dst []int, index *big.Int) error {
	if index == nil || index.Sign() < 0 || index.BitLen() > f.Bits() {
		return fmt.Errorf("%w: %.40s is not a number of %d bits", pulsepos.ErrIndex, index.String(), f.Bits())
	}
	var room [maxParameters]int
	parameters, bit := room[:len(f.widths)], f.Bits()
	for i, width := range f.widths {
		for range width {
			bit--
			parameters[i] = parameters[i]<<1 | int(index.Bit(bit))
		}
	}
	return f.Unrank(dst, parameters)
}
