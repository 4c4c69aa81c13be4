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

// checkDistinct checks that k slots that may not repeat fit in n.
func checkDistinct(n, k int) error {
	if k > n {
		return fmt.Errorf("%w: %d distinct slots do not fit in N=%d", ErrShape, k, n)
	}
	return nil
}

// checkRepeating checks the shape of k pulses on n slots that may repeat.
func checkRepeating(n, k, length int) error {
	if err := checkShape(n, k, length); err != nil {
		return err
	}
	if n == 0 {
		return fmt.Errorf("%w: N must be at least 1", ErrShape)
	}
	if k > MaxSlots-(n-1) {
		return fmt.Errorf("%w: N+K-1 must be at most %d", ErrLimit, MaxSlots)
	}
	return nil
}

func checkAmplitude(amplitude int) error {
	if amplitude < 1 {
		return fmt.Errorf("%w: amplitude %d is below 1", ErrShape, amplitude)
	}
	if amplitude > MaxSlots {
		return fmt.Errorf("%w: amplitude %d is above %d", ErrLimit, amplitude, MaxSlots)
	}
	return nil
}

// maxLogSize bounds an estimate of the natural logarithm of a size. It lets borderline shapes
// pass, for setSize to judge exactly.
const maxLogSize = (MaxBits + 1) * math.Ln2

// checkLogSize refuses a shape from that estimate, before its size is computed.
func checkLogSize(logSize float64) error {
	if logSize > maxLogSize {
		return fmt.Errorf("%w: an index of about %.0f bits, and the limit is %d", ErrLimit, logSize/math.Ln2, MaxBits)
	}
	return nil
}
