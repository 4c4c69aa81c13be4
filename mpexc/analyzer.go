package mpexc

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/internal/buffers"
	"github.com/pulsecode/pulsecode/internal/grid"
	"github.com/pulsecode/pulsecode/internal/kernel"
	"github.com/pulsecode/pulsecode/internal/lpc"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

const (
	// The analysis window reaches 15 ms to each side of a block's middle, and at least
	// 5 ms past its ends. In seconds.
	windowReach, windowMargin = 0.015, 0.005
	// analysisSmoothing is in Hz; see lpc.Shape.
	analysisSmoothing = 50
	// analysisBeam is so wide that a codebook's score depends little on how it is searched.
	analysisBeam = 32
	// The histograms of a listed codebook are searched one by one. Their beams have listedPaths paths in all.
	listedPaths = 8 * analysisBeam
	// errorWidening is the γ of the error weighting A(z)/A(z/γ).
	errorWidening = 0.9
)

// A Block is the analysis of one codebook vector's length of speech. Samples are on
// the scale of the input, with integers divided so that full scale is 1.
type Block struct {
	// Start is the number of its first sample.
	Start int64
	// LPC holds 1, a_1, a_2, … of the synthesis filter 1/(1 + Σ a_k·z^−k).
	LPC []float32
	// Pulses has a value for each sample. The filter's input is Pulses times Gain.
	Pulses []int
	Gain   float64
	// Grid is the grid that the pulses lie on. It is 0 without [Analyzer.SetGrids].
	Grid int
	// With [Analyzer.SetPitch], a pitch prediction times PitchGain is added to the filter's input. The
	// prediction is the last Lag samples of that input before the block, repeated to fill the block.
	// Without SetPitch, Lag and PitchGain are 0.
	Lag       int
	PitchGain float64
	// Index is the index of Pulses in the codebook. For a standard's format it is the
	// parameters side by side, the first most significant.
	Index *big.Int
	// Speech is the input as mono, and Synthesis the filter's output. They are shorter
	// than Pulses in a last block that the input does not fill.
	Speech, Synthesis []float32
	// SNR compares Synthesis with Speech, in dB. It is 0 for silence.
	SNR float64
}

// An Analyzer does multipulse analysis of a stream of speech: for each block, linear
// prediction, then a pitch predictor if that is asked for, and then [Searcher.Search] with a wide
// beam on the weighted error. It leaves the filter and the gains unquantized.
//
// It is made for comparing codebooks. Two codebooks with the same vectors give the same blocks, except for Index.
type Analyzer struct {
	rank     func(dst *big.Int, vector []int) error
	search   func(dst []int, target, impulse []float32) (Fit, error)
	searcher *Searcher
	method   *lpc.Method
	pitch    *predictor
	usePitch bool
	n        int // the samples in a block
	rate     int
	order    int
	margin   int // of the window, on each side of a block

	start   int64
	pending []float32 // the speech from margin samples before the next block on
	scratch []float32
	input   []float32 // of the filter, in the block under way
	// Each of these holds the last order samples before the block, and then the block.
	synthesis, errors, weighted []float32
}

// NewAnalyzer returns an Analyzer of speech at a sample rate from 4 to 48 kHz, in
// blocks of book's length. The order of the filter is 10 at 8 kHz, and one more for
// each kHz, up to 32.
func NewAnalyzer(book *pulsepos.Codebook, sampleRate int) (*Analyzer, error) {
	if book == nil {
		return nil, fmt.Errorf("%w: the codebook is nil", ErrShape)
	}
	a, searched := &Analyzer{rank: book.RankBig}, plainest(book)
	if _, err := shapeOf(searched); err != nil {
		return nil, err
	}
	a.search = func(dst []int, target, impulse []float32) (Fit, error) {
		return a.searcher.Search(dst, searched, target, impulse)
	}
	lists := max(len(searched.Profile().Histograms), 1)
	return a.prepare(book.Len(), min(max(listedPaths/lists, 1), analysisBeam), sampleRate)
}

// NewFormatAnalyzer is [NewAnalyzer] for the vectors that a standard's format can send.
func NewFormatAnalyzer(format *standard.Format, sampleRate int) (*Analyzer, error) {
	if format == nil {
		return nil, fmt.Errorf("%w: the format is nil", ErrShape)
	}
	a := &Analyzer{rank: format.RankBig}
	a.search = func(dst []int, target, impulse []float32) (Fit, error) {
		return a.searcher.SearchFormat(dst, format, target, impulse)
	}
	return a.prepare(format.Len(), analysisBeam, sampleRate)
}

func (a *Analyzer) prepare(slots, beam, sampleRate int) (*Analyzer, error) {
	if sampleRate < 4000 || sampleRate > 48000 {
		return nil, fmt.Errorf("%w: want a sample rate of 4000 to 48000 Hz, not %d", ErrShape, sampleRate)
	}
	searcher, err := NewSearcher(slots, beam)
	if err != nil {
		return nil, err
	}
	a.rate, a.order = sampleRate, min(2+sampleRate/1000, lpc.MaxOrder)
	a.use(searcher)
	return a, nil
}

// SetGrids multiplies the length of a block by grids, and lets the search choose among the grids
// that [NewGridSearcher] describes. It starts a new stream. A new Analyzer has one grid.
func (a *Analyzer) SetGrids(grids int) error {
	if a.searcher == nil {
		return errZeroAnalyzer
	}
	searcher, err := NewGridSearcher(a.searcher.n, grids, a.searcher.beam)
	if err == nil {
		a.use(searcher)
	}
	return err
}

