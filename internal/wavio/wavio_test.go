package wavio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/zaf/g711"

	"github.com/pulsecode/pulsecode/internal/riff"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

// A form is one way to write a WAV file.
type form struct {
	tag, bits, bytes, channels, rate int
	extensible, bigEndian            bool
}

var plain = form{tag: riff.TagPCM, bits: 16, bytes: 2, channels: 1, rate: 8000}

// number appends the low bytes of value in the form's order.
func (f form) number(dst []byte, value uint64, bytes int) []byte {
	field := binary.LittleEndian.AppendUint64(nil, value)[:bytes]
	if f.bigEndian {
		slices.Reverse(field)
	}
	return append(dst, field...)
}

func (f form) head(id string, size int64) []byte { return f.number([]byte(id), uint64(size), 4) }

func (f form) chunk(id string, body []byte) []byte {
	return slices.Concat(f.head(id, int64(len(body))), body, make([]byte, len(body)%2))
}

func (f form) format() []byte {
	fields := [][2]int{{f.tag, 2}, {f.channels, 2}, {f.rate, 4}, {f.rate * f.channels * f.bytes, 4}, {f.channels * f.bytes, 2}, {f.bits, 2}}
	if f.extensible {
		fields[0][0], fields[5][0] = 0xFFFE, 8*f.bytes
		fields = append(fields, [][2]int{{22, 2}, {f.bits, 2}, {0, 4}, {f.tag, 4}, {0, 4}, {0, 8}}...)
	}
	var body []byte
	for _, field := range fields {
		body = f.number(body, uint64(field[0]), field[1])
	}
	return f.chunk("fmt ", body)
}

func (f form) file(chunks ...[]byte) []byte {
	return f.chunk(map[bool]string{false: "RIFF", true: "RIFX"}[f.bigEndian], append([]byte("WAVE"), slices.Concat(chunks...)...))
}

// samples returns pcm in every channel.
func (f form) samples(pcm []int16) (data []byte) {
	for _, x := range pcm {
		value := uint64(int64(x) << (8 * f.bytes) >> 16)
		switch {
		case f.tag == riff.TagALaw:
			value = uint64(g711.EncodeAlawFrame(x))
		case f.tag == riff.TagMuLaw:
			value = uint64(g711.EncodeUlawFrame(x))
		case f.tag == riff.TagFloat && f.bytes == 4:
			value = uint64(math.Float32bits(float32(x) / 32768))
		case f.tag == riff.TagFloat:
			value = math.Float64bits(float64(x) / 32768)
		case f.bytes == 1:
			value += 128
		case f.bits == 24 && f.bytes == 4 && !f.extensible:
			value = value >> 8 & 0xFFFFFF
		}
		for range f.channels {
			data = f.number(data, value, f.bytes)
		}
	}
	return data
}

func read(input io.Reader, options Options) (pcm []int16, warning string, err error) {
	r, err := NewReader(input, options)
	if err != nil {
		return nil, "", err
	}
	pcm, err = r.readAll()
	if all := errors.Join(r.Warnings()...); all != nil {
		warning = all.Error()
	}
	return pcm, warning, err
}

// oddPieces delivers 1, 3, 5 and so on bytes at a time.
type oddPieces struct {
	data []byte
	turn int
}

func (o *oddPieces) Read(p []byte) (int, error) {
	o.turn++
	if len(o.data) == 0 {
		return 0, io.EOF
	}
	length := 1 + o.turn%19*2
	if o.turn > 100 && length == 1 {
		length = 4001 // each read costs go-audio a new buffer, so only the start is all in small pieces
	}
	n := copy(p[:min(len(p), length)], o.data)
	o.data = o.data[n:]
	return n, nil
}

// ramp has an odd length, and values that 8 bits can hold.
func ramp() []int16 {
	pcm := make([]int16, 9001)
	for i := range pcm {
		pcm[i] = int16((i*37%251 - 125) << 8)
	}
	return pcm
}

func checkReads(t *testing.T, name string, file []byte, want []int16) {
	t.Helper()
	for _, input := range []io.Reader{bytes.NewReader(file), &oddPieces{data: file}} {
		if got, warning, err := read(input, Options{File: bytes.NewReader(file)}); err != nil || warning != "" || !slices.Equal(got, want) {
			t.Errorf("%s: %d samples of %d, %q, %v", name, len(got), len(want), warning, err)
		}
	}
}

