package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A tally counts what silence compression does with some recordings, in frames.
type tally struct {
	frames, speech, amrSpeech int
	// strong counts the frames within 22 dB of a recording's loud ones, and cut those of them that fall in a pause.
	strong, cut int
}

func (t *tally) add(pcm []int16) error {
	packets, err := pulsecode(setting{rate: 6400, dtx: true}).encode(pcm)
	if err != nil || len(packets) == 0 {
		return err
	}
	levels := testsignal.FromPCM(pcm).Levels()
	loud := slices.Sorted(slices.Values(levels))[len(levels)*95/100]
	for i, packet := range packets {
		isSpeech := len(packet) > bitstream.DescriptorBytes
		t.frames++
		if isSpeech {
			t.speech++
		}
		if levels[i] > loud-22 {
			t.strong++
			if !isSpeech {
				t.cut++
			}
		}
	}
	if amrSpeechFrames != nil {
		speech, err := amrSpeechFrames(pcm[:len(packets)*bitstream.FrameSamples])
		t.amrSpeech += speech
		return err
	}
	return nil
}

// speechShares prints the share of frames that are sent as speech, beside AMR's.
func (b *bench) speechShares() error {
	paths, err := filepath.Glob(filepath.Join(b.pauses, "*.wav"))
	if err != nil {
		return err
	}
	calls, err := wavio.ReadFolder(b.calls)
	if err != nil {
		return err
	}
	printHead("recordings", "sent as speech", "by AMR", "strong frames in a pause")
	for _, path := range paths {
		pcm, err := wavio.ReadFile(path)
		if err != nil {
			return err
		}
		if err := printShares(filepath.Base(path), [][]int16{pcm}, true); err != nil {
			return err
		}
	}
	// In the calls, the noise itself is within 22 dB of the speech.
	return errors.Join(printShares("plain speech", b.recordings, true), printShares("calls", calls, false))
}

func printShares(name string, recordings [][]int16, withCut bool) error {
	var t tally
	for _, pcm := range recordings {
		if err := t.add(pcm); err != nil {
			return err
		}
	}
	share := func(frames int) string { return fmt.Sprintf("%.2f", float64(frames)/float64(t.frames)) }
	amr, cut := "-", "-"
	if amrSpeechFrames != nil {
		amr = share(t.amrSpeech)
	}
	if withCut {
		cut = fmt.Sprintf("%d of %d", t.cut, t.strong)
	}
	printRow(name, share(t.speech), amr, cut)
	return nil
}