var errZeroAnalyzer = fmt.Errorf("%w: the Analyzer is not from NewAnalyzer", ErrShape)

// use starts a new stream, whose blocks have the length that searcher takes.
func (a *Analyzer) use(searcher *Searcher) {
	n, rate := searcher.n*searcher.grids, float64(a.rate)
	a.searcher, a.n = searcher, n
	a.margin = max(int(windowReach*rate)-n/2, int(windowMargin*rate))
	a.method = lpc.NewMethod(lpc.Shape{
		Order: a.order, Rise: a.margin + n/2, Fall: a.margin + n - n/2, Smoothing: analysisSmoothing / rate, Floor: 1e-7,
	})
	a.scratch, a.input = make([]float32, a.method.Len()+a.order), make([]float32, n)
	a.reset()
}

func (a *Analyzer) reset() {
	length := a.order + a.n
	a.start, a.pending = 0, make([]float32, a.margin)
	a.synthesis, a.errors, a.weighted = make([]float32, length), make([]float32, length), make([]float32, length)
	a.pitch = newPredictor(a.n, float64(a.rate))
}

// SetPitch turns the pitch predictor on or off, from the next block on. As in a real codec, the pulses
// then code only what the predictor leaves. In a new Analyzer it is off.
func (a *Analyzer) SetPitch(on bool) { a.usePitch = on }

// Analyze takes more speech, and returns the blocks that it completes. They do not
// depend on how the speech is divided among the calls. All channels are mixed.
//
// Floats are taken as they are, and must be within ±65536. Integers are divided by their full scale; in an
// [audio.IntBuffer], a SourceBitDepth of 0 means 16, and 8 bits are unsigned, as
// go-audio/wav gives them. In an [audio.PCMBuffer], a SourceBitDepth up to 8 counts bytes.
func (a *Analyzer) Analyze(buffer audio.Buffer) ([]Block, error) {
	samples, err := buffers.Mono(buffer, a.rate)
	if err != nil {
		return nil, err
	}
	a.pending = append(a.pending, samples...)
	return a.blocks(math.MaxInt64)
}

// Flush returns the last blocks, and makes the Analyzer ready for a new stream.
func (a *Analyzer) Flush() ([]Block, error) {
	if a.searcher == nil {
		return nil, errZeroAnalyzer
	}
	defer a.reset()
	end := a.start + int64(len(a.pending)-a.margin)
	a.pending = append(a.pending, make([]float32, a.method.Len())...)
	return a.blocks(end)
}

// blocks analyzes each block whose whole window has arrived, and that starts before the sample numbered end.
func (a *Analyzer) blocks(end int64) (blocks []Block, err error) {
	n := a.n
	for ; len(a.pending) >= a.method.Len() && a.start < end; a.start, a.pending = a.start+int64(n), a.pending[n:] {
		b := Block{Start: a.start, LPC: make([]float32, a.order+1), Pulses: make([]int, n), Index: new(big.Int)}
		if err := a.analyze(&b, int(min(int64(n), end-a.start))); err != nil {
			return blocks, fmt.Errorf("the block at sample %d: %w", a.start, err)
		}
		blocks = append(blocks, b)
	}
	return blocks, nil
}

// analyze fills in b. Its first length samples are speech, and the rest is padding.
func (a *Analyzer) analyze(b *Block, length int) error {
	n, order := a.n, a.order
	speech, wide := a.pending[a.margin:][:n], make([]float32, order+1)
	a.method.Estimate(b.LPC, a.pending, a.scratch)
	lpc.Widen(wide, b.LPC, errorWidening)

	impulse := make([]float32, order+n)
	impulse[order] = 1
	lpc.Synthesize(impulse, wide)
	a.synthesize(b, speech, wide) // with no excitation yet, the weighted error is the target
	if a.usePitch {
		b.Lag, b.PitchGain = a.pitch.search(a.weighted[order:], impulse[order:])
		a.synthesize(b, speech, wide)
	}
	fit, err := a.search(b.Pulses, a.weighted[order:], impulse[order:])
	if err != nil {
		return err
	}
	b.Gain = fit.Gain
	a.synthesize(b, speech, wide)
	a.pitch.remember(a.input)

	b.Speech, b.Synthesis = slices.Clone(speech[:length]), slices.Clone(a.synthesis[order:][:length])
	if energy, noise := kernel.Dot(b.Speech, speech), a.errors[order:][:length]; energy > 0 {
		b.SNR = 10 * math.Log10(float64(energy)/(float64(kernel.Dot(noise, noise))+1e-12*float64(energy)))
	}
	for _, signal := range [][]float32{a.synthesis, a.errors, a.weighted} {
		copy(signal, signal[n:])
	}
	vector := make([]int, a.searcher.n)
	b.Grid = grid.Gather(vector, b.Pulses)
	return a.rank(b.Index, vector)
}

// synthesize computes four signals for the excitation in b: a.input, a.synthesis, a.errors and a.weighted.
func (a *Analyzer) synthesize(b *Block, speech, wide []float32) {
	order := a.order
	for i, value := range b.Pulses {
		a.input[i] = float32(b.Gain*float64(value) + b.PitchGain*float64(a.pitch.repeated[i]))
	}
	copy(a.synthesis[order:], a.input)
	lpc.Synthesize(a.synthesis, b.LPC)
	kernel.AddScaled(a.errors[order:], speech, a.synthesis[order:], -1)
	reversed := slices.Clone(b.LPC)
	slices.Reverse(reversed)
	kernel.Correlate(a.weighted[order:], reversed, a.errors)
	lpc.Synthesize(a.weighted, wide)
}
