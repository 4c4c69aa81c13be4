// Package bitstream holds the formats of the pulsecode codec, without any signal processing.
// To turn frames into audio and back, use package codec.
//
//   - A [Frame] has the fields of one of the four tuned rates, and a [Descriptor] those of the noise in a pause.
//   - A [CustomLayout] packs the frames of a codec around a pulse code of your choice.
//   - A [Writer] writes either kind of frame as a .pulse file, and a [Reader] reads it.
//   - A [BitWriter] and a [BitReader] pack fields of any width, lowest or highest bit first.
//
// The formats are written down in docs/format.md, docs/custom.md and docs/container.md.
//
// The methods of a Reader or a Writer that is a zero value, or that was made from nil, return [io/fs.ErrInvalid].
// The same holds in this package's subpackages, and in package codec.
package bitstream
