package riff

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func chunk(order binary.AppendByteOrder, id string, size int, body string) string {
	return string(order.AppendUint32([]byte(id), uint32(size))) + body
}

func whole(id, body string) string { return chunk(binary.LittleEndian, id, len(body), body) }

func sized(id string, size uint32, body string) string {
	return chunk(binary.LittleEndian, id, int(size), body)
}

func wave(chunks ...string) string { return whole("RIFF", "WAVE"+strings.Join(chunks, "")) }

const (
	plainBody = "\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00"
	samples   = "\x01\x02\x03\x04"
)

var (
	plain     = whole("fmt ", plainBody)
	plainData = whole("data", samples)
)

// read returns the header and the data of a file on disk.
func read(file string) (Header, string, error) {
	d, err := Open(bufio.NewReader(iotest.OneByteReader(strings.NewReader(file))), strings.NewReader(file))
	if err != nil {
		return Header{}, "", err
	}
	data, err := io.ReadAll(d)
	return d.Header, string(data), err
}

func TestTheDataIsFound(t *testing.T) {
	big := binary.BigEndian
	wide := whole("ds64", "\x00\x00\x00\x00\x00\x00\x00\x00\x04\x00\x00\x00\x00\x00\x00\x00")
	for name, file := range map[string]string{
		"plain":               wave(plain, plainData),
		"a chunk after":       wave(plain, plainData, whole("LIST", "INFO")),
		"an odd chunk":        wave(plain, whole("note", "abc")+"\x00", plainData),
		"its pad left out":    wave(plain, whole("note", "abc"), plainData),
		"the format last":     wave(plainData, plain),
		"a size of 0":         wave(plain, sized("data", 0, samples)),
		"the size of SoX":     wave(plain, sized("data", 0x7FFFF000, samples)),
		"the size of FFmpeg":  wave(plain, sized("data", 0xFFFFFFFF, samples)),
		"a letter as the pad": wave(whole("note", "abc")+"Q", whole("minf", strings.Repeat("\x00", 16)), plain, plainData),
		"no pad, a rare name": wave(whole("note", "abc"), whole("minf", strings.Repeat("\x00", 40)), plain, plainData),
		"a second format":     wave(plain, whole("fmt ", "\x03"+plainBody[1:]), plainData),
		"an old format":       wave(whole("fmt ", plainBody[:14]), plainData),
		"ID3 tags first":      "ID3\x03\x00\x00\x00\x00\x40\x00" + strings.Repeat("x", 1<<13) + "ID3\x04\x00\x10\x00\x00\x00\x00" + "3DI4567890" + wave(plain, plainData),
		"GStreamer's size":    wave(plain, sized("data", 0x7FFF0000, samples)),
		"no size, then tags":  wave(plain, sized("data", 0xFFFFFFFF, samples), whole("LIST", "INFO"+strings.Repeat("x", 1<<13))),
		"no size, then cues":  wave(plain, sized("data", 0, samples), whole("cue ", "abcd"), whole("what", "odd")),
		"no size, then ID3v1": wave(plain, sized("data", 0xFFFFFFFF, samples)) + "TAG" + strings.Repeat(" ", 125),
		"RF64":                "RF64" + wave(wide, plain, sized("data", 0xFFFFFFFF, samples), whole("LIST", "INFO"))[4:],
		"RIFX": chunk(big, "RIFX", 40, "WAVE"+chunk(big, "fmt ", 16, "\x00\x01\x00\x01\x00\x00\x1f\x40\x00\x00\x3e\x80\x00\x02\x00\x10")+
			chunk(big, "data", 4, samples)),
	} {
		h, data, err := read(file)
		if want := (Format{Tag: TagPCM, Channels: 1, Rate: 8000, ByteRate: 16000, BlockAlign: 2, Bits: 16}); err != nil || h.Format != want || data != samples ||
			file[h.Offset:][:4] != samples || h.BigEndian != (name == "RIFX") {
			t.Errorf("%s: %+v, %q, %v", name, h, data, err)
		}
	}
}

func TestAllTheAudioAndNothingElse(t *testing.T) {
	const lookalike = "..LIST\x02\x00\x00\x00......TAG.JUNK\x00\x00\x00\x00ID3."
	empty := whole("ds64", "\x60"+strings.Repeat("\x00", 15))
	for want, file := range map[string]string{
		"abcdefgh": wave(plain, whole("data", "abc")+"\x00", whole("note", "x")+"\x00", whole("data", ""), whole("data", "de"), plain, whole("data", "fgh")),
		"ab":       wave(plain, whole("data", "ab"), whole("fmt ", "\x03"+plainBody[1:]), whole("data", "cd")),
		"":         "RF64" + wave(empty, plain, sized("data", 0xFFFFFFFF, ""), whole("rare", "text"))[4:],
		lookalike:  wave(plain, sized("data", 0xFFFFFFFF, lookalike)),
	} {
		if _, data, err := read(file); data != want || err != nil {
			t.Errorf("%q, %v; want %q", data, err, want)
		}
	}
}

func TestExtensibleGivesItsSubformat(t *testing.T) {
	body := "\xfe\xff" + plainBody[2:] + "\x16\x00\x10\x00\x04\x00\x00\x00\x07" + strings.Repeat("\x00", 15)
	if h, _, err := read(wave(whole("fmt ", body), plainData)); err != nil || !h.Extensible || h.Name() != "µ-law" {
		t.Errorf("%+v, %v", h, err)
	}
}

func TestBadHeadersNameThePlace(t *testing.T) {
	for want, file := range map[string]string{
		"does not start with RIFF":             "RIFF",
		"byte 20: the format chunk has only 2": wave(whole("fmt ", "ab"), plainData),
		"byte 20: the EXTENSIBLE":              wave(whole("fmt ", "\xfe\xff"+plainBody[2:]), plainData),
		"byte 36: the chunk \"JUNK\" claims":   wave(plain, sized("JUNK", 1<<31, ""), plainData),
		"byte 20: the data comes before":       wave(sized("data", 0xFFFFFFFF, samples), plain),
	} {
		if _, _, err := read(file); !errors.Is(err, ErrHeader) || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func TestEveryTruncationOfTheHeaderIsRefused(t *testing.T) {
	file := wave(whole("JUNK", "ab"), plain, plainData)
	for length := range len(file) - len(samples) {
		if _, _, err := read(file[:length]); !errors.Is(err, ErrHeader) {
			t.Errorf("%d bytes: %v", length, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(wave(whole("note", "abc"), plain, plainData))
	f.Add(wave(plain, sized("data", 0, samples), whole("LIST", "INFO")))
	f.Fuzz(func(t *testing.T, file string) {
		h, data, err := read(file)
		if err == nil && len(data) > len(file)-int(h.Offset) || err != nil && !errors.Is(err, ErrHeader) {
			t.Fatalf("%+v, %d bytes of data, %v", h, len(data), err)
		}
	})
}
