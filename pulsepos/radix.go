package pulsepos

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/pulsecode/pulsecode/pulsepos/internal/wide"
)

// A Radix joins several indices, its digits, into one: the first digit is the
// most significant, so the digits a, b, c of sizes A, B, C give (a·B + b)·C + c.
// Separate fields can waste almost a bit each; the joined one wastes less than a
// bit in all. A Radix is immutable, and safe for use by many goroutines at once.
type Radix struct {
	indexRange
	digits []indexRange
	sizes  []*big.Int
}

// NewRadix returns the Radix of digits with the given sizes, each at least 1.
func NewRadix(sizes ...*big.Int) (*Radix, error) {
	logSize := 0.0
	for i, size := range sizes {
		if size == nil || size.Sign() <= 0 {
			return nil, fmt.Errorf("%w: digit %d has the size %v", ErrShape, i, size)
		}
		logSize += wide.FromBig(size).Log()
	}
	if err := checkLogSize(logSize); err != nil {
		return nil, err
	}
	r := &Radix{digits: make([]indexRange, len(sizes))}
	product := wide.One
	for i, size := range sizes {
		r.sizes = append(r.sizes, new(big.Int).Set(size))
		if err := r.digits[i].setSize(wide.FromBig(r.sizes[i])); err != nil {
			return nil, err
		}
		product = product.Mul(r.digits[i].size)
	}
	if err := r.setSize(product); err != nil {
		return nil, err
	}
	return r, nil
}

// Len returns the number of digits.
func (r *Radix) Len() int { return len(r.digits) }

// Size returns the product of the digits' sizes, as a new big.Int.
func (r *Radix) Size() *big.Int { return r.size.CopyTo(new(big.Int)) }

// Bits returns the width of a joined index, ceil(log2(Size)).
func (r *Radix) Bits() int { return r.bits }

// Join returns the index of the digits. It returns [ErrOverflow] if Bits exceeds 64.
func (r *Radix) Join(digits []uint64) (uint64, error) {
	if r.bits > 64 {
		return 0, r.errOverflow()
	}
	if len(digits) != len(r.digits) {
		return 0, errLength(len(digits), len(r.digits))
	}
	var x wide.Nat
	for i, digit := range digits {
		if !r.digits[i].hasUint64(digit) {
			return 0, fmt.Errorf("digit %d: %w", i, r.digits[i].errUint64(digit))
		}
		x = x.Mul(r.digits[i].size).Add(wide.Nat{Lo: digit})
	}
	return x.Lo, nil
}

// Split fills dst with the digits of index. It returns [ErrOverflow] if Bits exceeds 64.
func (r *Radix) Split(dst []uint64, index uint64) error {
	if !r.hasUint64(index) {
		return r.errUint64(index)
	}
	if len(dst) != len(r.digits) {
		return errLength(len(dst), len(r.digits))
	}
	x := wide.Nat{Lo: index}
	for i := len(dst) - 1; i >= 0; i-- {
		var digit wide.Nat
		x, digit = x.DivMod(r.digits[i].size)
		dst[i] = digit.Lo
	}
	return nil
}

var bigPool = sync.Pool{New: func() any { return new(big.Int) }}

// JoinBig sets dst to the index of the digits. Once dst has room for the result, it
// allocates only pooled working space; see "Sizes" in the package's documentation.
func (r *Radix) JoinBig(dst *big.Int, digits []*big.Int) error {
	if len(digits) != len(r.digits) {
		return errLength(len(digits), len(r.digits))
	}
	if dst == nil {
		return errNilDst
	}
	for i, digit := range digits {
		if err := r.digits[i].checkBig(digit); err != nil {
			return fmt.Errorf("digit %d: %w", i, err)
		}
	}
	product := bigPool.Get().(*big.Int)
	defer bigPool.Put(product)
	dst.SetUint64(0)
	for i, digit := range digits {
		dst.Add(product.Mul(dst, r.sizes[i]), digit)
	}
	return nil
}

// SplitBig sets the numbers in dst to the digits of index. Once an earlier call has grown
// those numbers, it allocates no more than JoinBig does.
func (r *Radix) SplitBig(dst []*big.Int, index *big.Int) error {
	if err := r.checkBig(index); err != nil {
		return err
	}
	if len(dst) != len(r.digits) {
		return errLength(len(dst), len(r.digits))
	}
	if slices.Contains(dst, nil) {
		return errNilDst
	}
	if r.size.Big == nil { // without math/big, it takes half the time
		x := wide.FromBig(index)
		for i := len(dst) - 1; i >= 0; i-- {
			var digit wide.Nat
			x, digit = x.DivMod(r.digits[i].size)
			digit.CopyTo(dst[i])
		}
		return nil
	}
	rest := bigPool.Get().(*big.Int)
	defer bigPool.Put(rest)
	rest.Set(index)
	for i := len(dst) - 1; i >= 0; i-- {
		rest.QuoRem(rest, r.sizes[i], dst[i])
	}
	return nil
}
