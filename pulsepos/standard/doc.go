// Package standard reads and writes the pulse indices of AMR, AMR-WB, G.729, EVS and EVRC-B. A
// [Format] turns the parameters of a codec's fixed codebook into its vector of pulses,
// and back. For LC3, see [pulsepos.NewMPVQ].
//
// It codes the pulses only, and never those codecs' audio. Using a standard
// may need its patent licences. docs/standards.md lists the formats and defines each of them.
//
// A unit pulse is +1 or −1 in one slot. A vector is the sum of its unit pulses, before pitch
// sharpening or any other filter. The parameters are the numbers that the codec sends for a
// vector, in the codec's own order. The conventions and the errors are those of package pulsepos.
//
// [Lookup] makes a format's tables. After that, no call that ranks or unranks allocates
// memory, unless it fails.
//
// # How a format is built
//
// A format divides its slots among tracks, and each track holds a fixed number of unit pulses.
// A vector becomes parameters in three steps:
//
//  1. Its pulses are sorted onto the tracks (tracks.go).
//  2. A rule turns each track's pulses into an index (rules.go, and each standard's file).
//  3. A wiring cuts and joins the tracks' indices into the parameters (wiring.go).
//
// [Format.Explain] shows these steps for any vector. The files whose names start with "fast" get
// the same results sooner, from tables.
package standard
