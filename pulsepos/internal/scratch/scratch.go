// Package scratch lends working space to a call without allocating.
package scratch

import (
	"sync"
)

// A Space comes from the caller's stack for short vectors, and from a pool for long
// ones. It serves one loan.
type Space struct {
	small  [64]int
	pooled *[]int
}

var pool = sync.Pool{New: func() any { return new([]int) }}

// Ints returns n values of any content, valid until Release.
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
