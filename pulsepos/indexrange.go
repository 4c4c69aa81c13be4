package pulsepos

import (
	"fmt"
	"math/big"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// An indexRange is the indices 0 to size−1, and checks that one is among them.
type indexRange struct {
	size wide.Nat
	bits int
}

func (r *indexRange) setSize(size wide.Nat) error {
	r.size, r.bits = size, size.Sub(wide.One).BitLen()
	if r.bits > MaxBits {
		return fmt.Errorf("%w: an index of %d bits, and the limit is %d", ErrLimit, r.bits, MaxBits)
	}
	return nil
}

func (r *indexRange) errOverflow() error {
	return fmt.Errorf("%w: it has %d, so use the math/big call", ErrOverflow, r.bits)
}

// hasUint64 reports whether a call that takes a uint64 can serve index. If not, errUint64 says why.
func (r *indexRange) hasUint64(index uint64) bool {
	return r.bits <= 64 && (index < r.size.Lo || r.size.Hi > 0)
}

func (r *indexRange) errUint64(index uint64) error {
	if r.bits > 64 {
		return r.errOverflow()
	}
	return r.errOutside(new(big.Int).SetUint64(index))
}

func (r *indexRange) checkBig(index *big.Int) error {
	if index == nil {
		return errNilIndex
	}
	if index.Sign() < 0 || !wide.FromBig(index).Less(r.size) {
		return r.errOutside(index)
	}
	return nil
}

func (r *indexRange) errOutside(index *big.Int) error {
	last := new(big.Int).Sub(r.size.ToBig(), big.NewInt(1))
	return fmt.Errorf("%w: %s is outside 0 to %s", ErrIndex, abridge(index), abridge(last))
}

// abridge keeps a number of thousands of digits out of an error message.
func abridge(x *big.Int) string {
	if x.BitLen() > 256 {
		return fmt.Sprintf("a number of %d bits", x.BitLen())
	}
	return x.String()
}
