package main

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

const (
	second       = codec.SampleRate
	speechNeeded = 4 * second
)

func steady(rate int) func(int) int { return func(int) int { return rate } }

func (m *maker) anyRate(int) int { return bitstream.Rates()[m.rng.Intn(4)] }

// encode returns the frames of pcm, as lines of a .frames file.
func encode(pcm []int16, rateOf func(frame int) int) (lines []string) {
	encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
	check(err)
	for ; len(pcm) >= codec.FrameSamples; pcm = pcm[codec.FrameSamples:] {
		check(encoder.SetRate(rateOf(len(lines))))
		frame, err := encoder.AppendFrame(nil, pcm[:codec.FrameSamples])
		check(err)
		lines = append(lines, hex.EncodeToString(frame))
	}
	return lines
}

func (m *maker) frames(speech []int16) {
	for i, rate := range bitstream.Rates() {
		lines := encode(speech[i*second*4/5:][:second*3/2], steady(rate))
		m.writeFrames(fmt.Sprint("speech-", rate), lines)
		m.writeFrames(fmt.Sprint("speech-", rate, "-no-postfilter"), slices.Concat([]string{codecvector.PostfilterOff}, lines))
	}
	changing := encode(speech[:2*second], m.anyRate)
	m.writeFrames("rate-changes", changing)
	m.writeFrames("postfilter-changes", slices.Concat(changing[:20], []string{codecvector.PostfilterOff}, changing[20:35], []string{codecvector.PostfilterOn}, changing[35:50]))

	lossy := encode(speech[:3*second], m.anyRate)
	for i := range lossy {
		if i == 0 || i >= 72 && i < 102 || m.rng.Intn(6) == 0 {
			lossy[i] = codecvector.Lost
		}
	}
	m.writeFrames("lost-frames", lossy)

	loud := slices.Concat(testsignal.FromPCM(speech[second:][:second/2]).Gain(24), testsignal.Noise(second/4, m.rng), testsignal.Tone(second/4, 150).Gain(40),
		testsignal.Tone(second/4, 1000), make(testsignal.Signal, second/2))
	m.writeFrames("full-scale", encode(loud.PCM(), m.anyRate))
	m.writeFrames("random-frames", m.randomFrames())
}

// randomFrames uses every entry of every table, the lowest and highest frames, and losses.
func (m *maker) randomFrames() (lines []string) {
	for i := range 256 {
		data := make([]byte, bitstream.Rates()[min(i/40, 3)]/400)
		m.rng.Read(data)
		var f bitstream.Frame
		check(f.Parse(data))
		layout, err := bitstream.LayoutOf(f.Rate)
		check(err)
		f.LSF = [3]int{i, i * 5 % 128, i * 11 % 128}
		for j := range f.Subframes {
			// 31 has no factor in common with the number of lags or gains, and mixes loud and quiet.
			f.Subframes[j].LagIndex, f.Subframes[j].GainIndex = (2*i+j)*31%bitstream.LagCount, (2*i+j)*31%layout.GainCount()
		}
		data, err = f.Append(nil)
		check(err)
		lines = append(lines, hex.EncodeToString(data))
		if i%20 == 19 {
			lines = append(lines, codecvector.Lost)
		}
	}
	for _, rate := range bitstream.Rates() {
		lines = append(lines, strings.Repeat("00", rate/400), strings.Repeat("ff", rate/400))
	}
	return lines
}

func (m *maker) writeFrames(name string, lines []string) {
	text := strings.Join(lines, "\n") + "\n"
	pcm, err := codecvector.Decode(strings.NewReader(text))
	check(err)
	m.write("codec/"+name+".frames", []byte(text))
	m.writePCM("codec/"+name, pcm)
}

func (m *maker) writePCM(name string, pcm []int16) {
	data, err := binary.Append(nil, binary.LittleEndian, pcm)
	check(err)
	m.write(name+".pcm", data)
}

// files writes .pulse files: empty, of one rate, of mixed rates, and damaged.
func (m *maker) files(speech []int16) {
	store := func(pcm []int16, rateOf func(frame int) int) []byte {
		var file bytes.Buffer
		encoder, err := codec.NewEncoder(6400, codec.EffortDefault)
		check(err)
		w := codec.NewWriter(&file, encoder)
		for i, piece := range slices.Collect(slices.Chunk(pcm, codec.FrameSamples)) {
			check(errors.Join(encoder.SetRate(rateOf(i)), w.Write(piece)))
		}
		check(w.Close())
		return file.Bytes()
	}
	plain := store(speech[:12345], steady(6400))
	for name, file := range map[string][]byte{
		"empty": store(nil, nil), "one-rate": plain, "mixed-rates": store(speech[:13001], m.anyRate),
		"damaged": slices.Delete(bytes.Clone(plain), 500, 520), "cut-short": plain[:600], "damaged-header": plain[3:],
		"repeated-block": slices.Concat(plain[:824], plain[416:]),
	} {
		m.writeFile(name, file)
	}
}

func (m *maker) writeFile(name string, file []byte) {
	pcm, err := codecvector.DecodeFile(bytes.NewReader(file), speechNeeded)
	check(err)
	m.write("files/"+name+".pulse", file)
	m.writePCM("files/"+name, pcm)
}

// again writes the output of each set of frames and each file in the folder.
func (m *maker) again() {
	for pattern, decode := range map[string]func(io.Reader) ([]int16, error){
		"*/*.frames": codecvector.Decode,
		"*/*.pulse":  func(r io.Reader) ([]int16, error) { return codecvector.DecodeFile(r, speechNeeded) },
	} {
		names, err := fs.Glob(os.DirFS(m.folder), pattern)
		check(err)
		for _, name := range names {
			input, err := os.ReadFile(filepath.Join(m.folder, name))
			check(err)
			pcm, err := decode(bytes.NewReader(input))
			check(err)
			m.writePCM(strings.TrimSuffix(name, filepath.Ext(name)), pcm)
		}
	}
}
