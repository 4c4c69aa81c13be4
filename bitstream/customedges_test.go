package bitstream

import (
	"bytes"
	"errors"
	"io/fs"
	"reflect"
	"testing"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

func TestACustomBlockEndsAtItsLimits(t *testing.T) {
	for _, c := range []struct {
		text               string
		frameBytes, frames int
	}{{"stacked n=192 k=0", 7, 32}, {"pulses n=200 k=200 max-amplitude=1", 32, 16}} {
		layout := layoutOf(t, c.text, 1, 8000)
		var file bytes.Buffer
		w := NewCustomWriter(&file, layout)
		for written := 1; written <= c.frames; written++ {
			err := w.WritePacket(make([]byte, c.frameBytes))
			if err != nil || (file.Len() > 0) != (written == c.frames) {
				t.Fatalf("%+v: after %d frames, %d bytes are written, %v", c, written, file.Len(), err)
			}
		}
		for frames, want := range map[int]bool{c.frames: true, c.frames + 1: false} {
			data := append(appendBlockHead(nil, frames-1, 0), make([]byte, claimBytes)...)
			if got := new(head).parse(data, customVersion, layout); got != want {
				t.Errorf("%+v: a block of %d frames is taken: %v, want %v", c, frames, got, want)
			}
		}
	}
}

func TestTheLongestDescription(t *testing.T) {
	// This codebook takes 8000 characters to name with the amplitude 1, and one more with 10.
	var histograms []pulsepos.Histogram
	for amplitude := range 1595 {
		histograms = append(histograms, pulsepos.Histogram{1000 + amplitude: 1})
	}
	for amplitude, want := range map[int]error{1: nil, 10: pulsepos.ErrLimit} {
		book, _ := pulsepos.NewCodebook(4, append(histograms, pulsepos.Histogram{amplitude: 1})...)
		layout, err := NewCustomLayout(book, 64, 8000)
		if !errors.Is(err, want) {
			t.Fatalf("NewCustomLayout gives %v, want %v", err, want)
		}
		if err == nil {
			file, _ := makeCustomFile(t, layout, 1)
			if frames, damages, err := readAny(bytes.NewReader(file)); len(layout.text) != maxDescription || len(frames) != 1 || damages != nil || err != nil {
				t.Errorf("a description of %d bytes gives %d frames, %v, %v", len(layout.text), len(frames), damages, err)
			}
		}
	}
}

func TestLayoutsAtTheirEdges(t *testing.T) {
	if got := layoutOf(t, "stacked n=1024 k=0", 1, 16000).Dimensions().BitRate(); got != 1250 {
		t.Errorf("10 bytes for 1024 samples at 16 kHz are %g bit/s, want 1250", got)
	}
	_, noBook := NewCustomLayout(nil, 1, 8000)
	_, noFormat := NewFormatLayout(nil, 1, 8000)
	_, zeroFormat := NewFormatLayout(new(standard.Format), 1, 8000)
	for i, err := range []error{noBook, noFormat, zeroFormat} {
		if !errors.Is(err, pulsepos.ErrShape) {
			t.Errorf("case %d gives %v, want ErrShape", i, err)
		}
	}
	for _, layout := range []*CustomLayout{nil, {}} {
		if err := layout.Parse(new(CustomFrame), nil); !errors.Is(err, fs.ErrInvalid) {
			t.Errorf("the layout %v gives %v, want fs.ErrInvalid", layout, err)
		}
	}
}

func TestParseReusesAFrameOnlyIfItFits(t *testing.T) {
	layout := layoutOf(t, g7231Shape, 2, 8000)
	_, frames := makeCustomFile(t, layout, 1)
	want := new(CustomFrame)
	_ = layout.Parse(want, frames[0])
	for what, change := range map[string]func(*CustomFrame){
		"nothing":    func(*CustomFrame) {},
		"LSFs":       func(f *CustomFrame) { f.LSF = nil },
		"a subframe": func(f *CustomFrame) { f.Subframes = f.Subframes[:3] },
		"pulses":     func(f *CustomFrame) { f.Subframes[1].Pulses = nil },
		"an index":   func(f *CustomFrame) { f.Subframes[1].Index = nil },
	} {
		got := layout.NewFrame()
		index := got.Subframes[0].Index
		change(got)
		err := layout.Parse(got, frames[0])
		if reused := got.Subframes[0].Index == index; err != nil || !reflect.DeepEqual(got, want) || reused != (what == "nothing") {
			t.Errorf("a frame that lacks %s becomes %+v, %v; reused: %v", what, got, err, reused)
		}
	}
	want.Subframes[1].Index = nil
	if got, err := layout.Append(nil, want); err != nil || !bytes.Equal(got, frames[0]) {
		t.Errorf("a frame without an index is written as %x, %v; want %x", got, err, frames[0])
	}
}

func TestNewAnyReaderOpensTheTunedRates(t *testing.T) {
	file, want := makeFile(t, 3, steady(1))
	if got, damages, err := readAny(bytes.NewReader(file)); err != nil || damages != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the frames are %x, with %v, %v; want %x", got, damages, err, want)
	}
}
