package estoi

import (
	"math"
	"math/rand"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func TestScoreFallsWithNoiseAndIgnoresTheLevel(t *testing.T) {
	pcm, err := wavio.ReadFile("../../samples/speech.wav")
	if err != nil {
		t.Fatal(err)
	}
	x := testsignal.FromPCM(pcm)
	noise := testsignal.Noise(len(x), rand.New(rand.NewSource(1)))
	noise = noise.Gain(x.Level() - noise.Level())
	same, light, heavy, none := Score(x, x.Gain(-12)), Score(x, x.Plus(noise.Gain(-20))), Score(x, x.Plus(noise)), Score(x, noise)
	if same < 0.999 || light > 0.97 || heavy > light-0.2 || none > heavy-0.2 || math.Abs(none) > 0.1 {
		t.Errorf("%.3f for the same, %.3f and %.3f in noise, %.3f for noise alone", same, light, heavy, none)
	}
}
