package scratch

import (
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func TestLoansAreCopiesAndDoNotAllocate(t *testing.T) {
	for _, n := range []int{1, 64, 65, 5000} {
		values := slices.Repeat([]int{7}, n)
		testenv.NoAllocs(t, "a loan", func() {
			var a, b Space
			defer a.Release()
			defer b.Release()
			first, second := a.Clone(values), b.Ints(n)
			clear(second)
			if len(second) != n || !slices.Equal(first, values) || &first[0] == &values[0] {
				t.Errorf("loans of %d values overlap", n)
			}
		})
	}
}
