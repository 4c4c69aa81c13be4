package voip

import (
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// stall holds the packets up from one tick for so many, and then lets them all through.
func stall(from, length int) func(int) []int {
	return func(i int) []int {
		if i < from {
			return []int{0}
		}
		return []int{max(from+length-i, 0)}
	}
}

// steepest returns the largest step from one sample to the next.
func steepest(pcm []int16) (step int) {
	for i := 1; i < len(pcm); i++ {
		step = max(step, int(pcm[i])-int(pcm[i-1]), int(pcm[i-1])-int(pcm[i]))
	}
	return step
}

// periods returns the distances between the places where a tone crosses zero upwards.
func periods(pcm []int16) (distances []int) {
	last := 0
	for i := 1; i < len(pcm); i++ {
		if pcm[i-1] < 0 && pcm[i] >= 0 {
			distances, last = append(distances, i-last), i
		}
	}
	return distances[1:]
}

func TestATonePassesChangesOfTheWaitWithoutAClickOrAChangeOfPitch(t *testing.T) {
	for _, frequency := range []float64{83, 230, 437} {
		tone := testsignal.Tone(8*8000, frequency).Gain(-12).PCM()
		packets, clean := send(t, tone, false, SenderConfig{}), direct(t, tone, false)[4000:]
		for _, step := range []int{-30, -3, 3} {
			r := newReceiver(t)
			got := deliver(t, r, packets, func(i int) []int { return []int{max(30+step*min(i/50, 1), min(80-i, 30))} })[34*160+4000 : len(tone)]
			s, want := r.Stats(), periods(clean)
			if s.Inserted-s.Skipped != int64(step) || s.Discarded != 0 || steepest(got) > steepest(clean)*11/10 {
				t.Errorf("%g Hz, by %d: a step of %d, and %d without; %+v", frequency, step, steepest(got), steepest(clean), s)
			}
			if got := periods(got); slices.Min(got) < slices.Min(want)-1 || slices.Max(got) > slices.Max(want)+1 {
				t.Errorf("%g Hz, by %d: periods from %d to %d", frequency, step, slices.Min(got), slices.Max(got))
			}
		}
	}
}

func TestGapsAndCutsDoNotClick(t *testing.T) {
	tone := testsignal.Tone(6*8000, 230).Gain(-12).PCM()
	packets, clean := send(t, tone, false, SenderConfig{}), direct(t, tone, false)
	for _, length := range []int{5, 6, 9, 30, 70, 71, 72} {
		if got := deliver(t, newReceiver(t), packets, stall(50, length)); steepest(got[4000:]) > steepest(clean[4000:])*5/4 {
			t.Errorf("a stall of %d frames: a step of %d, and %d without", length, steepest(got[4000:]), steepest(clean[4000:]))
		}
	}
}

func TestAfterAStallTheOutputIsTheDecodersAgain(t *testing.T) {
	pcm := talk(t)
	for _, length := range []int{5, 20, 45, 90} {
		r := newReceiver(t)
		got, s := deliver(t, r, send(t, pcm, false, SenderConfig{}), stall(30, length)), r.Stats()
		if !slices.Equal(got[(300+4)*160:][:16000], direct(t, pcm, false)[300*160:]) || s.Discarded != int64(max(length-50, 0)) || s.Decoded+s.Skipped != 400 {
			t.Errorf("a stall of %d frames: %+v", length, s)
		}
	}
}

func TestALossSoundsAsTheDecoderConcealsIt(t *testing.T) {
	pcm := talk(t)[:16000]
	frames, err := encodeFrames(newEncoder(t, false), pcm)
	check(t, err)
	for _, length := range []int{1, 4, 30} {
		packets, d, want := send(t, pcm, false, SenderConfig{}), codec.NewDecoder(), slices.Clone(pcm)
		clear(packets[20:][:length])
		for i, frame := range frames {
			if packets[i] == nil {
				check(t, d.Conceal(want[i*160:][:160]))
			} else {
				check(t, d.Decode(want[i*160:][:160], frame))
			}
		}
		if got := deliver(t, newReceiver(t), packets, perfect); !slices.Equal(got[4*160:][:len(pcm)], want) {
			t.Errorf("a loss of %d frames sounds otherwise", length)
		}
	}
}

func TestALittleExcessWaitsForQuiet(t *testing.T) {
	vowel := testsignal.Vowel(40*160, 70)
	pcm := slices.Concat(vowel, make(testsignal.Signal, 20*160), vowel).PCM()
	r, want := newReceiver(t), direct(t, pcm, false)
	got := deliver(t, r, send(t, pcm, false, SenderConfig{}), func(i int) []int { return []int{2 - min(i/10, 1)*min(i-9, 2)} })
	if !slices.Equal(got[6*160:][:len(vowel)], want[:len(vowel)]) || !slices.Equal(got[64*160:][:len(vowel)], want[60*160:]) {
		t.Errorf("%+v", r.Stats())
	}
}

func TestAnySoundCatchesUpWithinSeconds(t *testing.T) {
	const n = 8 * 8000
	noise := testsignal.Noise(n, rand.New(rand.NewSource(1))).Gain(-20)
	chord := testsignal.Tone(n, 196).Plus(testsignal.Tone(n, 247)).Plus(testsignal.Tone(n, 370)).Gain(-24)
	for name, x := range map[string]testsignal.Signal{"noise": noise, "a chord": chord, "a low vowel": testsignal.Vowel(n, 145), "silence": make(testsignal.Signal, n)} {
		r, pcm, packets := newReceiver(t), make([]int16, codec.FrameSamples), send(t, x.PCM(), false, SenderConfig{})
		for i, packet := range packets[:50+5*50] {
			check(t, r.Push(packet))
			if i >= 50 {
				check(t, r.Read(pcm))
			}
		}
		if s := r.Stats(); s.Delay != defaultDelay || s.Discarded != 0 {
			t.Errorf("%s: %+v", name, s)
		}
	}
}

func TestComfortNoiseFadesOutWhenThePacketsStop(t *testing.T) {
	packets := send(t, talk(t), true, SenderConfig{})
	got := deliver(t, newReceiver(t), slices.Concat(packets[:200], make([][]byte, 300), packets[200:]), perfect)
	level := func(frame int) float64 { return testsignal.FromPCM(got[frame*160:][:1600]).Level() }
	if noise := level(180); math.Abs(level(310)-noise) > 2 || steepest(got[405*160:500*160]) != 0 || math.Abs(level(560)-noise) > 2 {
		t.Errorf("%.0f dB, and later %.0f, %.0f and %.0f", noise, level(310), level(420), level(560))
	}
	for frame := 310; frame < 370; frame += 5 {
		if fall := level(frame) - level(frame+5); fall > 12 && level(frame) > level(180)-12 {
			t.Errorf("a fall of %.0f dB at frame %d", fall, frame)
		}
	}
}

func TestANewSourceGetsAFreshDecoder(t *testing.T) {
	pcm := talk(t)[:8000]
	packets := slices.Concat(send(t, pcm, false, SenderConfig{SSRC: 1})[:50], send(t, pcm, false, SenderConfig{SSRC: 2}))
	const fade = 40
	if got := deliver(t, newReceiver(t), packets, perfect); !slices.Equal(got[54*160:][fade:len(pcm)], direct(t, pcm, false)[fade:]) {
		t.Error("the second source does not sound as it does alone")
	}
}
