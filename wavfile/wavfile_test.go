package wavfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

const sample = "../samples/speech.wav"

func readAll(t *testing.T, file []byte, sampleRate int) (testsignal.Signal, []error) {
	t.Helper()
	r, err := NewReader(bytes.NewReader(file), sampleRate)
	if err != nil {
		t.Fatal(err)
	}
	all, err := r.ReadAll()
	if err != nil || all.Format.SampleRate != sampleRate || all.Format.NumChannels != 1 || all.SourceBitDepth != 16 {
		t.Fatalf("%+v, %v", all, err)
	}
	return testsignal.Make(len(all.Data), func(i int) float64 { return float64(all.Data[i]) }), r.Warnings()
}

// SoX makes each file from the sample, and resamples the sample for what we must get.
func TestFilesOfSoXAtAnyRate(t *testing.T) {
	sox := func(options string) []byte {
		return testenv.Run(t, "sox", slices.Concat([]string{"-V1", "-D", sample, "-t", "wav"}, strings.Fields(options), []string{"-", "sinc", "-3000"})...)
	}
	want, _ := readAll(t, sox("-r 22050"), 22050)
	for options, least := range map[string]float64{"": 55, "-e float -b 32 -r 48000 -c 2": 55, "-e mu-law -r 16000": 33} {
		if got, warnings := readAll(t, sox(options), 22050); len(got) < len(want) || len(got) > len(want)+1 || want.SNR(got) < least || warnings != nil {
			t.Errorf("sox %s: %d samples of %d, at %.0f dB, with %v", options, len(got), len(want), want.SNR(got), warnings)
		}
	}
}

func TestReadGivesWhatReadAllDoes(t *testing.T) {
	file := testenv.ReadFile(t, sample)[:30001]
	want, warnings := readAll(t, file, 16000)
	if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "cut short") {
		t.Errorf("a file that is cut short has the warnings %v", warnings)
	}
	r, _ := NewReader(bytes.NewReader(file), 16000)
	var got testsignal.Signal
	for {
		buffer, err := r.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil || len(buffer.Data) == 0 {
			t.Fatalf("Read gives %+v, %v", buffer, err)
		}
		got = append(got, testsignal.Make(len(buffer.Data), func(i int) float64 { return float64(buffer.Data[i]) })...)
	}
	if !slices.Equal(got, want) || len(got) != 2*((30001-44)/2) {
		t.Errorf("Read gives %d samples, and ReadAll %d other ones", len(got), len(want))
	}
}

func TestBadArguments(t *testing.T) {
	for rate, want := range map[int]error{8000: ErrNotWAV, 3999: fs.ErrInvalid, 48001: fs.ErrInvalid} {
		if _, err := NewReader(strings.NewReader("some text, and no sound"), rate); !errors.Is(err, want) {
			t.Errorf("text at %d Hz gives %v, want %v", rate, err, want)
		}
	}
}
