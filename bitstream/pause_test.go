package bitstream

import (
	"bytes"
	"errors"
	"io"
	"math/rand"
	"testing"
	"testing/iotest"
)

// pausing has speech for so many frames, and then pauses and speech in turn.
func pausing(speech int) func(int, *rand.Rand) int {
	return func(i int, _ *rand.Rand) int {
		switch at := (i - speech) % 150; {
		case i < speech || at >= 110:
			return 1
		case at == 1 || at%25 == 0:
			return descriptorKind
		}
		return emptyKind
	}
}

func TestPausesSurviveDamageAtEveryByte(t *testing.T) {
	// In the second file the first pause comes after blocks of the first version.
	for speech, version := range map[int]byte{3: pauseVersion, 60: firstVersion} {
		file, frames := makeFile(t, 330, pausing(speech))
		got, damages, _, err := readAll(iotest.OneByteReader(bytes.NewReader(file)))
		if file[len(Magic)] != version || err != nil || damages != nil || countLost(t, got, frames) != 0 {
			t.Fatalf("version %d: %v, %v", file[len(Magic)], damages, err)
		}
		for at := range file {
			damaged := bytes.Clone(file)
			damaged[at] ^= 0x10
			got, damages, _, err := readAll(bytes.NewReader(damaged))
			if lost := countLost(t, got, frames); err != nil || len(damages) != 1 || lost > pauseBlockFrames || len(got) != len(frames) {
				t.Fatalf("byte %d: %d of %d frames are lost, %v, %v", at, lost, len(got), damages, err)
			}
			if got, damages, _, err = readAll(bytes.NewReader(file[:at])); at >= headerBytes && (err != nil || len(damages) != 1) {
				t.Fatalf("cut at byte %d: %d frames, %v, %v", at, len(got), damages, err)
			}
		}
	}
}

func TestAWriterThatExpectsPausesWaitsForThem(t *testing.T) {
	for _, c := range []struct {
		speech, frames int
		version        byte
	}{{500, 600, pauseVersion}, {600, 600, firstVersion}, {4000, 4100, firstVersion}} {
		plain, frames := makeFile(t, c.frames, pausing(c.speech))
		var file bytes.Buffer
		w := NewWriter(&file)
		w.ExpectPauses()
		for _, frame := range frames {
			if err := w.WritePacket(frame); err != nil {
				t.Fatal(err)
			}
		}
		err := w.Finish(int64(c.frames*FrameSamples - Delay - 7))
		got, damages, _, _ := readAll(bytes.NewReader(file.Bytes()))
		if err != nil || damages != nil || countLost(t, got, frames) != 0 || file.Bytes()[len(Magic)] != c.version || bytes.Equal(file.Bytes(), plain) != (c.version == firstVersion) {
			t.Errorf("%+v: version %d, %v, %v", c, file.Bytes()[len(Magic)], damages, err)
		}
	}
	if err := NewWriter(io.Discard).WritePacket(nil); !errors.Is(err, ErrRate) {
		t.Errorf("no bytes before any descriptor: %v", err)
	}
}

func TestAHeaderThatNamesTheWrongVersionLosesNothing(t *testing.T) {
	file, frames := makeFile(t, 60, steady(1))
	file[len(Magic)] = pauseVersion
	if got, damages, _, err := readAll(bytes.NewReader(file)); err != nil || len(damages) != 1 || countLost(t, got, frames) != 0 {
		t.Errorf("%v, %v", damages, err)
	}
}

func TestDescriptors(t *testing.T) {
	rng, data := rand.New(rand.NewSource(1)), make([]byte, DescriptorBytes)
	var d, again Descriptor
	for range 1000 {
		rng.Read(data)
		parseErr := d.Parse(data)
		built, err := d.Append(nil)
		if err = errors.Join(parseErr, err, again.Parse(built)); err != nil || again != d {
			t.Fatalf("%x gives %v, and then %v, %v", data, d, again, err)
		}
	}
	for _, bad := range []Descriptor{{Level: -1, LSF: d.LSF}, {Level: DescriptorLevels, LSF: d.LSF}, {}} {
		if _, err := bad.Append(nil); !errors.Is(err, ErrField) {
			t.Errorf("%v: %v", bad, err)
		}
	}
	if err := d.Parse(data[1:]); !errors.Is(err, ErrRate) {
		t.Error(err)
	}
}