func TestEveryCoding(t *testing.T) {
	for _, coding := range [][3]int{
		{riff.TagPCM, 8, 1}, {riff.TagPCM, 12, 2}, {riff.TagPCM, 16, 2}, {riff.TagPCM, 24, 3}, {riff.TagPCM, 24, 4}, {riff.TagPCM, 32, 4},
		{riff.TagFloat, 32, 4}, {riff.TagFloat, 64, 8}, {riff.TagALaw, 8, 1}, {riff.TagMuLaw, 8, 1},
	} {
		want := ramp()
		for i, x := range want {
			switch coding[0] {
			case riff.TagALaw:
				want[i] = g711.DecodeAlawFrame(g711.EncodeAlawFrame(x))
			case riff.TagMuLaw:
				want[i] = g711.DecodeUlawFrame(g711.EncodeUlawFrame(x))
			}
		}
		for variant := range 8 {
			f := form{coding[0], coding[1], coding[2], 1 + variant&4/2, 8000, variant&1 != 0, variant&2 != 0}
			checkReads(t, fmt.Sprintf("%+v", f), f.file(f.format(), f.chunk("data", f.samples(ramp())), f.chunk("LIST", []byte("INFOx"))), want)
		}
	}
}

func TestEveryLayout(t *testing.T) {
	f, want := plain, ramp()
	samples, list := f.samples(want), f.chunk("LIST", []byte("INFOISFT\x03\x00\x00\x00abcICMT\xff\xff\xff\x7f"))
	data, clean := f.chunk("data", samples), f.file(f.format(), f.chunk("data", samples))
	wide := f.chunk("ds64", slices.Concat(make([]byte, 8), f.number(nil, uint64(len(samples)), 8), make([]byte, 12)))
	files := map[string][]byte{
		"chunks everywhere": f.file(f.chunk("JUNK", []byte("odd")), list, f.format(), f.chunk("fact", make([]byte, 4)), list, data, list),
		"no padding":        f.file(f.head("bext", 3), []byte("odd"), f.format(), f.head("note", 1), []byte("x"), data),
		"a letter as pad":   f.file(f.head("bext", 3), []byte("oddx"), f.format(), data),
		"format last":       f.file(data, list, f.format()),
		"small RIFF size":   slices.Concat(f.head("RIFF", 4), clean[8:]),
		"large RIFF size":   slices.Concat(f.head("RIFF", 0xFFFFFFFF), clean[8:]),
		"RF64":              slices.Concat(f.head("RF64", 0xFFFFFFFF), []byte("WAVE"), wide, f.format(), f.head("data", 0xFFFFFFFF), samples, list),
	}
	for _, size := range []int64{0, 0x7FFFF000, 0x7FFFFFFF, 0xFFFFFFFF} {
		files[fmt.Sprint("data size ", size)] = f.file(f.format(), f.head("data", size), samples)
	}
	for name, file := range files {
		checkReads(t, name, file, want)
	}
	checkReads(t, "empty", f.file(f.format(), f.chunk("data", nil)), nil)
	checkReads(t, "empty, with a chunk after it", f.file(f.format(), f.chunk("data", nil), list), nil)
}

func TestHigh24BitsWithoutExtensible(t *testing.T) {
	f, high := form{riff.TagPCM, 24, 4, 1, 8000, false, false}, form{riff.TagPCM, 32, 4, 1, 8000, false, false}
	checkReads(t, "loud at once", f.file(f.format(), f.chunk("data", high.samples(ramp()))), ramp())
	want := append(make([]int16, 20000), ramp()...)
	file := f.file(f.format(), f.chunk("data", high.samples(want)))
	checkReads(t, "loud later", file, want)
	if _, _, err := read(bytes.NewReader(file), Options{}); !errors.Is(err, riff.ErrHeader) {
		t.Errorf("loud later, in a stream: %v", err)
	}
}

