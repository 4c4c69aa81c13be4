//go:build peers

package bench

import (
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// BenchmarkCodec times a second of each speaker, in all 21 s, and reports the time of a frame.
func BenchmarkCodec(b *testing.B) {
	recordings, err := wavio.ReadFolder(testenv.Shared(b, "speech/dev")[0])
	if err != nil {
		b.Fatal(err)
	}
	var speech []int16
	for _, pcm := range recordings {
		speech = append(speech, pcm[codec.SampleRate:2*codec.SampleRate]...)
	}
	frames := len(speech) / codec.FrameSamples
	ours, theirs, heard := make([][]byte, frames), make([]byte, frames*opusRoom), slices.Clone(speech)
	encoder, _ := codec.NewEncoder(6400, codec.EffortDefault)
	decoder := codec.NewDecoder()
	run := func(name string, work func() (ok bool)) {
		if !work() {
			b.Fatal(name, " fails")
		}
		b.Run(name, func(b *testing.B) {
			for range b.N {
				work()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*frames), "ns/op")
		})
	}
	run("encode/pulsecode", func() bool {
		for i := 0; i < frames && err == nil; i++ {
			ours[i], err = encoder.AppendFrame(ours[i][:0], speech[i*codec.FrameSamples:][:codec.FrameSamples])
		}
		return err == nil
	})
	run("encode/libopus", func() bool { return opusEncodeSpeech(theirs, speech, frames) > 10*frames })
	run("decode/pulsecode", func() bool {
		for i := 0; i < frames && err == nil; i++ {
			err = decoder.Decode(heard[:codec.FrameSamples], ours[i])
		}
		return err == nil
	})
	run("decode/libopus", func() bool { return opusDecodeSpeech(heard, theirs, frames) > 10*frames })
}
