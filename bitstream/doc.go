// Package bitstream holds the formats of the pulsecode codec, without any signal
// processing: the fields of a [Frame] and of a silence [Descriptor], and the .pulse
// file that a [Writer] writes and a [Reader] reads. It also has the [BitWriter] and
// [BitReader] that they and the G.723.1 frames of package g7231 are built on.
//
// The formats are written down in docs/format.md and docs/container.md. To turn
// frames into audio and back, use package codec.
//
// Here, in g7231 and in codec, a Reader or Writer that is a zero value or was given nil
// returns [io/fs.ErrInvalid].
package bitstream
