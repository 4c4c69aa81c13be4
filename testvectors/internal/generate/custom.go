package main

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

func customLayout(name, shape string, grids, sampleRate int) *bitstream.CustomLayout {
	layout, err := codecvector.Layout(fmt.Sprintf("%d %d %s %s", sampleRate, grids, name, shape))
	check(err)
	return layout
}

// custom writes .pulse files of version 3: speech in the standards' shapes, damage, and random frames of each kind of code.
func (m *maker) custom(speech []int16) {
	store := func(layout *bitstream.CustomLayout, pcm []int16) []byte {
		var file bytes.Buffer
		encoder, err := codec.NewCustomEncoder(layout, codec.EffortDefault)
		w := codec.NewCustomWriter(&file, encoder)
		check(errors.Join(err, w.Write(pcm), w.Close()))
		return file.Bytes()
	}
	g7231 := customLayout("pulses", "n=30 k=6 max-amplitude=1", 2, 8000)
	m.writeCustom("speech-g7231-shape", store(g7231, speech[2000:7001]))
	m.writeCustom("speech-amr-wb-36", store(customLayout("amr-wb-36", "", 1, 16000), speech[2000:6001]))
	m.writeCustom("empty", store(g7231, nil))
	damaged := store(customLayout("amr-nb-35", "", 1, 8000), speech[2000:9001])
	damaged[20] ^= 1  // in the first description
	damaged[800] ^= 1 // in the second block of frames
	m.writeCustom("damaged", damaged)

	m.randomCustom("random-stacked", customLayout("stacked", "n=17 k=5", 3, 11025), 12)
	m.randomCustom("random-mpvq", customLayout("mpvq", "n=200 k=30", 1, 12000), 8)
	m.randomCustom("random-pvq", customLayout("pvq", "n=3 k=40", 1, 8000), 6)
	m.randomCustom("random-codebook", customLayout("codebook", "n=100 amplitudes=32767,1/2,2,1", 5, 48000), 4)
	m.randomCustom("random-tracks", customLayout("tracks", "tracks=1,1,2 track-slots=0,5,10/1,6,11/2,3,4,7,8,9", 2, 22050), 6)
}

// randomCustom writes a file of count frames with random fields. The third has an index that is out of range.
func (m *maker) randomCustom(name string, layout *bitstream.CustomLayout, count int) {
	var file bytes.Buffer
	w, size, frame := bitstream.NewCustomWriter(&file, layout), layout.Dimensions(), layout.NewFrame()
	book, _ := layout.Code()
	for number := range count {
		copy(frame.LSF, slices.Sorted(slices.Values(m.rng.Perm(size.LSFPoints)[:size.Order])))
		for i := range frame.Subframes {
			sub := &frame.Subframes[i]
			sub.LagIndex, sub.Grid = m.rng.Intn(1<<size.LagBits), m.rng.Intn(size.Grids)
			// Most frames are quiet enough not to clip, which would hide mistakes.
			sub.PitchGain, sub.PulseGain = m.rng.Intn(1<<size.PitchGainBits), m.rng.Intn((12+20*number/(count-1))<<(size.PulseGainBits-5))
			check(book.UnrankBig(sub.Pulses, new(big.Int).Rand(m.rng, book.Size())))
		}
		data, err := layout.Append(nil, frame)
		if number == 2 {
			data = bytes.Repeat([]byte{0xff}, size.FrameBytes)
		}
		check(errors.Join(err, w.WritePacket(data)))
	}
	check(w.Finish(int64(count * size.FrameSamples)))
	m.writeCustom(name, file.Bytes())
}

func (m *maker) writeCustom(name string, file []byte) {
	pcm, err := codecvector.DecodeFile(bytes.NewReader(file), speechNeeded)
	check(err)
	m.write("custom/"+name+".pulse", file)
	m.writePCM("custom/"+name, pcm)
}
