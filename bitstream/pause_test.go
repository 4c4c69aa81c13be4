package bitstream

import (
	"bytes"
	"errors"
	"io"
	"math/rand"
	"slices"
	"testing"
	"testing/iotest"
)

// pausing picks speech for the frames numbered below speech, and then pauses and speech in turn.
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
			got, damages, _, err = readAll(bytes.NewReader(file[:at]))
			if at >= headerBytes && (err != nil || len(damages) != 1) {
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

func TestDamageKeepsTheTimingOfLongPauses(t *testing.T) {
	file, frames := makeFile(t, 90_000, func(i int, _ *rand.Rand) int {
		if i%25 == 0 {
			return descriptorKind
		}
		return emptyKind
	})
	zeroed := bytes.Clone(file)
	clear(zeroed[100 : len(file)-100])
	for _, damaged := range [][]byte{zeroed, slices.Delete(bytes.Clone(file), len(file)/4, len(file)-100)} {
		got, damages, _, err := readAll(bytes.NewReader(damaged))
		if lost := countLost(t, got, frames); err != nil || len(got) != len(frames) || len(damages) != 1 || lost < len(frames)/2 {
			t.Errorf("%d of %d frames come, %d of them lost: %v, %v", len(got), len(frames), lost, damages, err)
		}
	}
}

// A trickle gives a file as a live writer does, a block at a time, and notes how many frames it has given.
type trickle struct {
	blocks [][]byte
	ends   []int // the frames up to the end of each block
	given  int
}

func (p *trickle) Write(block []byte) (int, error) {
	p.blocks = append(p.blocks, bytes.Clone(block))
	return len(block), nil
}

func (p *trickle) Read(dst []byte) (int, error) {
	if len(p.blocks) == 0 {
		return 0, io.EOF
	}
	n := copy(dst, p.blocks[0])
	p.given, p.blocks, p.ends = p.ends[0], p.blocks[1:], p.ends[1:]
	return n, nil
}

func TestAReaderKeepsUpWithAPipe(t *testing.T) {
	// The first pause comes late, and is so long that a wrong claim of a few hundred bytes would show.
	_, frames := makeFile(t, 1200, func(i int, _ *rand.Rand) int {
		if i < 60 {
			return 1
		}
		return pausing(0)((i-60)%100, nil)
	})
	var whole trickle
	w := NewWriter(&whole)
	for i, frame := range frames {
		if err := w.WritePacket(frame); err != nil {
			t.Fatal(err)
		}
		if len(whole.ends) < len(whole.blocks) {
			whole.ends = append(whole.ends, i+1)
		}
	}
	file := slices.Concat(whole.blocks...)
	for flip := -1; flip < 8*len(file); flip++ {
		if flip > 8*20 && flip < 8*(len(whole.blocks[0])+len(whole.blocks[1])-20) && flip%61 != 0 {
			continue // most bits of speech are alike
		}
		pipe, rest := trickle{ends: whole.ends}, bytes.Clone(file)
		if flip >= 0 {
			rest[flip/8] ^= 1 << (flip % 8)
		}
		for _, block := range whole.blocks {
			pipe.blocks, rest = append(pipe.blocks, rest[:len(block)]), rest[len(block):]
		}
		r, err := NewReader(&pipe)
		read := 0
		for damage := new(DamageError); err == nil && read < whole.ends[len(whole.ends)-2]; {
			_, err = r.ReadPacket()
			if errors.As(err, &damage) {
				read, err = read+int(damage.Lost), nil
			} else {
				read++
				if pipe.given-read > pauseBlockFrames {
					t.Fatalf("with bit %d flipped, frame %d comes once %d are written", flip, read, pipe.given)
				}
			}
			if len(pipe.blocks) == 0 {
				break
			}
		}
		if err != nil {
			t.Fatalf("with bit %d flipped: %v", flip, err)
		}
	}
}

// Frames may hold any bytes, even those of a valid block.
func TestABlockWithinAFrameIsNoBlock(t *testing.T) {
	inner := seal([]byte(Magic+"\x01"), append(appendBlockHead(nil, 0, 550), make([]byte, 13)...))[headerBytes:]
	frame := slices.Concat(inner, make([]byte, 30-len(inner)))
	var file bytes.Buffer
	w := NewWriter(&file)
	for range 600 {
		_ = w.WritePacket(frame) // Finish repeats a failure
	}
	err := w.Finish(600*FrameSamples - Delay)
	if got, damages, _, _ := readAll(&file); err != nil || len(got) != 600 || damages != nil {
		t.Errorf("%d frames, %v, %v", len(got), damages, err)
	}
}

func TestALiveWriterHoldsNothingBack(t *testing.T) {
	var file bytes.Buffer
	w := NewWriter(&file)
	w.DeclarePauses()
	w.ExpectPauses()
	for range 25 {
		_ = w.WritePacket(make([]byte, 16))
	}
	if got, _, _, _ := readAll(bytes.NewReader(file.Bytes())); len(got) != 25 || file.Bytes()[len(Magic)] != pauseVersion {
		t.Errorf("%d frames are out", len(got))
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
		err = errors.Join(parseErr, err, again.Parse(built))
		if err != nil || again != d {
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
