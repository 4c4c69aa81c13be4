package amr

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"
)

func readPastDamage(file []byte) ([]Frame, error) {
	r, err := NewReader(bytes.NewReader(file))
	if err == nil {
		r.SkipDamage()
	}
	return readAll(r, err)
}

// A stray byte can look just like a frame, so no reader finds every case. Nearly all must come out exactly.
func TestFramesAreFoundAgainAfterDamage(t *testing.T) {
	const trials, before = 400, 10
	rng := rand.New(rand.NewSource(1))
	exact := 0
	for trial := range trials {
		kind := speechTypes()[trial%len(speechTypes())]
		frames := make([]Frame, 20)
		for i := range frames {
			frames[i] = goodFrame(rng, kind)
		}
		start, rest := fileOf(t, Header{Codec: kind.Codec()}, frames[:before]), bytesOf(frames[before:]...)
		stray, want := make([]byte, []int{1, 2, 40, 3000}[trial%4]), frames
		rng.Read(stray)
		if trial%5 == 0 { // a frame has lost its end
			stray, want = rest[:5], slices.Delete(slices.Clone(frames), before, before+1)
			rest = rest[kind.FrameBytes():]
		}
		got, err := readPastDamage(slices.Concat(start, stray, rest))
		if len(got) < 2*before-2 || !slices.Equal(got[:before-1], frames[:before-1]) || !slices.Equal(got[len(got)-8:], frames[12:]) {
			t.Fatalf("trial %d loses frames away from the damage: %d frames, %v", trial, len(got), err)
		}
		if slices.Equal(got, want) && errors.Is(err, ErrLength) && strings.Contains(err.Error(), fmt.Sprintf("at byte %d:", len(start))) &&
			strings.Contains(err.Error(), fmt.Sprintf(": %d in all", len(stray))) {
			exact++
		}
	}
	if exact < trials*92/100 {
		t.Errorf("%d of %d files come out exactly", exact, trials)
	}
}

func TestUnusualFramesAreNoDamage(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for trial := range 200 {
		var frames []Frame
		codec := Codec(trial % 2)
		for len(frames) < 1+trial/2 {
			if kind := allTypes()[rng.Intn(len(allTypes()))]; kind.Codec() == codec {
				frames = append(frames, randomFrame(rng, kind))
				if trial%4 < 2 {
					frames[len(frames)-1].Padding = 0
				}
			}
		}
		file := fileOf(t, Header{Codec: codec}, frames)
		if got, err := readPastDamage(slices.Concat(file, file)); !slices.Equal(got, slices.Concat(frames, frames)) {
			t.Fatalf("trial %d: %d frames of %d, %v", trial, len(got), 2*len(frames), err)
		}
	}
}

func TestDamageAtItsEdges(t *testing.T) {
	speech := string(bytesOf(goodFrame(rand.New(rand.NewSource(1)), NB12200)))
	for i, c := range []struct {
		body   string
		frames int
		want   string
	}{
		{speech + "\x74" + speech, 3, "frame 1 at byte 38: invalid frame: wrong frame type: 14"},
		{speech + "\xe6\xe6" + speech, 2, "at byte 38: wrong frame length: the file is damaged here, or is not AMR; bytes that are no whole frames are skipped: 2 in all"},
		{speech + speech + "\xe6\xe6\xe6", 2, ": 3 in all"},
		{speech + speech + "\xe6\x3c", 2, "at byte 70: wrong frame length: the file is damaged here"},
		{speech + "\xe6" + speech + speech + speech[:9], 3, "has 9 of the frame's 32 bytes"},
		{speech + speech[:9], 1, "has 9 of the frame's 32 bytes"},
		{speech + "\xe6#!AMR\n" + speech, 2, ": 1 in all"},
		{strings.Repeat("\xe6", 5000), 0, ": 5000 in all"},
	} {
		if got, err := readPastDamage([]byte("#!AMR\n" + c.body)); len(got) != c.frames || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("case %d: %d frames, %v", i, len(got), err)
		}
	}
}

func FuzzDamage(f *testing.F) {
	f.Add([]byte("||\xe6\x06||||||\x74\x44abcde"))
	f.Fuzz(func(t *testing.T, body []byte) {
		frames, _ := readPastDamage(append([]byte("#!AMR\n"), body...))
		if len(bytesOf(frames...)) > len(body) {
			t.Fatalf("%d bytes give %d frames", len(body), len(frames))
		}
	})
}
