// Package pulsepos numbers selections: it turns a choice of K slots out of N, a
// word with given symbol counts or a vector of signed pulses into an index from
// 0 to Size−1, and back. Every index is in use, so a field of
// ceil(log2(Size)) bits holds one with less than a bit to spare.
//
// # The idea
//
// The positions go through a trellis: a table of K rows and N−K+1 columns. Each pulse has a
// row, from the lowest pulse up, and its column is the number of empty slots below it. Each entry is the sum
// of the one before it and the one above it. For 3 of 7:
//
//	empty slots below   0  1  2   3   4
//	first pulse         0  1  2   3   4
//	second pulse        0  1  3   6  10
//	third pulse         0  1  4  10  20
//
// The index is the sum of the pulses' entries. The slots 1, 3 and 6 have 1, 2 and 4 empty
// slots below them, so their index is 1 + 3 + 20 = 24. To go back, take from each row, the last
// first, the largest entry that fits: 20 of 24, then 3 of 4, then 1.
//
// Signs and amplitudes go through the multilevel coder, which numbers the orders in which some
// symbols can stand. The amplitudes 2, 1, 1 are one of three orders, and the signs −, +, + one of
// the three with one minus. [Codebook] says how the three indices become one.
//
// # The codes
//
// Each constructor checks a shape once and returns a [Code]:
//
//	NewCombination  K distinct slots of N
//	NewMultiset     K slots of N, repeats allowed
//	NewRepeats      slots with prescribed multiplicities
//	NewCategory     K slots, repeats allowed, grouped by their multiplicities
//	NewComposition  N counts that sum to K
//	NewMultilevel   a word with a given count of each symbol
//
// A [Codebook] is a Code whose vectors are N signed values:
//
//	NewPulses    exactly K values are not zero, each at most A in size
//	NewStacked   the sizes sum to K
//	NewPVQ       the same vectors, numbered as in Opus
//	NewMPVQ      the same vectors, numbered as in LC3 and EVS
//	NewCodebook  any set of amplitude histograms
//	NewTracks    a given number of stacked pulses on each of several tracks
//
// A Codebook also takes and gives its vectors as short lists of [Pulse]. Package standard has the
// indices of AMR, AMR-WB, G.729, EVS and EVRC-B.
//
// A [Radix] joins several indices into one field.
//
// # Conventions
//
// Slots and symbols count from 0. Slots may be given in any order, and come
// back ascending. An argument named dst comes first, must have exactly the
// length of the result unless the call appends to it, and must not overlap the
// other arguments, which are never changed. Bad data is an error that [errors.Is]
// matches to one of this package's. A call that fails leaves dst as it was, and no input panics.
//
// # Sizes
//
// Rank and Unrank serve every code whose index fits 64 bits. RankBig and UnrankBig
// serve all codes, up to the limits [MaxSlots], [MaxLen], [MaxBits] and [MaxCategoryPulses].
//
// The constructor makes a code's tables, if they fit 4 MiB. Past that, the code computes
// its terms as it goes, with the same results.
//
// Below 128 bits a call that succeeds does not allocate, once dst has room for the index. The one
// exception is working space for more than 16 pulses or 64 values, which some calls borrow from a
// [sync.Pool]. That allocates on first use, and again if the garbage collector has emptied it.
//
// # Reading the source
//
// Start with trellis.go and multilevelcoder.go, then combination.go and signed.go. Each code has a
// file with its plain form, which is its definition and serves any size. Only fastpaths.go
// chooses between those and the tables of internal/fast.
package pulsepos
