// Package pulsepos numbers selections: it turns a choice of K slots out of N, a
// word with given symbol counts or a vector of signed pulses into an index from
// 0 to Size−1, and back. Every index is in use, so a field of
// ceil(log2(Size)) bits holds one with less than a bit to spare.
//
// Each constructor checks a shape once and returns a [Code]:
//
//	NewCombination  K distinct slots of N
//	NewMultiset     K slots of N, repeats allowed
//	NewRepeats      slots with prescribed multiplicities
//	NewCategory     K slots, repeats allowed, grouped by their multiplicities
//	NewComposition  N counts that sum to K
//	NewMultilevel   a word with so many of each symbol
//
// A [Codebook] is a Code whose vectors are N signed values:
//
//	NewPulses    exactly K values are not zero, each at most A in size
//	NewStacked   the sizes sum to K
//	NewPVQ       the same vectors, numbered as in Opus
//	NewMPVQ      the same vectors, numbered as in LC3 and EVS
//	NewCodebook  any set of amplitude histograms
//	NewTracks    so many stacked pulses on each of several tracks
//
// It also takes and gives them as short lists of [Pulse]. Package standard has the
// indices of AMR, AMR-WB, G.729, EVS and EVRC-B.
//
// A [Radix] joins several indices into one field.
//
// # Conventions
//
// Slots and symbols count from 0. Slots may be given in any order, and come
// back ascending. An argument named dst comes first, must have exactly the
// length of the result unless the call appends to it, and must not overlap the
// other arguments, which are never changed. Bad data is an error that [errors.Is] matches to one of this
// package's; no input panics.
//
// # Sizes
//
// Rank and Unrank serve every code whose index fits 64 bits, and do not
// allocate. RankBig and UnrankBig serve all codes, up to the limits [MaxSlots],
// [MaxLen], [MaxBits] and [MaxCategoryPulses]. They do not allocate below 128
// bits, once dst has room for the index.
//
// A code looks its terms up in precomputed tables while they fit 4 MiB. Past
// that it computes them as it goes, with the same results.
package pulsepos
