//go:build peers

package bench

import (
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/g729"
)

// frameCases is more frames than a processor learns the branches of.
const frameCases = 1 << 13

func randomBytes(count int) []byte {
	data := make([]byte, count)
	rand.New(rand.NewSource(1)).Read(data)
	return data
}

// BenchmarkAMRFrames times a frame with random fields: parsed to its lags and pulses, built,
// and decoded to sound by opencore.
func BenchmarkAMRFrames(b *testing.B) {
	for t := range amr.WBSID {
		empty, err := (&amr.Frame{Type: t}).Append(nil)
		if err != nil || t == amr.NBSID || t == amr.NBUntransmitted {
			continue
		}
		each, name := len(empty), t.Codec().String()+"/"+t.String()
		stream := randomBytes(frameCases * each)
		frames := make([]amr.Frame, 64)
		for i := range frameCases {
			stream[i*each] = empty[0]
			if err := frames[i%len(frames)].Parse(stream[i*each:][:each], t.Codec()); err != nil {
				b.Fatal(err)
			}
		}
		b.Run(name+"/parse", func(b *testing.B) {
			var f amr.Frame
			for i := range b.N {
				err := f.Parse(stream[i%frameCases*each:][:each], t.Codec())
				if _, pulsesErr := f.Excitations(); err != nil || pulsesErr != nil {
					b.Fatal(err, pulsesErr)
				}
			}
		})
		b.Run(name+"/build", func(b *testing.B) {
			for i := range b.N {
				if _, err := frames[i%len(frames)].Append(empty[:0]); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(name+"/opencore", func(b *testing.B) {
			var pcm [320]int16
			for left := b.N; left > 0; left -= frameCases {
				amrPlay(&pcm, stream[:min(left, frameCases)*each], each, t.Codec() == amr.Wideband)
			}
		})
	}
}

// BenchmarkG729Frames is the same for G.729, which opencore does not have.
func BenchmarkG729Frames(b *testing.B) {
	for _, t := range []g729.Type{g729.Rate6400, g729.Rate8000, g729.Rate11800} {
		each := t.FrameBytes()
		var stream []byte
		var f g729.Frame
		for data := range slices.Chunk(randomBytes(frameCases*each), each) {
			_ = f.Parse(data) // its check bits are mended next
			f.BadParity, f.BadMode = false, false
			var err error
			if stream, err = f.Append(stream); err != nil {
				b.Fatal(err)
			}
		}
		b.Run(t.String()+"/parse", func(b *testing.B) {
			for i := range b.N {
				err := f.Parse(stream[i%frameCases*each:][:each])
				if _, pulsesErr := f.Excitations(); err != nil || pulsesErr != nil {
					b.Fatal(err, pulsesErr)
				}
			}
		})
		b.Run(t.String()+"/build", func(b *testing.B) {
			room := make([]byte, 0, each)
			for range b.N {
				if _, err := f.Append(room); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
