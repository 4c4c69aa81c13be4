package pulsepos

import (
	"errors"
	"fmt"
)

var (
	// ErrShape reports a shape or order that defines no code, such as K > N.
	ErrShape = errors.New("invalid shape")
	// ErrLimit reports a shape past one of the package's limits.
	ErrLimit = errors.New("shape too large")
	// ErrVector reports a vector that is not in the code, or a dst of the wrong length.
	ErrVector = errors.New("invalid vector")
	// ErrIndex reports an index that is nil, negative, or not below the code's size.
	ErrIndex = errors.New("invalid index")
	// ErrOverflow reports a uint64 call whose index needs more than 64 bits.
	ErrOverflow = errors.New("index does not fit 64 bits")
)

func errLength(got, want int) error {
	return fmt.Errorf("%w: %d values, want %d", ErrVector, got, want)
}

func errSlot(slot, n int) error {
	return fmt.Errorf("%w: slot %d is outside 0 to %d", ErrVector, slot, n-1)
}

func errRepeated(slot int) error {
	return fmt.Errorf("%w: slot %d is repeated", ErrVector, slot)
}

func errNegativeCount(count, place int) error {
	return fmt.Errorf("%w: count %d at place %d is negative", ErrVector, count, place)
}

var (
	errNilIndex = fmt.Errorf("%w: nil", ErrIndex)
	errNilDst   = fmt.Errorf("%w: dst has no big.Int to hold it", ErrIndex)
)

// abridgeList keeps thousands of values out of an error message.
func abridgeList(values []int) string {
	const most = 24
	if len(values) > most {
		return fmt.Sprintf("%v and %d more", values[:most], len(values)-most)
	}
	return fmt.Sprint(values)
}
