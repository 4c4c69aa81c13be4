package stretch

import (
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// through plays all of x through a Queue, and calls change before each Pop. It keeps the
// given number of frames in the queue.
func through(x []int16, frames int, change func(*Queue)) (y []int16) {
	var q Queue
	var out Frame
	for len(x) >= frames*frame {
		for ; q.Len() < frames*frame; x = x[frame:] {
			q.Push((*Frame)(x), false)
		}
		change(&q)
		q.Pop(&out)
		y = append(y, out[:]...)
	}
	return y
}

func lengthen(q *Queue) {
	if q.Len() < 2*frame {
		q.Lengthen()
	}
}

func TestSoundPassesUntouched(t *testing.T) {
	x := testsignal.Noise(20*frame, rand.New(rand.NewSource(1))).PCM()
	if !slices.Equal(through(x, 1, func(*Queue) {}), x) {
		t.Error("the samples differ")
	}
}

func TestAVowelKeepsItsWaveform(t *testing.T) {
	for period := 20; period <= frame; period += 7 {
		cycle := testsignal.Vowel(20*period, period).PCM()[19*period:]
		x := slices.Repeat(cycle, 200*frame/period)
		shorter, longer := through(x, 2, (*Queue).Shorten), through(x, 1, lengthen)
		for _, y := range [][]int16{shorter, longer[2*frame:]} {
			if !slices.Equal(y[period:], y[:len(y)-period]) {
				t.Errorf("a period of %d is broken", period)
			}
		}
		if short, long := 100*len(shorter)/len(x), 100*len(longer)/len(x); short < 73 || short > 77 || long < 140 || long > 152 {
			t.Errorf("a period of %d: it takes %d%% and %d%% of its time", period, short, long)
		}
	}
}

func TestNoiseIsShortenedAsFast(t *testing.T) {
	x := testsignal.Noise(200*frame, rand.New(rand.NewSource(1))).Gain(-20)
	y := testsignal.FromPCM(through(x.PCM(), 2, (*Queue).Shorten))
	if share := 100 * len(y) / len(x); share < 73 || share > 77 || y.Level() < x.Level()-0.5 {
		t.Errorf("it takes %d%% of its time, at %.1f dB for %.1f", share, y.Level(), x.Level())
	}
}

func TestWhatIsQuiet(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	noise := func(frames int, gain float64) testsignal.Signal {
		return testsignal.Noise(frames*frame, rng).Gain(gain)
	}
	click := noise(1, -60)
	click[frame-1] = 3500
	for name, c := range map[string]struct {
		x     testsignal.Signal
		quiet bool
	}{
		"digital silence":          {make(testsignal.Signal, frame), true},
		"a steady faint sound":     {noise(50, -60), false},
		"30 dB below the talker":   {slices.Concat(noise(1, -80), noise(5, -10), noise(2, -40)), true},
		"22 dB below the talker":   {slices.Concat(noise(1, -80), noise(5, -10), noise(2, -32)), false},
		"the noise of a loud room": {slices.Concat(noise(20, -32), noise(5, -10), noise(2, -32)), true},
		"a noise near the talker":  {slices.Concat(noise(20, -24), noise(5, -10), noise(2, -24)), false},
		"a quiet talker, later":    {slices.Concat(noise(5, -10), noise(400, -40)), false},
		"a click":                  {slices.Concat(noise(1, -80), noise(5, -10), click), false},
	} {
		var quiet bool
		through(c.x.PCM(), 1, func(q *Queue) { quiet = q.Quiet() })
		if quiet != c.quiet {
			t.Errorf("%s: quiet is %v", name, quiet)
		}
	}
}

func TestBackgroundJumpsAnyDistanceUpToTheSpeech(t *testing.T) {
	loud := (*Frame)(testsignal.Tone(frame, 230).Gain(-10).PCM())
	var q Queue
	var out Frame
	q.Push(loud, true)
	q.Pop(&out)
	q.Push(loud, true)
	q.Lengthen()
	if q.Len() != 2*frame || !q.Quiet() {
		t.Errorf("lengthened, it has %d samples", q.Len())
	}
	q.DropSpare()
	q.Push(loud, false)
	if q.Len() != 2*frame || q.Quiet() {
		t.Errorf("with speech, it has %d samples", q.Len())
	}
}

func TestWhatIsNearAnEdge(t *testing.T) {
	tone := func(frames int, gain float64) testsignal.Signal { return testsignal.Key(frames*frame, 5).Gain(gain) }
	swelling := slices.Concat(tone(1, -30)[:half], tone(1, -26)[:half], tone(1, -22)[:half], tone(1, -18)[:half])
	for name, c := range map[string]struct {
		x    testsignal.Signal
		near bool
	}{
		"a tone has just begun":        {slices.Concat(tone(9, -70), tone(3, -20)), true},
		"it began a while ago":         {slices.Concat(tone(9, -70), tone(4, -20)), false},
		"it has just ended":            {slices.Concat(tone(9, -20), tone(3, -70)), true},
		"it ended a while ago":         {slices.Concat(tone(9, -20), tone(4, -70)), false},
		"a step of 22 dB":              {slices.Concat(tone(9, -42), tone(2, -20)), true},
		"a step of 18 dB":              {slices.Concat(tone(9, -38), tone(2, -20)), false},
		"a sound that swells":          {slices.Concat(tone(9, -70), swelling), false},
		"a tone 12 dB below the voice": {slices.Concat(tone(9, -20), tone(9, -80), tone(2, -32)), true},
		"a tone 18 dB below the voice": {slices.Concat(tone(9, -20), tone(9, -80), tone(2, -38)), false},
		"a low voice":                  {testsignal.Vowel(20*frame, 145), false},
	} {
		var near bool
		through(c.x.PCM(), 1, func(q *Queue) { near = q.NearEdge() })
		if near != c.near {
			t.Errorf("%s: NearEdge is %v", name, near)
		}
	}
}
