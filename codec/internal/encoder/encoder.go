// Package encoder chooses the fields of each frame by analysis by
// synthesis, with the decoder's own synth.Synthesizer.
//
// For a frame it quantizes the spectrum. It fits a weighting filter. For each
// subframe it then ranks the pitch lags, searches pulses for the best few, and quantizes
// both gains together. With more effort, several spectra and several first
// subframes stay open as paths until the frame's end.
package encoder

import (
	"math"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/kernel"
	adaptive "github.com/pulsecode/pulsecode/internal/pitch"
	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// Codebooks holds the format's tables as the encoder searches them. It is immutable.
type Codebooks struct {
	tables *synth.Tables
	lsf    *LSFCodebook
	gains  map[int]*GainCodebook
}

// NewCodebooks arranges tables.
func NewCodebooks(tables *synth.Tables) *Codebooks {
	c := &Codebooks{tables, NewLSFCodebook(tables), map[int]*GainCodebook{}}
	for rate, entries := range tables.Gains {
		c.gains[rate] = NewGainCodebook(entries)
	}
	return c
}

// An Encoder holds the state of one stream.
type Encoder struct {
	codebooks *Codebooks
	effort    Effort
	input     Input
	weighting weighting
	paths     []path // the best first; between frames, only that one
	parents   []path

	lsf      LSFSearch
	pitch    pitchSearch
	pulses   *mpexc.Searcher
	searched [subframe]float32 // the response that the pulses are searched with
	target   target
	options  []option
	ranking  []*option // the best options so far, best first, and a spare one
}

// An option is a coded subframe that would extend a path.
type option struct {
	parent int
	sub    bitstream.Subframe
	gains  GainProblem
	error  float32
	cost   float32 // of the path with it
}

// New returns an Encoder at the start of a stream.
func New(codebooks *Codebooks, effort Effort) *Encoder {
	width := max(effort.spectra, effort.paths)
	e := &Encoder{
		codebooks: codebooks, effort: effort,
		paths: make([]path, width), parents: make([]path, width), options: make([]option, effort.paths+1),
	}
	e.pulses, _ = mpexc.NewSearcher(subframe, pulseBeam) // a valid shape
	e.target.response = kernel.NewResponse(subframe)
	for i := range e.options {
		e.ranking = append(e.ranking, &e.options[i])
	}
	e.Reset()
	return e
}

// Reset returns e to the start of a stream.
func (e *Encoder) Reset() {
	e.input.Reset()
	e.weighting = weighting{}
	e.paths[0] = path{}
	e.paths[0].decoder.Reset(e.codebooks.tables)
}

// Encode codes the frame that ends bitstream.Delay samples before the end of pcm.
// The result is valid until the next call.
func (e *Encoder) Encode(pcm *[frame]int16, layout *bitstream.Layout) (*bitstream.Frame, error) {
	e.input.Push(pcm, brightness[layout.Rate()])
	e.startPaths(layout.Rate())
	gains := e.codebooks.gains[layout.Rate()]
	for i, keep := range [2]int{e.effort.paths, 1} {
		e.weighting.update(&e.input, i, e.effort)
		if err := e.extendPaths(i, keep, layout.Codebooks()[i], gains); err != nil {
			return nil, err
		}
	}
	return &e.paths[0].frame, nil
}

// Pause takes a frame that is not coded. The descriptor is the last that the decoder got.
func (e *Encoder) Pause(pcm *[frame]int16, layout *bitstream.Layout, descriptor *bitstream.Descriptor) {
	e.input.Push(pcm, brightness[layout.Rate()])
	e.weighting = weighting{}
	e.paths[0] = path{decoder: e.paths[0].decoder}
	e.paths[0].decoder.Rest(descriptor)
}

// GainProblems returns those of the last frame, to train gain codebooks on.
func (e *Encoder) GainProblems() [2]GainProblem { return e.paths[0].gains }

// startPaths makes a path for each of the best quantized spectra.
func (e *Encoder) startPaths(rate int) {
	lsf := e.input.Spectrum()
	choices := e.lsf.Search(e.codebooks.lsf, &lsf, e.paths[0].decoder.PredictLSF(), e.effort.lsfBeam, e.effort.spectra)
	e.paths = e.paths[:len(choices)]
	for i := len(choices) - 1; i >= 0; i-- {
		p := &e.paths[i]
		if i > 0 {
			*p = e.paths[0]
		}
		p.cost, p.frame.Rate, p.frame.LSF = 0, rate, choices[i].Indices
		p.filters = p.decoder.Filters(p.frame.LSF)
	}
}

// extendPaths codes subframe i on each path, and keeps the best outcomes.
func (e *Encoder) extendPaths(i, keep int, book *pulsepos.Codebook, gains *GainCodebook) error {
	kept := 0
	for parent := range e.paths {
		p := &e.paths[parent]
		p.setTarget(&e.target, &e.input, &e.weighting, i)
		for rank, pitch := range e.pitch.search(&p.excitation, &e.target, e.effort) {
			o := e.ranking[kept]
			if err := e.searchPulses(o, p, pitch, book, rank == 0 || e.effort.ownResponses); err != nil {
				return err
			}
			o.sub.GainIndex, o.error = gains.Search(&o.gains)
			// Loudness grows more slowly than energy, so the subframes' errors add up as roots.
			o.parent, o.cost = parent, p.cost+float32(math.Sqrt(float64(o.error*e.weighting.scale)))
			kept = min(promote(e.ranking, kept, func(a, b *option) bool { return a.cost < b.cost }), keep)
		}
	}
	e.parents, e.paths = e.paths, e.parents[:kept]
	pulses := book.Profile().MaxAmplitude
	for j, o := range e.ranking[:kept] {
		// The gains are chosen again, for a little more level than the least error has.
		o.gains.boost(levelBoost * min(o.error/(o.gains.XX+1), 1))
		o.sub.GainIndex, _ = gains.Search(&o.gains)
		p := &e.paths[j]
		*p = e.parents[o.parent]
		if step, needed := p.runUp(&e.input, i, pulses, gains); needed && int32(gains.entries[o.sub.GainIndex].Step) < step {
			p.setTarget(&e.target, &e.input, &e.weighting, i)
			p.raiseQuietly(&o.sub, &e.target, pulses, step, gains)
		}
		p.frame.Subframes[i], p.gains[i], p.cost = o.sub, o.gains, o.cost
		p.commit(&e.input, &e.weighting, i, gains.entries[o.sub.GainIndex])
	}
	return nil
}

// promote moves ranking[n] to its place among the n before it, and returns n+1.
func promote[T pitch | option](ranking []*T, n int, better func(a, b *T) bool) int {
	for i := n; i > 0 && better(ranking[i], ranking[i-1]); i-- {
		ranking[i], ranking[i-1] = ranking[i-1], ranking[i]
	}
	return n + 1
}

// searchPulses sets the lag, the pulses and the gain problem of o. Without ownResponse, it searches with the last call's response.
func (e *Encoder) searchPulses(o *option, p *path, pitch *pitch, book *pulsepos.Codebook, ownResponse bool) error {
	x, y := e.target.signal[:], pitch.filtered[:]
	var rest, z [subframe]float32
	limit, strict := p.pitchLimit(pitch.lag)
	energy := pitch.energy + e.target.risk
	pitchGain := min(max(pitch.corr/(energy+1e-3), 0), limit)
	kernel.AddScaled(rest[:], x, y, -pitchGain)

	// The decoder repeats the pulses after the lag (pitch sharpening). For the search, that is the
	// same as repeating the impulse response.
	var delayed [2 * subframe]float32
	h := delayed[subframe:]
	copy(h, e.target.response.Taps())
	adaptive.Echo(h, synth.RoundedLag(pitch.lag), synth.Sharpening/float32(1<<14))
	if ownResponse {
		copy(e.searched[:], h)
	}
	o.sub.LagIndex = pitch.lag
	if _, err := e.pulses.Search(o.sub.Pulses[:], book, rest[:], e.searched[:]); err != nil {
		return err
	}
	pulseGain := exp2(p.decoder.PredictLevel())
	var room [subframe]uint8
	for _, slot := range taken(&room, &o.sub.Pulses) {
		kernel.AddScaled(z[:], z[:], delayed[subframe-slot:], float32(o.sub.Pulses[slot])*pulseGain)
	}
	o.gains = GainProblem{
		XX: kernel.Dot(x, x), XY: pitch.corr, XZ: kernel.Dot(x, z[:]),
		YY: energy, YZ: kernel.Dot(y, z[:]), ZZ: kernel.Dot(z[:], z[:]),
	}
	if strict && pitchGain == limit {
		o.gains.pull(limit)
	}
	return nil
}

// taken lists the slots that have pulses. It writes every slot and keeps only those, because a branch would
// be mispredicted at each.
func taken(room *[subframe]uint8, pulses *[subframe]int) []uint8 {
	count := 0
	for slot, value := range pulses {
		room[count] = uint8(slot)
		if value != 0 {
			count++
		}
	}
	return room[:count]
}
