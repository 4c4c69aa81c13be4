package bitstream

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/pulsecode/pulsecode/pulsepos"
)

func describe(text string, grids, sampleRate int) (body []byte) {
	for _, number := range []int{len(text), sampleRate, grids} {
		body = binary.LittleEndian.AppendUint16(body, uint16(number))
	}
	return append(body, text...)
}

func layoutOf(t testing.TB, text string, grids, sampleRate int) *CustomLayout {
	t.Helper()
	layout, err := parseDescription(describe(text, grids, sampleRate))
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

const g7231Shape = "pulses n=30 k=6 max-amplitude=1"

// The figures follow from the rules of docs/custom.md.
func TestDimensions(t *testing.T) {
	for _, c := range []struct {
		text        string
		grids, rate int
		want        string // subframes, bytes, order, points, bits of the spectrum, first and last lag
	}{
		{g7231Shape, 2, 8000, "4 26 12 47 36 60 513"},
		{"amr-nb-35", 1, 8000, "5 37 12 62 41 60 513"},
		{"amr-wb-36", 1, 16000, "6 47 16 91 58 120 1030"},
		{"stacked n=192 k=0", 1, 8000, "1 7 12 58 40 60 513"},
		{"stacked n=191 k=0", 1, 8000, "2 9 12 58 40 60 513"},
		{"stacked n=1 k=1", 1024, 11999, "1 8 12 50 37 89 642"},
		{"stacked n=1 k=1", 1024, 12000, "1 11 16 99 60 90 910"},
	} {
		layout := layoutOf(t, c.text, c.grids, c.rate)
		d, lags := layout.Dimensions(), layout.Lags()
		if got := fmt.Sprint(d.Subframes, d.FrameBytes, d.Order, d.LSFPoints, d.LSFBits, lags[0], lags[len(lags)-1]); got != c.want {
			t.Errorf("%+v has %s", c, got)
		}
	}
}

func TestARichCodeGetsFinerGains(t *testing.T) {
	for text, want := range map[string]int{"amr-nb-35": 5, "g729e-44": 6, "pvq n=4 k=7": 7, "pvq n=2 k=64": 9, "pvq n=2 k=4096": 9} {
		if got := layoutOf(t, text, 1, 8000).Dimensions().PulseGainBits; got != want {
			t.Errorf("%s has a pulse gain of %d bits, want %d", text, got, want)
		}
	}
}

func TestTheBitsOfACustomFrame(t *testing.T) {
	layout := layoutOf(t, "stacked n=64 k=1", 3, 8000)
	frame := layout.NewFrame()
	frame.LSF = []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 12} // the colex index 2
	frame.Subframes[0].Pulses[5] = -1                       // the index 64 + 5
	frame.Subframes[0].LagIndex, frame.Subframes[0].PitchGain, frame.Subframes[0].PulseGain, frame.Subframes[0].Grid = 0x81, 5, 3, 2
	const bits = "000000000000000000000000000000000000010" + "10000001" + "101" + "00011" + "10" + "1000101"
	want, _ := new(big.Int).SetString(bits, 2)
	data, err := layout.Append([]byte{0xff}, frame)
	if err != nil || !bytes.Equal(data, append([]byte{0xff}, want.FillBytes(make([]byte, 8))...)) {
		t.Fatalf("the frame is %x, %v; want ff and %016x", data, err, want)
	}
	var again CustomFrame
	if err := layout.Parse(&again, data[1:]); err != nil || !reflect.DeepEqual(&again, frame) {
		t.Errorf("it is parsed as %+v, %v", again, err)
	}
	for wrong, cause := range map[string]error{"00000000000001c5": ErrField, "fffffffffe000045": pulsepos.ErrIndex, "00": ErrRate} {
		data, _ := hex.DecodeString(wrong)
		if err := layout.Parse(&again, data); !errors.Is(err, cause) {
			t.Errorf("%s gives %v, want %v", wrong, err, cause)
		}
	}
	for cause, spoil := range map[string]func(*CustomFrame){
		"grid 3 of 3":   func(f *CustomFrame) { f.Subframes[0].Grid = 3 },
		"256 in 8 bits": func(f *CustomFrame) { f.Subframes[0].LagIndex = 256 },
		"subframe 0: ":  func(f *CustomFrame) { f.Subframes[0].Pulses[0] = 1 },
		"the spectrum":  func(f *CustomFrame) { f.LSF[11] = 99 },
		"1 subframes":   func(f *CustomFrame) { f.Subframes = nil },
	} {
		_ = layout.Parse(&again, data[1:])
		spoil(&again)
		if got, err := layout.Append(nil, &again); got != nil || err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Append gives %x, %v; want %q", got, err, cause)
		}
	}
}

