// Package scratch lends working space to a call, so that it need not allocate.
package scratch

import (
	"sync"
)

// A Space lends one slice. Up to 64 values come from the caller's stack. More come from a
// pool, which allocates when it is empty: at first, and after a garbage collection.
type Space struct {
	small  [64]int
	pooled *[]int
}

var pool = sync.Pool{New: func() any { return new([]int) }}

// Ints returns a slice of n values, which are not cleared. It is valid until Release.
func (s *Space) Ints(n int) []int {
	if n <= len(s.small) {
		return s.small[:n]
	}
	s.pooled = pool.Get().(*[]int)
	if cap(*s.pooled) < n {
		*s.pooled = make([]int, n)
	}
	return (*s.pooled)[:n]
}

// Zeros is Ints with all values 0.
func (s *Space) Zeros(n int) []int {
	zeros := s.Ints(n)
	clear(zeros)
	return zeros
}

// Clone is Ints with a copy of values.
func (s *Space) Clone(values []int) []int {
	dst := s.Ints(len(values))
	copy(dst, values)
	return dst
}

// Release ends the loan.
func (s *Space) Release() {
	if s.pooled != nil {
		pool.Put(s.pooled)
	}
}
