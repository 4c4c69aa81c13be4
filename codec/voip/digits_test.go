package voip

import (
	"math"
	"math/cmplx"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

const (
	keypad = "123A456B789C*0#D"
	// cardNumber has runs of equal digits, which only their gaps keep apart.
	cardNumber = "4111111111112200"
)

// dial returns the tones of cardNumber, each followed by a gap. The lengths are in ms.
func dial(tone, gap int) (x testsignal.Signal) {
	for _, digit := range []byte(cardNumber) {
		key := testsignal.Key(tone*codec.SampleRate/1000, slices.Index([]byte(keypad), digit))
		x = slices.Concat(x, key.Gain(73-key.Level()), make(testsignal.Signal, gap*codec.SampleRate/1000))
	}
	return x
}

// keyAt returns the key whose two tones hold most of the power of a loud sound, or a space.
func keyAt(pcm []int16) byte {
	var powers [8]float64
	for i, frequency := range testsignal.KeyTones {
		var sum complex128
		for n, sample := range pcm {
			sum += cmplx.Rect(float64(sample), 2*math.Pi*frequency*float64(n)/codec.SampleRate)
		}
		powers[i] = 2 * math.Pow(cmplx.Abs(sum)/float64(len(pcm)), 2)
	}
	row, column := slices.Index(powers[:4], slices.Max(powers[:4])), slices.Index(powers[4:], slices.Max(powers[4:]))
	level := testsignal.FromPCM(pcm).Level()
	if level < 60 || 10*math.Log10(powers[row]+powers[4+column]) < level-3 {
		return ' '
	}
	return keypad[4*row+column]
}

// digitsIn detects DTMF as telephone exchanges do: in blocks of 13 ms, of which two in a row must
// hear a key, and three in a row must hear its end.
func digitsIn(pcm []int16) (digits string) {
	last, held, run := byte(' '), byte(' '), 0
	for block := range slices.Chunk(pcm, 102) {
		if key := keyAt(block); key != last {
			last, run = key, 0
		}
		run++
		switch {
		case last == ' ' && run == 3:
			held = last
		case last != ' ' && run == 2 && last != held:
			digits, held = digits+string(last), last
		}
	}
	return digits
}

func TestCatchingUpKeepsDigitsApart(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, c := range []struct{ tone, gap, noise int }{{60, 60, 17}, {50, 50, 17}, {50, 50, 45}, {100, 50, 17}, {50, 100, 17}, {70, 70, 50}} {
		for _, offset := range []int{0, 50, 100, 125} {
			x := slices.Concat(make(testsignal.Signal, 50*160+offset), dial(c.tone, c.gap), make(testsignal.Signal, 50*160-offset))
			noise := testsignal.Noise(len(x), rng)
			pcm := x.Plus(noise.Gain(float64(c.noise) - noise.Level())).PCM()
			got := deliver(t, newReceiver(t), send(t, pcm, false, SenderConfig{}), stall(45, 40))
			if digits := digitsIn(got); digits != cardNumber {
				t.Errorf("%+v, from sample %d: heard %s, want %s", c, offset, digits, cardNumber)
			}
		}
	}
}
