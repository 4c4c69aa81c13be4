package voip

import (
	"errors"
	"math"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// stall holds the packets up for length ticks from the tick from, and then lets them all through.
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
			got := deliver(t, r, packets, func(i int) []int { return []int{max(30+step*min(i/50, 1), min(80-i, 30))} })
			// The tone lasts as long as the new wait says, so no gap at its end has made up the time.
			got = got[34*160+4000 : len(tone)+(34+step)*160]
			if end, level := testsignal.FromPCM(got[len(got)-800:]).Level(), testsignal.FromPCM(clean).Level(); math.Abs(end-level) > 0.3 {
				t.Errorf("%g Hz, by %d: it ends at %.1f dB for %.1f", frequency, step, end, level)
			}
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

// afterStall gives a Receiver a second of pcm in real time, and then holds up the next frames.
// It returns a function that pushes one more packet and reads.
func afterStall(t *testing.T, pcm []int16, held int) (r *Receiver, step func()) {
	r, out, packets := newReceiver(t), make([]int16, codec.FrameSamples), send(t, pcm, false, SenderConfig{})
	step = func() {
		check(t, errors.Join(r.Push(packets[0]), r.Read(out)))
		packets = packets[1:]
	}
	for range 50 {
		step()
	}
	for range held {
		check(t, r.Read(out))
	}
	for _, packet := range packets[:held] {
		check(t, r.Push(packet))
	}
	packets = packets[held:]
	return r, step
}

func TestMoreExcessIsTakenOutOfSoundAtOnce(t *testing.T) {
	r, step := afterStall(t, testsignal.Vowel(80*160, 70).PCM(), 4+urgentExcess)
	for range 20 {
		step()
	}
	if s := r.Stats(); s.Delay != defaultDelay || s.Skipped != urgentExcess {
		t.Errorf("%+v", s)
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
	frames, err := encodeFrames(newEncoder(t, true), talk(t))
	check(t, err)
	last := 200 + slices.IndexFunc(frames[200:], func(f []byte) bool { return len(f) > 0 })
	const gap = 300
	got := deliver(t, newReceiver(t), slices.Concat(packets[:last+1], make([][]byte, gap), packets[last+1:]), perfect)[4*160:]

	// It is the decoder's noise for three seconds, and then falls evenly for one.
	d, noise := codec.NewDecoder(), make([]int16, codec.FrameSamples)
	for i, frame := range slices.Concat(frames[:last+1], make([][]byte, gap)) {
		check(t, d.Decode(noise, frame))
		for j, sample := range noise {
			seconds := float64((i-last-1)*160+j) / codec.SampleRate
			if want := float64(sample) * min(max(4-seconds, 0), 1); math.Abs(float64(got[i*160+j])-want) > 1 {
				t.Fatalf("after %.3f s: %d, want %.0f", seconds, got[i*160+j], want)
			}
		}
	}
	// The next descriptor brings it back.
	level := func(frame int) float64 { return testsignal.FromPCM(got[frame*160:][:1600]).Level() }
	if before, after := level(last), level(last+gap+35); math.Abs(after-before) > 2 {
		t.Errorf("%.0f dB, and later %.0f", before, after)
	}
}

func TestFramesThatWereHeldUpDecodeAsIfTheyHadNotBeen(t *testing.T) {
	const fade = 40
	pcm, r := talk(t)[:16000], newReceiver(t)
	got := deliver(t, r, send(t, pcm, false, SenderConfig{}), func(i int) []int { return []int{30 * min(i/20, 1)} })
	if s := r.Stats(); !slices.Equal(got[(20+30+4)*160:][fade:80*160], direct(t, pcm, false)[20*160+fade:]) || s.Inserted != 4 {
		t.Errorf("%+v", s)
	}
}

func TestTheDecodersSettingsOutlastAGap(t *testing.T) {
	pcm, d, unfiltered := talk(t)[:16000], codec.NewDecoder(), codec.NewDecoder()
	r, err := NewReceiver(d, ReceiverConfig{})
	check(t, err)
	packets := send(t, pcm, false, SenderConfig{})
	deliver(t, r, packets[:20], perfect)
	d.SetPostfilter(false)
	got := deliver(t, r, packets[20:], perfect)

	unfiltered.SetPostfilter(false)
	want := make([]int16, codec.FrameSamples)
	for _, packet := range packets[:50] {
		check(t, unfiltered.Decode(want, packet[13:]))
	}
	if !slices.Equal(got[(49-20+4)*160:][:160], want) {
		t.Error("the postfilter is on again")
	}
}

func TestQuietTakesAQuarterOfItsTime(t *testing.T) {
	r, step := afterStall(t, make([]int16, 100*codec.FrameSamples), 40)
	for range 5 {
		step()
	}
	if s := r.Stats(); s.Skipped != 15 || s.Delay != 25*frameTime {
		t.Errorf("%+v", s)
	}
}

func TestTheWaitGrowsInQuietByWholeFrames(t *testing.T) {
	pcm := slices.Concat(make([]int16, 4*8000), talk(t)[:8000])
	got := deliver(t, newReceiver(t), send(t, pcm, false, SenderConfig{}), func(i int) []int { return []int{3 * min(i/10, 1)} })
	if !slices.Equal(got[7*160:][:len(pcm)], direct(t, pcm, false)) {
		t.Error("the speech is not the decoder's, at the new wait")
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
