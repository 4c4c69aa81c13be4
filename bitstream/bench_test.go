package bitstream

import (
	"bytes"
	"errors"
	"io"
	"math/rand"
	"testing"
)

// BenchmarkFile times a minute of ready frames. It uses only released names, so that
// tools/bench/beside-release can build it against a release.
func BenchmarkFile(b *testing.B) {
	rates := []int{13, 16, 20, 30}
	for _, pattern := range []struct {
		name   string
		length func(frame int, rng *rand.Rand) int
	}{
		{"steady", func(int, *rand.Rand) int { return 16 }},
		{"changing", func(frame int, _ *rand.Rand) int { return rates[frame/20%4] }},
		{"random", func(_ int, rng *rand.Rand) int { return rates[rng.Intn(4)] }},
		{"pauses", func(frame int, _ *rand.Rand) int {
			switch at := frame % 150; {
			case at < 60:
				return 16
			case at < 62 || at%25 == 0:
				return 8
			}
			return 0
		}},
	} {
		frames, rng := make([][]byte, 3000), rand.New(rand.NewSource(1))
		for i := range frames {
			frames[i] = make([]byte, pattern.length(i, rng))
		}
		var file bytes.Buffer
		b.Run(pattern.name+"/write", func(b *testing.B) {
			for range b.N {
				file.Reset()
				writeFrames(b, &file, frames)
			}
		})
		b.Run(pattern.name+"/read", func(b *testing.B) {
			file.Reset()
			writeFrames(b, &file, frames)
			b.ResetTimer()
			for range b.N {
				r, err := NewReader(bytes.NewReader(file.Bytes()))
				for err == nil {
					_, err = r.ReadPacket()
				}
				if !errors.Is(err, io.EOF) {
					b.Fatal(err)
				}
			}
		})
	}
}

func writeFrames(b *testing.B, file io.Writer, frames [][]byte) {
	w := NewWriter(file)
	for _, frame := range frames {
		if err := w.WritePacket(frame); err != nil {
			b.Skip(err) // the first release has no pauses
		}
	}
	if err := w.Finish(int64(len(frames)*FrameSamples - Delay)); err != nil {
		b.Fatal(err)
	}
}
