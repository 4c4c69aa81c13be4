// Package standard speaks the pulse indices of AMR, AMR-WB, G.729, EVS and EVRC-B. A
// [Format] turns the parameters of a codec's fixed codebook into its vector of pulses,
// and back. For LC3, see [pulsepos.NewMPVQ].
//
// It codes the pulses only, and never those codecs' audio. Using a standard
// may need its patent licences. docs/standards.md has a table of the formats.
//
// A vector is the sum of its signed unit pulses, before pitch sharpening or any other
// filter. Parameters are in the codec's own order. The conventions and the errors are
// those of package pulsepos. Lookup makes a format's tables, and after that no call that ranks
// or unranks allocates, unless it fails.
//
// # How a format is built
//
// A format divides its slots among tracks, each with so many unit pulses (tracks.go). A rule
// gives each track's pulses an index (rules.go, and each standard's file). A wiring cuts and
// joins those indices into the parameters (wiring.go). The files named fast hold fast paths.
package standard