func TestAudioBehindTheDataGetsAWarning(t *testing.T) {
	samples := plain.samples(ramp())
	clean := plain.file(plain.format(), plain.chunk("data", samples))
	for _, file := range [][]byte{plain.file(plain.format(), plain.head("data", 1000), samples), slices.Concat(clean, clean)} {
		if _, warning, err := read(bytes.NewReader(file), Options{}); err != nil || !strings.Contains(warning, "more follows") {
			t.Errorf("%q, %v", warning, err)
		}
	}
	checkReads(t, "a long chunk behind", plain.file(plain.format(), plain.chunk("data", samples), plain.chunk("iXML", samples)), ramp())
}

func TestChannelsAndFloats(t *testing.T) {
	f := form{riff.TagFloat, 32, 4, 2, 8000, false, false}
	var data []byte
	for _, x := range []float64{0.5, 0, math.NaN(), 0.25, 7, 7, math.Inf(-1), 0} {
		data = f.number(data, uint64(math.Float32bits(float32(x))), 4)
	}
	file := f.file(f.format(), f.chunk("data", data))
	for channel, want := range [][]int16{{8192, 4096, 32767, -16384}, {16384, 0, 32767, -32768}, {0, 8192, 32767, 0}} {
		if got, _, err := read(bytes.NewReader(file), Options{Channel: channel}); err != nil || !slices.Equal(got, want) {
			t.Errorf("channel %d: %v, %v", channel, got, err)
		}
	}
	if _, _, err := read(bytes.NewReader(file), Options{Channel: 3}); !errors.Is(err, ErrChannel) {
		t.Errorf("channel 3: %v", err)
	}
}

