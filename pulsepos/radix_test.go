package pulsepos

import (
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestRadixCountsInOrder(t *testing.T) {
	r, err := NewRadix(big.NewInt(3), big.NewInt(1), big.NewInt(5))
	if err != nil || r.Bits() != 4 || r.Size().Int64() != 15 || r.Len() != 3 {
		t.Fatalf("%+v, %v", r, err)
	}
	dst := make([]uint64, 3)
	for index := range uint64(15) {
		want := []uint64{index / 5, 0, index % 5}
		if x, err := r.Join(want); x != index || err != nil || r.Split(dst, index) != nil || !slices.Equal(dst, want) {
			t.Errorf("Join(%v) = %d, %v; Split = %v", want, x, err, dst)
		}
	}
	if _, err := r.Join([]uint64{0, 1, 0}); !errors.Is(err, ErrIndex) {
		t.Errorf("a digit past its size: %v", err)
	}
	if err := r.Split(dst, 15); !errors.Is(err, ErrIndex) {
		t.Errorf("an index past the size: %v", err)
	}
	if _, err := r.Join(dst[:2]); !errors.Is(err, ErrVector) {
		t.Errorf("too few digits: %v", err)
	}
}

func TestRadixOfWideDigits(t *testing.T) {
	r, err := NewRadix(number("1000000000000000000000000"), number("1000000000000"), big.NewInt(10))
	if err != nil {
		t.Fatal(err)
	}
	digits := []*big.Int{number("987654321098765432109876"), number("111222333444"), big.NewInt(7)}
	index, back := new(big.Int), []*big.Int{{}, {}, {}}
	testenv.NoAllocs(t, "JoinBig and SplitBig", func() { err = errors.Join(r.JoinBig(index, digits), r.SplitBig(back, index)) })
	same := slices.EqualFunc(back, digits, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	if err != nil || index.String() != "9876543210987654321098761112223334447" || !same {
		t.Errorf("joined %v, split %v, %v", index, back, err)
	}
	if _, err := r.Join(make([]uint64, 3)); !errors.Is(err, ErrOverflow) {
		t.Errorf("Join of %d bits: %v", r.Bits(), err)
	}
	if err := r.SplitBig(make([]*big.Int, 3), index); !errors.Is(err, ErrIndex) {
		t.Errorf("nil digits: %v", err)
	}
}