// makeCustomFile returns a file of count random frames that are valid.
func makeCustomFile(t testing.TB, layout *CustomLayout, count int) (file []byte, frames [][]byte) {
	var buffer bytes.Buffer
	w, rng := NewCustomWriter(&buffer, layout), rand.New(rand.NewSource(1))
	for len(frames) < count {
		frame := make([]byte, layout.size.FrameBytes)
		rng.Read(frame)
		if layout.Parse(new(CustomFrame), frame) == nil {
			frames = append(frames, frame)
			_ = w.WritePacket(frame) // Finish returns a failure
		}
	}
	if err := w.Finish(int64(count * layout.size.FrameSamples)); err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes(), frames
}

func readAny(file io.Reader) (frames [][]byte, damages []*DamageError, err error) {
	r, err := NewAnyReader(file)
	if err != nil {
		return nil, nil, err
	}
	return readFrames(r)
}

func TestDamageToACustomFileCostsOnlyItsBlock(t *testing.T) {
	t.Parallel()
	file, frames := makeCustomFile(t, layoutOf(t, "amr-nb-35", 1, 8000), 30)
	// The header, a description, 14 frames, a description, 14 frames, 2 frames and the end.
	const description, block = 8 + 6 + len("amr-nb-35"), 8 + 14*37
	ends, lost := []int{8 + description, block, description, block, 8 + 2*37, 16}, []int{0, 14, 0, 14, 2, 0}
	for at := range file {
		ends[0]--
		if ends[0] < 0 {
			ends, lost = ends[1:], lost[1:]
			ends[0]--
		}
		for _, flip := range []byte{1, 2} {
			damaged := bytes.Clone(file)
			damaged[at] ^= flip
			got, damages, err := readAny(bytes.NewReader(damaged))
			if err != nil || len(damages) != 1 || len(got) != len(frames) || countLost(t, got, frames) != lost[0] {
				t.Fatalf("a flip at byte %d gives %d frames, %v, %v; want %d lost", at, len(got), damages, err, lost[0])
			}
		}
	}
}

func TestACustomFileSurvivesTheLossOfItsFirstPage(t *testing.T) {
	file, frames := makeCustomFile(t, layoutOf(t, "amr-nb-35", 1, 8000), 300)
	clear(file[:4096])
	got, damages, err := readAny(iotest.OneByteReader(bytes.NewReader(file)))
	if err != nil || len(got) != len(frames) || countLost(t, got, frames) != 8*14 || !strings.Contains(damages[0].Error(), "0.00 s to 2.80 s") {
		t.Errorf("%d frames, %v, %v; want all but the first 8 blocks", len(got), damages, err)
	}
	if _, _, err := readAny(bytes.NewReader(append([]byte(Magic+"\x03"), file[:8000]...))); !errors.Is(err, ErrFormat) || !strings.Contains(err.Error(), "no whole description") {
		t.Errorf("a file without a description gives %v", err)
	}
}

func TestBlocksOfAnotherCodeAreDamage(t *testing.T) {
	ours, _ := makeCustomFile(t, layoutOf(t, "pvq n=40 k=5", 1, 8000), 40)
	other, _ := makeCustomFile(t, layoutOf(t, "mpvq n=40 k=5", 1, 8000), 40)
	if got, damages, _ := readAny(bytes.NewReader(slices.Concat(ours[:8+14+12], other[8+14+13:]))); len(damages) == 0 || slices.ContainsFunc(got, func(f []byte) bool { return f != nil }) {
		t.Errorf("frames of mpvq after a description of pvq give %x, %v", got, damages)
	}
}

func TestAnInvalidCustomFrameIsReportedAsLost(t *testing.T) {
	layout := layoutOf(t, g7231Shape, 2, 8000)
	_, frames := makeCustomFile(t, layout, 2)
	var file bytes.Buffer
	w := NewCustomWriter(&file, layout)
	if err := w.WritePacket(make([]byte, 16)); !errors.Is(err, ErrRate) {
		t.Errorf("a frame of 16 bytes gives %v", err)
	}
	if err := errors.Join(w.WritePacket(frames[0]), w.WritePacket(bytes.Repeat([]byte{255}, 26)), w.WritePacket(frames[1]), w.Finish(481)); err != nil {
		t.Fatal(err)
	}
	got, damages, err := readAny(&file)
	if err != nil || len(damages) != 1 || !reflect.DeepEqual(got, [][]byte{frames[0], nil, frames[1]}) || !strings.Contains(damages[0].Error(), "at byte 83: frames 1 to 1") {
		t.Errorf("the frames are %x, with %v, %v", got, damages, err)
	}
}

