package codec

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
)

func writeFile(t *testing.T, pcm []int16, chunk int) []byte {
	var file bytes.Buffer
	w := NewWriter(&file, newEncoder(t, 6400, EffortFast))
	for piece := range slices.Chunk(pcm, chunk) {
		if err := w.Write(piece); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil || !errors.Is(w.Write(pcm), bitstream.ErrClosed) {
		t.Fatalf("Close fails, or a write after it passes: %v", err)
	}
	return file.Bytes()
}

func readFile(t *testing.T, file []byte, chunk int, drop func(int64) bool) (pcm []int16, damages int) {
	r, err := NewReader(bytes.NewReader(file), NewDecoder())
	if err != nil {
		t.Fatal(err)
	}
	r.SetLoss(drop)
	for buffer := make([]int16, chunk); ; {
		n, err := r.Read(buffer)
		pcm = append(pcm, buffer[:n]...)
		switch {
		case errors.Is(err, io.EOF):
			return pcm, damages
		case errors.Is(err, bitstream.ErrDamaged):
			damages++
		case err != nil:
			t.Fatal(err)
		}
	}
}

func TestFilesKeepLengthAndTiming(t *testing.T) {
	speech := sample(t)[4000:]
	for _, length := range []int{0, 1, 79, 80, 81, 159, 160, 161, 239, 240, 241, 3920, 4000, 9001} {
		padded := append(slices.Clone(speech[:length]), make([]int16, 2*FrameSamples)...)
		want := decodeFrames(t, NewDecoder(), encodeFrames(t, newEncoder(t, 6400, EffortFast), padded))[Delay:][:length]
		file := writeFile(t, speech[:length], 1<<20)
		for _, chunk := range []int{1, 77, 160, 5000} {
			if !bytes.Equal(writeFile(t, speech[:length], chunk), file) {
				t.Errorf("%d samples in pieces of %d give other bytes", length, chunk)
			}
			if got, damages := readFile(t, file, chunk, nil); damages != 0 || !slices.Equal(got, want) {
				t.Errorf("%d samples, read in pieces of %d, come back as %d others", length, chunk, len(got))
			}
		}
	}
}

func TestDamageIsConcealedInPlace(t *testing.T) {
	speech := sample(t)
	file := writeFile(t, speech, 1000)
	want, _ := readFile(t, file, 1000, func(frame int64) bool { return frame >= 50 && frame < 75 })
	got, damages := readFile(t, slices.Delete(bytes.Clone(file), 900, 1000), 1000, nil)
	if damages != 1 || len(got) != len(speech) || !slices.Equal(got, want) {
		t.Errorf("%d damages, and %d samples of %d", damages, len(got), len(speech))
	}
	got, damages = readFile(t, file[:900], 1000, nil)
	if damages != 1 || !slices.Equal(got, want[:50*FrameSamples-Delay]) {
		t.Errorf("cut short: %d damages, and %d samples", damages, len(got))
	}
}

func TestAFileStartsAfreshWithAUsedEncoderOrDecoder(t *testing.T) {
	speech := sample(t)[4000:8000]
	want := writeFile(t, speech, len(speech))
	wantPCM, _ := readFile(t, want, len(speech), nil)

	encoder, decoder := newEncoder(t, 6400, EffortFast), NewDecoder()
	decodeFrames(t, decoder, encodeFrames(t, encoder, speech))
	var file bytes.Buffer
	w := NewWriter(&file, encoder)
	if err := errors.Join(w.Write(speech), w.Close()); err != nil || !bytes.Equal(file.Bytes(), want) {
		t.Errorf("a used encoder writes other bytes: %v", err)
	}
	r, err := NewReader(bytes.NewReader(want), decoder)
	if err != nil {
		t.Fatal(err)
	}
	pcm := make([]int16, len(speech))
	if _, err := r.Read(pcm); err != nil || !slices.Equal(pcm, wantPCM) {
		t.Errorf("a used decoder gives other samples: %v", err)
	}
}
