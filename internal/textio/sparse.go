package textio

import (
	"fmt"
	"strings"

	"github.com/pulsecode/pulsecode/internal/sparse"
)

// Sparse returns the places and the values of a vector's pulses.
func Sparse(vector []int) (positions, values []int) {
	positions, values = []int{}, []int{}
	for position, value := range vector {
		if value != 0 {
			positions, values = append(positions, position), append(values, value)
		}
	}
	return positions, values
}

// FormatSparse returns the values that are not zero as slot:value, with spaces between them.
func FormatSparse(vector []int) string {
	var words []string
	for slot, value := range vector {
		if value != 0 {
			words = append(words, fmt.Sprint(slot, ":", value))
		}
	}
	return strings.Join(words, " ")
}

// SparseInts returns the n values of a line of slot:value. Values in one slot add up.
func SparseInts(line string, n int) ([]int, error) {
	vector := make([]int, n)
	for _, field := range Fields(line) {
		pair, err := Ints(strings.Replace(field, ":", " ", 1))
		switch {
		case err != nil || len(pair) != 2:
			return nil, fmt.Errorf("%.40q is not slot:value, as in 17:-2", field)
		case pair[0] < 0 || pair[0] >= n:
			return nil, fmt.Errorf("slot %d is outside 0 to %d", pair[0], n-1)
		}
		sum, fits := sparse.CheckedAdd(vector[pair[0]], pair[1])
		if !fits {
			return nil, fmt.Errorf("the value in slot %d is too large", pair[0])
		}
		vector[pair[0]] = sum
	}
	return vector, nil
}
