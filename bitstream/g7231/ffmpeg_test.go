package g7231

import (
	"bytes"
	"os/exec"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

// ffmpegDecode fails on any complaint.
func ffmpegDecode(t *testing.T, stream []byte) []byte {
	var complaints bytes.Buffer
	command := exec.Command(testenv.Program(t, "ffmpeg"), "-v", "warning", "-f", "g723_1", "-i", "-", "-f", "s16le", "-")
	command.Stdin, command.Stderr = bytes.NewReader(stream), &complaints
	pcm, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("ffmpeg: %v: %s", err, &complaints)
	}
	return pcm
}

func TestFFmpegUnderstandsMovedPulses(t *testing.T) {
	const edited, frameBytes = 48, 2 * 4 * SubframeSamples
	encode := func(format string) []byte {
		return testenv.Run(t, "ffmpeg", "-v", "error", "-i", "../../samples/speech.wav", "-c:a", "g723_1", "-b:a", "6300", "-f", format, "-")
	}
	original := encode("g723_1")
	frames, err := ParsePayload(nil, original)
	if inWAV, faults, wavErr := readAll(encode("wav"), WAV); err != nil || wavErr != nil || faults != nil || !slices.Equal(inWAV, frames) {
		t.Fatalf("FFmpeg's raw and WAV files differ: %v, %v, %v", err, wavErr, faults)
	}

	all, err := frames[edited].Excitations()
	if err != nil {
		t.Fatal(err)
	}
	for i, position := range all[0].Positions {
		all[0].Positions[i] = (position + 14) % SubframeSamples
	}
	if err := frames[edited].SetExcitations(all); err != nil {
		t.Fatal(err)
	}
	var stream []byte
	for i := range frames {
		if stream, err = frames[i].Append(stream); err != nil {
			t.Fatal(err)
		}
	}

	before, after := ffmpegDecode(t, original), ffmpegDecode(t, stream)
	first := 0
	for first < min(len(before), len(after)) && before[first] == after[first] {
		first++
	}
	if len(after) != len(frames)*frameBytes || first/frameBytes != edited {
		t.Errorf("%d bytes of audio change from frame %d on, want %d", len(after), first/frameBytes, edited)
	}
}
