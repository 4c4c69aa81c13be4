package mpexc

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/go-audio/audio"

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
	// Each listed histogram is searched by itself, and they share so many paths.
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
	// Pulses, times Gain, is the filter's input.
	Pulses []int
	Gain   float64
	// With [Analyzer.SetPitch], the filter's input also has PitchGain times its own last Lag samples
	// before the block, repeated as often as the block needs. Without it both are 0.
	Lag       int
	PitchGain float64
	// Index is the index of Pulses in the codebook. For a standard's format it is the
	// parameters side by side, the first most significant.
	Index *big.Int
	// Speech is the input as mono, and Synthesis the filter's output. They are shorter
	// than Pulses in a last block that the input does not fill.
	Speech, Synthesis []float32
	// SNR compares the two, in dB. It is 0 for silence.
	SNR float64
}

// An Analyzer does multipulse analysis of a stream of speech: for each block, linear
// prediction, then a pitch predictor if that is asked for, and then [Searcher.Search] with a wide
// beam on the weighted error. It leaves the filter and the gains unquantized.
//
// It is made to compare codebooks: those with the same vectors give the same blocks, but for the index.
type Analyzer struct {
	book     *pulsepos.Codebook // or else
	format   *standard.Format
	search   func(dst []int, target, impulse []float32) (Fit, error)
	searcher *Searcher
	method   *lpc.Method
	pitch    *predictor
	usePitch bool
	rate     int
	order    int
	margin   int // of the window, on each side of a block

	start   int64
	pending []float32 // from one margin before the next block
	scratch []float32
	input   []float32 // of the filter, in the block under way
	// Each holds a block after order samples of its past.
	synthesis, errors, weighted []float32
}

// NewAnalyzer returns an Analyzer of speech at a sample rate from 4 to 48 kHz, in
// blocks of book's length. The order of the filter is 10 at 8 kHz, and one more for
// each kHz, up to 32.
func NewAnalyzer(book *pulsepos.Codebook, sampleRate int) (*Analyzer, error) {
	if book == nil {
		return nil, fmt.Errorf("%w: the codebook is nil", ErrShape)
	}
	a, searched := &Analyzer{book: book}, plainest(book)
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
	a := &Analyzer{format: format}
	a.search = func(dst []int, target, impulse []float32) (Fit, error) {
		return a.searcher.SearchFormat(dst, format, target, impulse)
	}
	return a.prepare(format.Len(), analysisBeam, sampleRate)
}

func (a *Analyzer) prepare(n, beam, sampleRate int) (_ *Analyzer, err error) {
	if sampleRate < 4000 || sampleRate > 48000 {
		return nil, fmt.Errorf("%w: want a sample rate of 4000 to 48000 Hz, not %d", ErrShape, sampleRate)
	}
	if a.searcher, err = NewSearcher(n, beam); err != nil {
		return nil, err
	}
	rate := float64(sampleRate)
	a.rate, a.order = sampleRate, min(2+sampleRate/1000, lpc.MaxOrder)
	a.margin = max(int(windowReach*rate)-n/2, int(windowMargin*rate))
	a.method = lpc.NewMethod(lpc.Shape{
		Order: a.order, Rise: a.margin + n/2, Fall: a.margin + n - n/2, Smoothing: analysisSmoothing / rate, Floor: 1e-7,
	})
	a.scratch, a.input = make([]float32, a.method.Len()+a.order), make([]float32, n)
	a.reset()
	return a, nil
}

func (a *Analyzer) reset() {
	length := a.order + a.searcher.n
	a.start, a.pending = 0, make([]float32, a.margin)
	a.synthesis, a.errors, a.weighted = make([]float32, length), make([]float32, length), make([]float32, length)
	a.pitch = newPredictor(a.searcher.n, float64(a.rate))
}

// SetPitch puts a long-term predictor ahead of the pulses, as a real codec has, or takes it away. It
// holds from the next block on. A new Analyzer has none.
func (a *Analyzer) SetPitch(on bool) { a.usePitch = on }

// Analyze takes more speech, and returns the blocks that it completes. They do not
// depend on how the speech is divided among the calls. All channels are mixed.
//
// Floats are taken as they are. Integers are divided by their full scale; in an
// [audio.IntBuffer], a SourceBitDepth of 0 means 16, and 8 bits are unsigned, as
// go-audio/wav gives them. In an [audio.PCMBuffer], a SourceBitDepth up to 8 counts bytes.
func (a *Analyzer) Analyze(buffer audio.Buffer) ([]Block, error) {
	samples, err := mono(buffer, a.rate)
	if err != nil {
		return nil, err
	}
	a.pending = append(a.pending, samples...)
	return a.blocks(math.MaxInt64)
}

// Flush returns the last blocks, and makes a ready for a new stream.
func (a *Analyzer) Flush() ([]Block, error) {
	if a.searcher == nil {
		return nil, fmt.Errorf("%w: the Analyzer is not from NewAnalyzer", ErrShape)
	}
	defer a.reset()
	end := a.start + int64(len(a.pending)-a.margin)
	a.pending = append(a.pending, make([]float32, a.method.Len())...)
	return a.blocks(end)
}

// blocks analyzes while a window is pending, and the input, of end samples, lasts.
func (a *Analyzer) blocks(end int64) (blocks []Block, err error) {
	n := a.searcher.n
	for ; len(a.pending) >= a.method.Len() && a.start < end; a.start, a.pending = a.start+int64(n), a.pending[n:] {
		b := Block{Start: a.start, LPC: make([]float32, a.order+1), Pulses: make([]int, n), Index: new(big.Int)}
		if err := a.analyze(&b, int(min(int64(n), end-a.start))); err != nil {
			return blocks, fmt.Errorf("the block at sample %d: %w", a.start, err)
		}
		blocks = append(blocks, b)
	}
	return blocks, nil
}

// analyze fills in b, of which so many samples are input.
func (a *Analyzer) analyze(b *Block, length int) error {
	n, order := a.searcher.n, a.order
	speech, wide := a.pending[a.margin:][:n], make([]float32, order+1)
	a.method.Estimate(b.LPC, a.pending, a.scratch)
	lpc.Widen(wide, b.LPC, errorWidening)

	impulse := make([]float32, order+n)
	impulse[order] = 1
	lpc.Synthesize(impulse, wide)
	a.synthesize(b, speech, wide) // without any input, which leaves the target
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
	return a.rank(b)
}

func (a *Analyzer) rank(b *Block) error {
	if a.book != nil {
		return a.book.RankBig(b.Index, b.Pulses)
	}
	widths := a.format.Widths()
	parameters := make([]int, len(widths))
	err := a.format.Rank(parameters, b.Pulses)
	for i, parameter := range parameters {
		b.Index.Lsh(b.Index, uint(widths[i])).Add(b.Index, big.NewInt(int64(parameter)))
	}
	return err
}

// synthesize sets the block of the filter's input, the synthesis, its error, and that error weighted.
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
