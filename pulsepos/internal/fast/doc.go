// Package fast has the fast paths of pulsepos. Each gives the results of a plain form there,
// from tables, and serves only shapes whose tables are small. None defines anything, so a
// reader who wants to know a code can skip this package.
//
//	Trellis      the table of binomials, for one k or a range
//	Combination  a whole combination code, of up to 64 bits
//	Lattice      the multilevel coder
//	Signed       a whole signed code, from a Trellis, a Lattice and a table of signs
//	Category     a category code, from a Trellis and a Lattice
//	PVQ, MPVQ    the pyramids of Opus and LC3
//
// Much of the gain is from avoiding branches that depend on the data, since a processor
// guesses about half of those wrong. The gains that the comments state are against the plain
// form, from "go test ./pulsepos -bench 'Codes|Plain'".
package fast
