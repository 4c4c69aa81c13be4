package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// custom is a codec around a pulse code. Its one packet is a whole .pulse file, so its rate has the file's overhead.
func custom(name string, spec codespec.Spec, grids, sampleRate int) coder {
	encode := func(pcm []int16) ([][]byte, error) {
		code, err := spec.Build()
		if err != nil {
			return nil, err
		}
		layout, err := bitstream.NewCustomLayout(code.Book, grids, sampleRate)
		if code.Format != nil {
			layout, err = bitstream.NewFormatLayout(code.Format, grids, sampleRate)
		}
		if err != nil {
			return nil, err
		}
		encoder, err := codec.NewCustomEncoder(layout, codec.EffortDefault)
		var file bytes.Buffer
		w := codec.NewCustomWriter(&file, encoder)
		err = cmp.Or(err, w.Write(pcm), w.Close())
		return [][]byte{file.Bytes()}, err
	}
	decode := func(packets [][]byte) (pcm []int16, err error) {
		r, err := codec.NewAnyReader(bytes.NewReader(packets[0]), codec.NewDecoder())
		for piece := make([]int16, sampleRate); err == nil; {
			var n int
			n, err = r.Read(piece)
			pcm = append(pcm, piece[:n]...)
		}
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return pcm, err
	}
	return coder{name: name, wide: sampleRate > wavio.Rate, encode: encode, decode: decode}
}

// shapes scores codecs around the standards' pulse shapes, each beside the standard's own codec.
func (b *bench) shapes() error {
	wide, err := wavio.ReadFolderAt(b.wide, 2*wavio.Rate)
	if err != nil {
		return err
	}
	format := func(name string, sampleRate int) coder {
		return custom("`"+name+"`", codespec.Spec{Code: name}, 1, sampleRate)
	}
	printHead(slices.Concat([]string{"shape or codec", "bit/s spent"}, b.scoreNames(), []string{"4–7 kHz, dB", "of the dullest file"})...)
	for _, c := range installed(
		custom("G.723.1's shape", codespec.Parse("pulses", "", "n=30 k=6 max-amplitude=1"), 2, wavio.Rate), g7231,
		format("amr-nb-17", wavio.Rate), amr(7950),
		format("amr-nb-35", wavio.Rate), amr(12200),
		format("amr-wb-36", 2*wavio.Rate), amrWB(),
	) {
		recordings := b.recordings
		if c.wide {
			recordings = wide
		}
		all, err := b.run(c, recordings, nil)
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
		high := []string{"", ""}
		if change := func(t trial) float64 { return t.high }; c.wide {
			high = []string{all.mean("%+.1f", change), all.least("%+.1f", change)}
		}
		printRow(slices.Concat([]string{c.name, all.rate()}, b.scores(all), high)...)
	}
	return nil
}
