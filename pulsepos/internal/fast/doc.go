// Package fast has the fast paths of pulsepos. Each gives the same results as a plain form in pulsepos,
// but from tables, and serves only shapes whose tables are small. No code is defined here, so a
// reader who wants to understand a code can skip this package.
//
//	Trellis      the table of binomials, for one k or a range
//	Combination  a whole combination code, of up to 64 bits
//	Lattice      the multilevel coder
//	LongWords    the same, and the trellis, for an index of over 128 bits
//	Pairs        tracks of one or two pulses
//	Signed       a whole signed code, from a Trellis, a Lattice and a table of signs
//	Category     a category code, from a Trellis and a Lattice
//	PVQ, MPVQ    the pyramids of Opus and LC3
//
// Much of the gain is from avoiding branches that depend on the data, since a processor
// guesses about half of those wrong. The gains that the comments state are against the plain
// form, from "go test ./pulsepos -bench 'Codes|Plain'".
package fast