func TestEveryTruncation(t *testing.T) {
	f, want := form{riff.TagPCM, 24, 3, 2, 8000, true, false}, ramp()[:20]
	file := f.file(f.chunk("JUNK", []byte("odd")), f.format(), f.chunk("data", f.samples(want)))
	start := len(file) - 6*len(want)
	for length := range file {
		got, warning, err := read(bytes.NewReader(file[:length]), Options{})
		if length < start && !errors.Is(err, riff.ErrHeader) && !errors.Is(err, ErrNotWAV) {
			t.Errorf("%d bytes: %v", length, err)
		}
		if length >= start && (err != nil || !strings.Contains(warning, "cut short") || !slices.Equal(got, want[:(length-start)/6])) {
			t.Errorf("%d bytes: %d samples, %q, %v", length, len(got), warning, err)
		}
	}
	for length := range len(file) + 1 {
		if _, _, err := read(testenv.FailingAt(file, length), Options{}); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("a failure to read at byte %d: %v", length, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	with := func(change func(*form)) []byte {
		f := plain
		change(&f)
		return f.file(f.format(), f.chunk("data", make([]byte, 100)))
	}
	for want, file := range map[string][]byte{
		"0 channels":       with(func(f *form) { f.channels = 0 }),
		"65535 channels":   with(func(f *form) { f.channels = 65535 }),
		"rate of 0 Hz":     with(func(f *form) { f.rate = 0 }),
		"rate of 384001":   with(func(f *form) { f.rate = 384001 }),
		"0-bit PCM":        with(func(f *form) { f.bits, f.bytes = 0, 0 }),
		"IMA ADPCM":        with(func(f *form) { f.tag = 0x11 }),
		"MP3 in a WAV":     with(func(f *form) { f.tag, f.extensible = 0x55, true }),
		"format 0x1234":    with(func(f *form) { f.tag = 0x1234 }),
		"absurd":           plain.file(plain.head("fmt ", 1<<29)),
		"before the forma": plain.file(plain.chunk("data", nil), plain.format()),
		"cannot read MP3":  []byte("\xff\xfb\x90\x00"),
		"read GSM":         bytes.Repeat(append([]byte{0xD8}, make([]byte, 32)...), 4),
		"empty":            nil,
		"not a WAV":        []byte("hello"),
	} {
		if _, _, err := read(bytes.NewReader(file), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestOtherPeoplesFiles(t *testing.T) {
	sources := testenv.Shared(t, "wav/SOURCES.tsv")[0]
	load := func(name string, channel int) ([]int16, string, error) {
		return read(bytes.NewReader(testenv.ReadFile(t, filepath.Join(filepath.Dir(sources), name))), Options{Channel: channel})
	}
	clean, _, _ := load("M1F1-int16-AFsp.wav", 0)
	for _, line := range strings.Split(strings.TrimSpace(string(testenv.ReadFile(t, sources))), "\n")[1:] {
		cells := strings.Split(line, "\t")
		pcm, warning, err := load(cells[0], 0)
		if strings.Contains(cells[3], "GSM") {
			if err == nil || !strings.Contains(err.Error(), "GSM") {
				t.Errorf("%s: %v", cells[0], err)
			}
			continue
		}
		var rate, frames int
		_, _ = fmt.Sscan(strings.SplitAfter(cells[3], " ch, ")[1], &rate)
		_, _ = fmt.Sscan(cells[4], &frames)
		if err != nil || len(pcm) != int(math.Ceil(float64(frames)*8000/float64(rate))) || (warning != "") != strings.Contains(cells[3], "truncated") {
			t.Errorf("%s: %d samples, %q, %v", cells[0], len(pcm), warning, err)
		}
		for i := 0; strings.HasPrefix(cells[0], "M1F1") && i < len(clean); i++ {
			want := int(clean[i])
			if strings.Contains(cells[0], "uint8") {
				want *= 2 // that file was made 6 dB louder
			}
			if difference := int(pcm[i]) - want; max(difference, -difference) > 400 {
				t.Fatalf("%s: sample %d is %d, and %d in 16 bits", cells[0], i, pcm[i], clean[i])
			}
		}
	}

	// Two files that FFmpeg misreads. The first holds 23052 and −8360672 on the right.
	f := form{riff.TagPCM, 24, 3, 1, 48000, false, false}
	want, _, _ := read(bytes.NewReader(f.file(f.format(), f.chunk("data", f.number(f.number(nil, 23052, 3), 1<<24-8360672, 3)))), Options{})
	if got, _, _ := load("pcmwaveformat-24bit-4byte-48kHz-stereo.wav", 2); !slices.Equal(got, want) || want[0] > -1000 {
		t.Errorf("24 bits in 4 bytes: %v, want %v", got, want)
	}
	if got, _, _ := load("test-8000Hz-be-3ch-5S-24bit.wav", 1); !slices.Equal(got, []int16{-32768, -16384, 0, 16384, 32767}) {
		t.Errorf("RIFX: %v", got)
	}
}

func TestWriter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.wav")
	for _, pcm := range [][]int16{ramp(), nil} {
		want := plain.file(plain.format(), plain.chunk("data", plain.samples(pcm)))
		if err := WriteFile(path, pcm); err != nil || !bytes.Equal(testenv.ReadFile(t, path), want) {
			t.Errorf("%d samples: %v", len(pcm), err)
		}
	}
	appended, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC|os.O_APPEND, 0)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = appended.Close() })
	var piped, raw bytes.Buffer
	for _, out := range []io.Writer{&piped, &raw, appended} {
		w, err := NewWriter(out, Rate, out == &raw)
		if err = errors.Join(err, w.Write(ramp()), w.Finish()); err != nil {
			t.Fatal(err)
		}
	}
	checkReads(t, "piped", piped.Bytes(), ramp())
	if got, _ := ReadFile(path); !slices.Equal(got, ramp()) {
		t.Errorf("a file opened for appending has %d samples", len(got))
	}
	if got, warning, err := read(&oddPieces{data: append(raw.Bytes(), 1)}, Options{Raw: true}); !slices.Equal(got, ramp()) || warning == "" || err != nil {
		t.Errorf("raw with a byte over: %d samples, %q, %v", len(got), warning, err)
	}
}

func FuzzReader(f *testing.F) {
	for _, form := range []form{plain, {riff.TagFloat, 64, 8, 2, 8000, true, true}, {riff.TagMuLaw, 8, 1, 3, 16000, false, false}} {
		f.Add(form.file(form.chunk("ds64", make([]byte, 28)), form.format(), form.chunk("LIST", []byte("odd")), form.chunk("data", form.samples(ramp()[:9]))))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		pcm, _, err := read(bytes.NewReader(file), Options{File: bytes.NewReader(file)})
		again, _, againErr := read(&oddPieces{data: file}, Options{File: bytes.NewReader(file)})
		if len(pcm) > 2*len(file) || !slices.Equal(pcm, again) || (err == nil) != (againErr == nil) {
			t.Fatalf("%d samples and %v at once, %d and %v in pieces", len(pcm), err, len(again), againErr)
		}
	})
}
