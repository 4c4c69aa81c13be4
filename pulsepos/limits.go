package pulsepos

import (
	"fmt"
	"math"
)

// A constructor refuses a shape past these limits with [ErrLimit], before it
// allocates anything large. They are the same on every processor.
const (
	// MaxSlots bounds N, N+K−1 where slots repeat, and a pulse's amplitude.
	MaxSlots = math.MaxInt32
	// MaxLen bounds the length of a vector, and the K of a signed pulse code.
	MaxLen = 1 << 22
	// MaxBits bounds the width of an index.
	MaxBits = 1 << 17
	// MaxCategoryPulses bounds the K of [NewCategory] and [Categories]. Both
	// list every partition of K, and 50 has 204,226.
	MaxCategoryPulses = 50
)

// checkShape checks the N and K that most codes have, and their vector length.
func checkShape(n, k, length int) error {
	switch {
	case n < 0 || k < 0:
		return fmt.Errorf("%w: N=%d and K=%d must not be negative", ErrShape, n, k)
	case n > MaxSlots || k > MaxSlots:
		return fmt.Errorf("%w: N=%d and K=%d must be at most %d", ErrLimit, n, k, MaxSlots)
	case length > MaxLen:
		return fmt.Errorf("%w: %d values or pulses in a vector, and the limit is %d", ErrLimit, length, MaxLen)
	}
	return nil
}

// checkLogSize refuses a shape from an estimate of the natural logarithm of its
// size. It lets borderline shapes pass, for newCode to judge exactly.
func checkLogSize(logSize float64) error {
	if bits := logSize / math.Ln2; bits > MaxBits+1 {
		return fmt.Errorf("%w: an index of about %.0f bits, and the limit is %d", ErrLimit, bits, MaxBits)
	}
	return nil
}
