package verify

import (
	"encoding/hex"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/record"
	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/testvectors"
)

// This file makes sets for a decoder that knows only one custom layout, as firmware does.

// codeLine returns the first line of a .frames text with the frames of a layout.
func codeLine(layout *bitstream.CustomLayout) string {
	size, code := layout.Dimensions(), record.CodeOf(layout)
	return strings.TrimSpace(fmt.Sprintf("code %d %d %s %s", size.SampleRate, size.Grids, code.Name, code.ShapeText())) + "\n"
}

// Layout runs sets that it makes for a layout, from the plainest to the hardest. They are the same on every machine.
func (e *DecoderExam) Layout(layout *bitstream.CustomLayout) error {
	m, err := newFrameMaker(layout)
	if err != nil {
		return err
	}
	// Each set has enough frames for every lag, and for at least 32 changes of the spectrum.
	frames := max(1<<m.LagBits/m.Subframes+1, 32)
	for _, kind := range []struct {
		name string
		line func(number int) string
	}{
		{"quiet frames", func(int) string { return m.line(m.fields(quiet)) }},
		{"frames of every level", func(number int) string { return m.line(m.fields([]int{quiet, quiet, loud}[number%3])) }},
		{"frames that clip", m.clipping},
		{"lost frames", func(number int) string { return m.sometimes(number, func() string { return "lost" }) }},
		{"invalid frames", func(number int) string { return m.sometimes(number, m.invalid) }},
	} {
		text := []byte(codeLine(layout))
		for number := range frames {
			text = append(append(text, kind.line(number)...), '\n')
		}
		set, err := withOurOutput(text)
		e.put(kind.name, set, err)
	}
	e.Report.summarize()
	return nil
}

// A frameMaker makes frames with random fields. It writes their bits itself, so that they may be invalid.
type frameMaker struct {
	bitstream.Dimensions
	random    *rand.PCG
	spectra   uint64     // the number of valid ones
	good, bad []*big.Int // indices of the pulses, among the cases of the code
	subframes int        // so far
	invalids  int        // so far
}

func newFrameMaker(layout *bitstream.CustomLayout) (*frameMaker, error) {
	const randomCases = 200
	code := record.CodeOf(layout)
	suite, err := testvectors.NewSuite(testvectors.Request{Code: code.Name, Shape: code.ShapeText(), Count: randomCases, Seed: 1})
	if err != nil {
		return nil, err
	}
	m := &frameMaker{Dimensions: layout.Dimensions(), random: rand.NewPCG(1, 1)}
	m.spectra = anatomy.Binomial(m.LSFPoints, m.Order).Uint64()
	for _, c := range suite.Cases {
		switch index := indexOf(code, c); {
		case index == nil || index.Sign() < 0 || index.BitLen() > m.IndexBits:
		case c.Kind == testvectors.BadIndex:
			m.bad = append(m.bad, index)
		default:
			m.good = append(m.good, index)
		}
	}
	return m, nil
}

// indexOf returns the index of a case. For a format that is its parameters side by side, or nil if they do not fit their widths.
func indexOf(code codespec.Code, c testvectors.Case) *big.Int {
	if code.Format == nil {
		return c.Index
	}
	widths, index := code.Format.Widths(), new(big.Int)
	if len(c.Parameters) != len(widths) {
		return nil
	}
	for i, parameter := range c.Parameters {
		if parameter>>widths[i] != 0 {
			return nil
		}
		index = anatomy.Plus(index.Lsh(index, uint(widths[i])), parameter)
	}
	return index
}

// The pulse gains go up to one of these, in 32nds of their range. Most quiet frames do not clip, which would hide mistakes.
const quiet, loud = 14, 32

type frameFields struct {
	spectrum  uint64
	subframes []subframeFields
}

type subframeFields struct {
	lag, pitchGain, pulseGain, grid uint64
	index                           *big.Int
}

func (m *frameMaker) below(n int) uint64 { return m.random.Uint64() % uint64(n) }

func (m *frameMaker) fields(level int) frameFields {
	f := frameFields{spectrum: m.random.Uint64() % m.spectra}
	for range m.Subframes {
		// An odd step goes through every lag.
		lag := uint64(101 * m.subframes % (1 << m.LagBits))
		f.subframes = append(f.subframes, subframeFields{
			lag, m.below(1 << m.PitchGainBits), m.below(level << m.PulseGainBits / loud), m.below(m.Grids), m.good[m.below(len(m.good))],
		})
		m.subframes++
	}
	return f
}

func (m *frameMaker) line(f frameFields) string {
	var w bitstream.BitWriter
	w.ResetHighFirst(nil)
	w.Write(f.spectrum, m.LSFBits)
	for _, s := range f.subframes {
		w.Write(s.lag, m.LagBits)
		w.Write(s.pitchGain, m.PitchGainBits)
		w.Write(s.pulseGain, m.PulseGainBits)
		w.Write(s.grid, m.GridBits)
		w.WriteBig(s.index, m.IndexBits)
	}
	data, _ := w.Bytes() // each field fits its width
	return hex.EncodeToString(data)
}

// clipping returns runs of frames with the highest gains and short lags, which drive the excitation
// into its limits. The frames between them have almost no pulses, and let it die down.
func (m *frameMaker) clipping(number int) string {
	f := m.fields(1)
	for i := range f.subframes {
		if s := &f.subframes[i]; number%8 < 4 {
			s.lag, s.pitchGain, s.pulseGain = s.lag%32, 1<<m.PitchGainBits-1, 1<<m.PulseGainBits-1
		}
	}
	return m.line(f)
}

// sometimes returns the line of other for the first frame, for single frames and for runs of three. Otherwise it returns a valid frame.
func (m *frameMaker) sometimes(number int, other func() string) string {
	if slices.Contains([]int{0, 3, 6, 7, 8}, number%11) {
		return other()
	}
	return m.line(m.fields(quiet))
}

// invalid returns a frame with one field just out of range. The spectrum, a grid and an index take turns, as far as they have values to spare.
func (m *frameMaker) invalid() string {
	f := m.fields(quiet)
	s := &f.subframes[m.below(m.Subframes)]
	m.invalids++
	switch {
	case m.invalids%3 == 1 && m.Grids < 1<<m.GridBits:
		s.grid = uint64(m.Grids)
	case m.invalids%3 == 2 && m.bad != nil:
		s.index = m.bad[m.below(len(m.bad))]
	default:
		f.spectrum = m.spectra
	}
	return m.line(f)
}
