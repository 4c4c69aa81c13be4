package codec

import (
	"bytes"
	"errors"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

var allEfforts = []Effort{EffortFast, EffortDefault, EffortBest}

func newEncoder(t testing.TB, rate int, effort Effort) *Encoder {
	t.Helper()
	e, err := NewEncoder(rate, effort)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func readSpeech(t testing.TB, path string) []int16 {
	t.Helper()
	pcm, err := wavio.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return pcm
}

func sample(t testing.TB) []int16 { return readSpeech(t, "../samples/speech.wav") }

// encodeFrames codes the whole frames of pcm.
func encodeFrames(t testing.TB, e *Encoder, pcm []int16) (frames [][]byte) {
	for ; len(pcm) >= FrameSamples; pcm = pcm[FrameSamples:] {
		frame, err := e.AppendFrame(nil, pcm[:FrameSamples])
		if err != nil {
			t.Error(err)
		}
		frames = append(frames, frame)
	}
	return frames
}

// decodeFrames conceals the frames that are nil.
func decodeFrames(t testing.TB, d *Decoder, frames [][]byte) []int16 {
	pcm := make([]int16, len(frames)*FrameSamples)
	for i, frame := range frames {
		dst := pcm[i*FrameSamples:][:FrameSamples]
		var err error
		if frame == nil {
			err = d.Conceal(dst)
		} else {
			err = d.Decode(dst, frame)
		}
		if err != nil {
			t.Error(err)
		}
	}
	return pcm
}

// roundTrip returns x after the codec, lined up with it.
func roundTrip(t testing.TB, x testsignal.Signal, rate int, effort Effort) testsignal.Signal {
	frames := encodeFrames(t, newEncoder(t, rate, effort), append(x.PCM(), make([]int16, 2*FrameSamples)...))
	return testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames)[Delay:][:len(x)])
}

func TestQualityRisesWithRateAndEffort(t *testing.T) {
	x, previous := testsignal.FromPCM(sample(t)), 0.0
	for _, rate := range bitstream.Rates() {
		fast, best := x.SegmentalSNR(roundTrip(t, x, rate, EffortFast)), x.SegmentalSNR(roundTrip(t, x, rate, EffortBest))
		if best <= fast || best <= previous || fast < 5 {
			t.Errorf("%d: %.2f dB when fast and %.2f dB at best, after %.2f dB at the rate below", rate, fast, best, previous)
		}
		previous = best
	}
}

func TestRealSpeech(t *testing.T) {
	files := testenv.Shared(t, "speech/dev/*.wav")
	var inputs []testsignal.Signal
	for _, file := range files {
		inputs = append(inputs, testsignal.FromPCM(readSpeech(t, file)).Band(20, 3990))
	}
	for rate, least := range map[int]float64{5200: 7.5, 6400: 8.5, 8000: 9.5, 12000: 12} {
		var mean float64
		var bands [3]float64
		for i, file := range files {
			x := inputs[i]
			y := roundTrip(t, x, rate, EffortDefault)
			if change := y.Level() - x.Level(); math.Abs(change) > 1.5 {
				t.Errorf("%s at %d: the level changes by %.2f dB", file, rate, change)
			}
			mean += x.SegmentalSNR(y) / float64(len(files))
			for band, change := range x.BandChanges(y, 1000, 2000, 2700, 3400) {
				bands[band] += change / float64(len(files))
			}
		}
		if slices.Min(bands[:]) < -3 {
			t.Errorf("%d: the bands change by %.1f dB", rate, bands)
		}
		t.Logf("%d: %.2f dB", rate, mean)
		if mean < least {
			t.Errorf("%d: a segmental SNR of %.2f dB, want %g", rate, mean, least)
		}
	}
}

func TestRateChangesOnAnyFrame(t *testing.T) {
	x, e, rates := sample(t), newEncoder(t, 6400, EffortDefault), bitstream.Rates()
	var frames [][]byte
	for i := 0; (i+1)*FrameSamples <= len(x); i++ {
		rate := rates[i*7%11%4]
		if err := e.SetRate(rate); err != nil {
			t.Fatal(err)
		}
		frames = append(frames, encodeFrames(t, e, x[i*FrameSamples:][:FrameSamples])...)
		if len(frames[i])*400 != rate {
			t.Fatalf("%d bytes at %d", len(frames[i]), rate)
		}
	}
	speech := testsignal.FromPCM(x)
	mixed := speech.SegmentalSNR(testsignal.FromPCM(decodeFrames(t, NewDecoder(), frames)[Delay:]))
	if lowest := speech.SegmentalSNR(roundTrip(t, speech, 5200, EffortDefault)); mixed < lowest {
		t.Errorf("mixed rates give %.2f dB, and the lowest alone %.2f dB", mixed, lowest)
	}
}

