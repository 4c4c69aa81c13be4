package dtx

import (
	"encoding/binary"
	"math"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/lpc"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

// afterTalker returns the verdicts on x, which follows a loud talker after gap frames, in a quiet room.
func afterTalker(t *testing.T, gap int, x testsignal.Signal) string {
	before := slices.Concat(sample(t)[:2*second], make(testsignal.Signal, gap*frame))
	all := slices.Concat(before, x)
	return verdicts(all.Plus(noiseAt(len(all)/second+1, -0.5, 10)))[len(before)/frame:]
}

// cut counts the frames within 22 dB of the loud ones, and those of them that fall in a pause.
func cut(x testsignal.Signal, verdicts string) (paused, frames int) {
	levels := x.Levels()
	loud := slices.Sorted(slices.Values(levels))[len(levels)*95/100]
	for i, level := range levels {
		if level > loud-22 {
			frames++
			if verdicts[i] != 'S' {
				paused++
			}
		}
	}
	return paused, frames
}

// The room lies 57 dB below the talker.
func TestABreathIsAPauseUnlessItIsNearTheTalkerOrFarAboveTheRoom(t *testing.T) {
	noise := noiseAt(1, 0, 0).Band(500, 2500)[:20*frame]
	breath := testsignal.Make(len(noise), func(i int) float64 { return float64(noise[i]) * math.Sin(math.Pi*float64(i)/float64(len(noise))) })
	for depth, want := range map[float64]bool{10: true, 30: true, 42: false, 48: false} {
		got := afterTalker(t, 25, breath.Gain(sample(t).Level()-depth-breath.Level()))
		if strings.Contains(got, "S") != want {
			t.Errorf("%g dB below: %s", depth, got)
		}
	}
}

func TestTonesAndMusicGetThroughFarBelowATalker(t *testing.T) {
	for name, x := range tonesAndMusic(4 * second) {
		if name == "a low tone" {
			continue // this faint, it is hum
		}
		for _, gap := range []int{0, 25} {
			if got := afterTalker(t, gap, x.Gain(35-x.Level())); strings.Trim(got[1:], "S") != "" {
				t.Errorf("%s after %d frames: %s", name, gap, got)
			}
		}
	}
}

func TestAQuietTalkerGetsThroughAfterALoudOne(t *testing.T) {
	for _, gain := range []float64{-15, -30, -40} {
		for _, gap := range []int{0, 25, 100} {
			x := sample(t).Gain(gain)
			// The first consonant has no pitch to show that it is speech.
			if paused, _ := cut(x, afterTalker(t, gap, x)); paused > 3 {
				t.Errorf("%g dB after %d frames: %d frames are cut", gain, gap, paused)
			}
		}
	}
}

// whisper returns x with noise in the place of its voice: each frame keeps its formants and its level.
func whisper(x testsignal.Signal, seed int64) (y testsignal.Signal) {
	const order = 10
	rng, past := rand.New(rand.NewSource(seed)), make([]float32, order)
	for samples := range slices.Chunk(x, frame) {
		var r [order + 1]float64
		for lag := range r {
			for i := lag; i < frame; i++ {
				r[lag] += float64(samples[i]) * float64(samples[i-lag])
			}
		}
		r[0] = 1.001*r[0] + 1e-6
		a := make([]float32, order+1)
		gain := math.Sqrt(lpc.Solve(a, r[:]) / frame)
		lpc.Widen(a, a, 0.94)
		for range frame {
			past = append(past, float32(gain*rng.NormFloat64()))
		}
		lpc.Synthesize(past, a)
		y, past = append(y, past[order:]...), past[frame:]
	}
	return y
}

func TestAWhisperGetsThroughAfterATalker(t *testing.T) {
	// The whisper lies depth dB below the talker. Nearer to the room, it is known only by its length.
	for depth, share := range map[float64]float64{20: 0.02, 30: 0.02, 40: 0.15} {
		for seed, gap := range []int{0, 100} {
			x := whisper(slices.Concat(sample(t), sample(t)), int64(seed))
			x = x.Gain(sample(t).Level() - depth - x.Level())
			if paused, frames := cut(x, afterTalker(t, gap, x)); float64(paused) > share*float64(frames) {
				t.Errorf("%g dB below, after %d frames: %d of %d frames are cut, want a share of %g at most", depth, gap, paused, frames, share)
			}
		}
	}
}

func TestTheSharedWhisperGetsThrough(t *testing.T) {
	const begin = 225 // the whisper's first frame
	raw := testenv.ReadFile(t, testenv.Shared(t, "faults/whisper.raw")[0])
	pcm := make([]int16, len(raw)/2)
	if _, err := binary.Decode(raw, binary.LittleEndian, pcm); err != nil {
		t.Fatal(err)
	}
	x := testsignal.FromPCM(pcm)
	paused, frames := cut(x[begin*frame:], verdicts(x)[begin:])
	t.Logf("%d of %d frames are cut", paused, frames)
	if 50*paused > frames {
		t.Error("want 2% at most")
	}
}

// Digital silence takes the floor far below the room's.
func TestARoomAfterDigitalSilenceIsAPause(t *testing.T) {
	room := noiseAt(1, -0.5, sample(t).Level()-30)
	x := slices.Concat(make(testsignal.Signal, 5*frame), sample(t)[:8*frame], room)
	if got := verdicts(x); strings.Contains(got[13+2*loudHangover:], "S") {
		t.Error(got)
	}
}

func TestAKnockDoesNotSetTheLevel(t *testing.T) {
	whisper := noiseAt(1, 0, 45)[:10*frame]
	x := slices.Concat(make(testsignal.Signal, second), noiseAt(1, 0, 85)[:frame], make(testsignal.Signal, second), whisper)
	got := verdicts(x.Plus(noiseAt(3, -0.5, 10)))
	if knock := strings.Count(got[50:100], "S"); knock > 2+weakHangover || !strings.HasSuffix(got, "SSSSSSSSS") {
		t.Error(got)
	}
}

// amrShare returns the share of the frames that AMR sends as speech.
func amrShare(t *testing.T, path string) float64 {
	const header, speechBytes, descriptor = "#!AMR\n", 32, 8
	var speech, frames float64
	for rest := testenv.Run(t, "sox", path, "-C", "7", "-t", "amr-nb", "-")[len(header):]; len(rest) > 0; frames++ {
		switch kind := rest[0] >> 3 & 15; {
		case kind < descriptor:
			rest, speech = rest[speechBytes:], speech+1
		case kind == descriptor:
			rest = rest[6:]
		default:
			rest = rest[1:]
		}
	}
	return speech / frames
}

func TestRealPausesAreFoundAsAMRFindsThem(t *testing.T) {
	for _, path := range testenv.Shared(t, "speech/pauses/*.wav") {
		got := verdicts(read(t, path))
		if share, amr := float64(strings.Count(got, "S"))/float64(len(got)), amrShare(t, path); math.Abs(share-amr) > 0.05 {
			t.Errorf("%s: %.2f of the frames are speech, and %.2f for AMR", path, share, amr)
		}
	}
}

func TestRealSpeechIsNotCut(t *testing.T) {
	for _, pattern := range []string{"speech/pauses/*.wav", "speech/dev/*.wav"} {
		for _, path := range testenv.Shared(t, pattern) {
			x := read(t, path)
			if paused, frames := cut(x, verdicts(x)); paused > 1+frames/500 {
				t.Errorf("%s: %d of %d frames are cut", path, paused, frames)
			}
		}
	}
}