func TestSlowFramesAreWrittenWithinASecond(t *testing.T) {
	var file bytes.Buffer
	w := NewCustomWriter(&file, layoutOf(t, "stacked n=1000 k=0", 1, 8000))
	for frame := range 8 {
		if err := w.WritePacket(make([]byte, 7)); err != nil || (file.Len() > 0) != (frame == 7) {
			t.Fatalf("after frame %d of 125 ms, %d bytes are written, %v", frame, file.Len(), err)
		}
	}
}

func fileThatAsksFor(text string, grids, sampleRate int) []byte {
	return seal([]byte(Magic+"\x03"), append(appendBlockHead(nil, descriptionTag, 0), describe(text, grids, sampleRate)...))
}

func TestShapesPastTheLimitsAreRefusedCheaply(t *testing.T) {
	for _, c := range []struct {
		text        string
		grids, rate int
		cause       string // none for a shape that is just within the limits
	}{
		{"stacked n=4194304 k=2", 1, 8000, "4194304 slots"}, {"pvq n=1025 k=1", 1, 8000, "1025 slots"}, {"pvq n=512 k=1", 2, 48000, ""},
		{"pvq n=513 k=1", 2, 8000, "at most 1024 samples"}, {"mpvq n=2 k=4097", 1, 8000, "4097 pulses"}, {"mpvq n=2 k=4096", 1, 8000, ""},
		{"tracks n=4 tracks=4000,97", 1, 8000, "4097 pulses"}, {"pulses n=9 k=9 max-amplitude=32768", 1, 8000, "amplitude of 32768"},
		{"codebook n=9 amplitudes=1/32768", 1, 8000, "amplitude of 32768"}, {"codebook n=9 amplitudes=1/32767", 1, 8000, ""},
		{"amr-nb-17", 0, 8000, "0 grids"}, {"amr-nb-17", 1, 7999, "7999 Hz"}, {"amr-nb-17", 1, 48001, "48001 Hz"},
		{"combination n=30 k=6", 1, 8000, "no signed pulses"}, {"later n=1", 1, 8000, "no code"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := NewAnyReader(bytes.NewReader(fileThatAsksFor(c.text, c.grids, c.rate)))
		runtime.ReadMemStats(&after)
		if (err == nil) != (c.cause == "") || err != nil && (!strings.Contains(err.Error(), c.cause) || after.TotalAlloc-before.TotalAlloc > 8<<20) {
			t.Errorf("%+v gives %v, after %d bytes", c, err, after.TotalAlloc-before.TotalAlloc)
		}
	}
	var many []pulsepos.Histogram
	for amplitude := range 2000 {
		many = append(many, pulsepos.Histogram{amplitude + 1: 1})
	}
	book, _ := pulsepos.NewCodebook(4, many...)
	if _, err := NewCustomLayout(book, 1, 8000); !errors.Is(err, pulsepos.ErrLimit) {
		t.Errorf("a codebook too long to name gives %v", err)
	}
}

// The description gets its checksum here, so that the fuzzer reaches what lies behind it.
func FuzzCustomReader(f *testing.F) {
	file, _ := makeCustomFile(f, layoutOf(f, g7231Shape, 2, 8000), 25)
	f.Add(g7231Shape, uint16(2), uint16(8000), file[len(fileThatAsksFor(g7231Shape, 2, 8000)):])
	f.Add("tracks tracks=1,2 track-slots=0,3/1,2", uint16(1), uint16(48000), file)
	f.Add("codebook n=9 amplitudes=2,1/1", uint16(3), uint16(11025), []byte{})
	f.Fuzz(func(t *testing.T, text string, grids, sampleRate uint16, rest []byte) {
		for _, file := range [][]byte{rest, append(fileThatAsksFor(text, int(grids), int(sampleRate)), rest...)} {
			frames, _, _ := readAny(bytes.NewReader(file))
			if len(frames) > gapAllowance+framesPerByte*len(file) {
				t.Errorf("%d bytes give %d frames", len(file), len(frames))
			}
		}
	})
}
