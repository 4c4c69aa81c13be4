// Package standard speaks the pulse indices of AMR, AMR-WB, G.729, EVS and EVRC-B. A
// [Format] turns the parameters of a codec's fixed codebook into its vector of pulses,
// and back. For LC3, see [pulsepos.NewMPVQ].
//
// It codes the pulses only: not those codecs' frames, gains or audio. Using a standard
// may need its patent licences. docs/standards.md has a table of the formats.
//
// A vector is the sum of its signed unit pulses, before pitch sharpening or any other
// filter. Parameters are in the codec's own order. The conventions and the errors are
// those of package pulsepos, and no call on a Format allocates but those that describe it.
package standard
