package dtx

import (
	"math"
	"math/rand"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

const second = 8000

// noiseAt returns noise of some seconds, tilt and level.
func noiseAt(seconds int, tilt, level float64) testsignal.Signal {
	x := testsignal.Noise(seconds*second, rand.New(rand.NewSource(int64(level)))).Tilt(tilt)
	return x.Gain(level - x.Level())
}

// verdicts has a letter for each frame: S for speech, D for a descriptor, and a dot for nothing.
func verdicts(x testsignal.Signal) (text string) {
	d := New()
	for pcm := range slices.Chunk(x.PCM()[:len(x)/frame*frame], frame) {
		text += string("SD."[d.Push((*[frame]int16)(pcm))])
	}
	return text
}

func TestSteadyNoiseBecomesAPause(t *testing.T) {
	want := regexp.MustCompile(`^S{0,45}DD[D.]+$`)
	for _, x := range []testsignal.Signal{noiseAt(20, 0, 44), noiseAt(20, -0.97, 58), noiseAt(20, 0.7, 15), make(testsignal.Signal, second)} {
		if got := verdicts(x); !want.MatchString(got) || strings.Count(got, "D") > len(got)/10 || strings.Contains(got, strings.Repeat(".", describeEvery)) {
			t.Errorf("at %.0f dB: %s", x.Level(), got)
		}
	}
}

func TestAStepInTheNoiseIsFollowed(t *testing.T) {
	for _, step := range []float64{-20, -5, 5, 20} {
		if got := verdicts(slices.Concat(noiseAt(3, -0.5, 40), noiseAt(6, -0.5, 40+step))); strings.Contains(got[6*second/frame:], "S") {
			t.Errorf("%g dB: %s", step, got)
		}
	}
}

// music plays a chord of decaying notes every beat samples.
func music(n, beat int) testsignal.Signal {
	return testsignal.Make(n, func(i int) (sum float64) {
		for _, note := range []int{0, 4, 7} {
			pitch := 196 * math.Exp2(float64(note+[]int{0, 5, 7, 2}[i/beat%4])/12)
			for partial := 1.0; partial <= 6; partial++ {
				sum += 2000 / partial * math.Sin(2*math.Pi*pitch*partial*float64(i)/second)
			}
		}
		return sum * math.Exp(-float64(i%beat)/second)
	})
}

func tonesAndMusic(n int) map[string]testsignal.Signal {
	return map[string]testsignal.Signal{
		"a dial tone": testsignal.Tone(n, 350).Plus(testsignal.Tone(n, 440)).Gain(-20), "a quiet tone": testsignal.Tone(n, 1000).Gain(-50),
		"a low tone": testsignal.Tone(n, 100).Gain(-20), "a high tone": testsignal.Tone(n, 3900).Gain(-20),
		"DTMF": testsignal.Key(n, 5).Gain(-30), "a held vowel": testsignal.Vowel(n, 80), "quick chords": music(n, 2000), "slow, quiet chords": music(n, 2*second).Gain(-20),
	}
}

func TestTonesAndMusicAreNoPause(t *testing.T) {
	for name, x := range tonesAndMusic(8 * second) {
		// From the start, and after a noise that goes on beneath it.
		after := slices.Concat(make(testsignal.Signal, second), x).Plus(noiseAt(9, -0.5, 20))
		if got := verdicts(x) + verdicts(after)[second/frame:]; strings.Trim(got, "S") != "" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func read(t *testing.T, path string) testsignal.Signal {
	pcm, err := wavio.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return testsignal.FromPCM(pcm[:len(pcm)/frame*frame])
}

func sample(t *testing.T) testsignal.Signal { return read(t, "../../../samples/speech.wav") }

func TestNoSpeechAboveTheNoiseIsCutOff(t *testing.T) {
	speech := make(testsignal.Signal, 8*second)
	copy(speech[2*second:], sample(t))
	for _, c := range []struct{ gain, tilt, noise float64 }{{0, 0, 44}, {0, -0.9, 55}, {-30, -0.5, 25}, {-40, 0, 5}} {
		x := speech.Gain(c.gain)
		got := verdicts(x.Plus(noiseAt(8, c.tilt, c.noise)))
		// A frame is coded one look-ahead late.
		for i, level := range slices.Concat(make(testsignal.Signal, frame/2), x[:len(x)-frame]).Levels() {
			if level > c.noise && got[i] != 'S' {
				t.Errorf("%+v: frame %d, at %.0f dB, is no speech", c, i, level)
			}
		}
		if strings.Contains(got[second/frame:2*second/frame-1]+got[7*second/frame:], "S") {
			t.Errorf("%+v: %s", c, got)
		}
	}
}
