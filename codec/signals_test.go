package codec

import (
	"math"
	"math/cmplx"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func eachSetting(f func(rate int, effort Effort)) {
	for _, rate := range bitstream.Rates() {
		for _, effort := range allEfforts {
			f(rate, effort)
		}
	}
}

func peak(x testsignal.Signal) float32 { return max(slices.Max(x), -slices.Min(x)) }

func TestSilenceStaysSilent(t *testing.T) {
	speech, silence := testsignal.FromPCM(sample(t))[:8000], make(testsignal.Signal, 4000)
	eachSetting(func(rate int, effort Effort) {
		y := roundTrip(t, slices.Concat(silence, speech, silence), rate, effort)
		if before, after := peak(y[:3800]), peak(y[13600:]); before > 1 || after > 1 {
			t.Errorf("%d, %v: silence peaks at %g before speech and %g after it", rate, effort, before, after)
		}
	})
}

func TestHardSignalsNeitherBlowUpNorWrap(t *testing.T) {
	const n = 8000
	signals := map[string]testsignal.Signal{
		"noise":  testsignal.Noise(n, rand.New(rand.NewSource(1))),
		"DC":     testsignal.Make(n, func(int) float64 { return 32767 }),
		"square": testsignal.Tone(n, 110).Gain(60),
		"sweep":  testsignal.Make(n, func(i int) float64 { return 16000 * math.Sin(math.Pi*float64(i*i)/(2*n)) }),
		"clicks": testsignal.Make(n, func(i int) float64 { return float64(32767 * (i % 500 / 499)) }),
	}
	tones := map[string]float64{"50 Hz": 50, "440 Hz": 440, "1 kHz": 1000, "2.6 kHz": 2600, "3.9 kHz": 3900}
	for name, frequency := range tones {
		signals[name], signals["quiet "+name] = testsignal.Tone(n, frequency), testsignal.Tone(n, frequency).Gain(-30)
	}
	for name, x := range signals {
		x = testsignal.FromPCM(x.PCM())
		eachSetting(func(rate int, effort Effort) {
			y := roundTrip(t, x, rate, effort)
			for at := 0; at < n; at += 1000 {
				if rise := y[at:at+1000].Level() - x.Level(); rise > 2 {
					t.Errorf("%s, %d, %v: %.1f dB louder from sample %d", name, rate, effort, rise, at)
				}
			}
			// A wrap turns the peaks of a full-scale tone over.
			if snr := x[1000 : n-200].SNR(y[1000:]); tones[name] > 100 && snr < 10 {
				t.Errorf("%s, %d, %v: an SNR of %.1f dB", name, rate, effort, snr)
			}
		})
	}
}

// Synthetic speech has deeper valleys than real speech, which TestRealSpeech holds to 3 dB.
func TestNoBandIsDull(t *testing.T) {
	x := testsignal.FromPCM(sample(t))
	eachSetting(func(rate int, effort Effort) {
		if changes := x.BandChanges(roundTrip(t, x, rate, effort), 1000, 2000, 2700, 3400); slices.Min(changes) < -4.5 || slices.Max(changes) > 1 {
			t.Errorf("%d, %v: the bands change by %.1f dB", rate, effort, changes)
		}
	})
}

func TestASoundFromNothingStartsOnTime(t *testing.T) {
	const step = SampleRate / 100
	for name, x := range map[string]testsignal.Signal{
		"low beep": testsignal.Tone(800, 440).Gain(-3), "high beep": testsignal.Tone(800, 2400).Gain(-3), "vowel": testsignal.Vowel(1000, 57)[200:].Gain(10),
	} {
		eachSetting(func(rate int, effort Effort) {
			for _, lead := range []int{0, 800, 830, 880, 945} {
				y := roundTrip(t, slices.Concat(make(testsignal.Signal, lead), x), rate, effort)
				first, second := y[lead:][:step].Level()-x[:step].Level(), y[lead+step:][:step].Level()-x[step:2*step].Level()
				// What comes in the last millisecond is masked.
				early := y[max(lead-2*step, 0):max(lead-8, 0)].Level() - x.Level()
				if math.Abs(first) > 12 || math.Abs(second) > 4 || early > -25 {
					t.Errorf("%s after %d, %d, %v: %.0f dB before, then %.1f and %.1f dB", name, lead, rate, effort, early, first, second)
				}
			}
		})
	}
}

// toneLevel returns the level of one frequency in x.
func toneLevel(x testsignal.Signal, frequency float64) float64 {
	var sum complex128
	for i, sample := range x {
		sum += cmplx.Rect(float64(sample), 2*math.Pi*frequency*float64(i)/SampleRate)
	}
	return 20 * math.Log10(math.Sqrt2*cmplx.Abs(sum)/float64(len(x))+1e-9)
}

// Each digit lasts 50 ms, as does each pause. A detector wants both tones near their
// level and well above the other six, in a window of 205 samples.
func TestDTMFStaysDetectable(t *testing.T) {
	const length = 400
	for _, gain := range []float64{-10, -30} {
		x := make(testsignal.Signal, 137)
		for digit := range 16 {
			x = slices.Concat(x, testsignal.Key(length, digit).Gain(gain), make(testsignal.Signal, length))
		}
		eachSetting(func(rate int, effort Effort) {
			y := roundTrip(t, x, rate, effort)
			for digit := range 16 {
				at := 137 + 2*length*digit + 150
				want := toneLevel(x[at:at+205], testsignal.KeyTones[digit/4])
				for i, frequency := range testsignal.KeyTones {
					change := toneLevel(y[at:at+205], frequency) - want
					if present := i == digit/4 || i == 4+digit%4; present && math.Abs(change) > 4 || !present && change > -12 {
						t.Errorf("%d, %v, %g dB, digit %d: %g Hz is at %.1f dB", rate, effort, gain, digit, frequency, change)
					}
				}
			}
		})
	}
}