func TestResetAndManyAtOnce(t *testing.T) {
	x := sample(t)[:20*FrameSamples]
	var group sync.WaitGroup
	for _, rate := range bitstream.Rates() {
		for _, effort := range allEfforts {
			frames := encodeFrames(t, newEncoder(t, rate, effort), x)
			pcm := decodeFrames(t, NewDecoder(), append(frames, nil))
			for range 8 {
				e, d := newEncoder(t, rate, effort), NewDecoder()
				group.Add(1)
				go func() {
					defer group.Done()
					for range 2 {
						again := encodeFrames(t, e, x)
						if !slices.EqualFunc(again, frames, bytes.Equal) || !slices.Equal(decodeFrames(t, d, append(again, nil)), pcm) {
							t.Errorf("%d, %v: the output differs", rate, effort)
						}
						e.Reset()
						d.Reset()
					}
				}()
			}
		}
	}
	group.Wait()
}

func TestNoAllocationAndLittleMemory(t *testing.T) {
	x := sample(t)[4000:]
	for _, rate := range bitstream.Rates() {
		for _, effort := range allEfforts {
			e, d := newEncoder(t, rate, effort), NewDecoder()
			frame, pcm := make([]byte, MaxFrameBytes), make([]int16, FrameSamples)
			at := 0
			testenv.NoAllocs(t, "a frame", func() {
				frame, _ = e.AppendFrame(frame[:0], x[at:][:FrameSamples])
				_, _, at = d.Decode(pcm, frame), d.Conceal(pcm), at+FrameSamples
			})

			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			e, d = newEncoder(t, rate, effort), NewDecoder()
			decodeFrames(t, d, encodeFrames(t, e, x[:FrameSamples]))
			runtime.ReadMemStats(&after)
			if size := after.TotalAlloc - before.TotalAlloc; size >= 128_000 {
				t.Errorf("%d, %v: an Encoder and a Decoder take %d bytes", rate, effort, size)
			} else if rate == 6400 {
				t.Log(effort, size, "bytes")
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	e, d, pcm := newEncoder(t, 6400, EffortDefault), NewDecoder(), make([]int16, FrameSamples)
	_, rate := NewEncoder(6300, EffortDefault)
	_, effort := NewEncoder(6400, 3)
	_, short := e.AppendFrame(nil, pcm[1:])
	_, zero := new(Encoder).AppendFrame(nil, pcm)
	for want, errs := range map[error][]error{
		ErrRate:    {rate, e.SetRate(0), d.Decode(pcm, nil), d.Decode(pcm, make([]byte, 24))},
		ErrEffort:  {effort, zero},
		ErrSamples: {short, d.Decode(nil, make([]byte, 16)), d.Conceal(append(pcm, 0))},
	} {
		for i, err := range errs {
			if !errors.Is(err, want) {
				t.Errorf("case %d: %v, want %v", i, err, want)
			}
		}
	}
	if frame, _ := e.AppendFrame(nil, pcm); len(frame) != 16 {
		t.Errorf("a refused rate leaves frames of %d bytes", len(frame))
	}
}

func BenchmarkEncode(b *testing.B) {
	x := sample(b)
	for _, effort := range allEfforts {
		e, frame := newEncoder(b, 6400, effort), make([]byte, MaxFrameBytes)
		b.Run(effort.String(), func(b *testing.B) {
			for i := range b.N {
				_, _ = e.AppendFrame(frame[:0], x[i%(len(x)/FrameSamples)*FrameSamples:][:FrameSamples])
			}
		})
	}
}

func BenchmarkDecode(b *testing.B) {
	frames, d, pcm := encodeFrames(b, newEncoder(b, 6400, EffortDefault), sample(b)), NewDecoder(), make([]int16, FrameSamples)
	b.ResetTimer()
	for i := range b.N {
		_ = d.Decode(pcm, frames[i%len(frames)])
	}
}
