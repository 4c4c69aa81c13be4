package mpexc

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A Searcher finds the vector of a pulse codebook that best matches a target. One
// Searcher serves every codebook of its number of slots.
type Searcher struct {
	pursuit
	beam int

	grids int
	whole *problem // the problem on all samples of a block; nil if there is only one grid

	book    *pulsepos.Codebook // the last one searched
	shape                      // of book
	format  *standard.Format   // the last one searched
	layouts []*layout          // of each of its codebooks

	onTracks   *trackSearch // made when it is first needed
	amplitudes []int32      // the amplitudes of the pulses under way
	best       []pulse
	fit        Fit // of best
}

// A shape is what the searches need to know of a codebook.
type shape struct {
	profile pulsepos.Profile
	listed  [][]int32 // the amplitudes of each of its histograms, highest first
	tracks  []pulsepos.Track
	layout  *layout // of those tracks
}

// NewSearcher returns a Searcher for codebooks whose length is slots.
//
// The beam is how many partial vectors Search keeps at each step. A beam of 1 is the quickest,
// and 4 is as good as the standards' own encoders. Little is gained above 8, or above 32 on tracks.
func NewSearcher(slots, beam int) (*Searcher, error) {
	if slots < 1 || slots > MaxSlots {
		return nil, fmt.Errorf("%w: %d slots, want 1 to %d", ErrShape, slots, MaxSlots)
	}
	if err := checkBeam(beam); err != nil {
		return nil, err
	}
	room := min(slots, 32)
	return &Searcher{pursuit: newPursuit(slots, beam), beam: beam, grids: 1, amplitudes: make([]int32, 0, room), best: make([]pulse, 0, room)}, nil
}

func checkBeam(beam int) error {
	if beam < 1 || beam > MaxBeam {
		return fmt.Errorf("%w: a beam of %d, want 1 to %d", ErrShape, beam, MaxBeam)
	}
	return nil
}

// Search fills dst with the best vector of book that it finds for target, and
// returns its gain and error. The impulse response may have any length. A silent
// target or response gives a valid vector and the gain 0.
//
// It places the pulses by a beam search, then moves them one by one while that
// helps. Searching the same codebook again does not allocate, except for a
// codebook of [pulsepos.NewPulses] with amplitudes above 1, whose search starts
// from [Searcher.Classic].
func (s *Searcher) Search(dst []int, book *pulsepos.Codebook, target, impulse []float32) (Fit, error) {
	if err := s.start(dst, book); err != nil {
		return Fit{}, err
	}
	return s.onEachGrid(dst, target, impulse, s.searchBook)
}

// searchBook offers the best vectors that it finds in s.book.
func (s *Searcher) searchBook() {
	switch {
	case s.tracks != nil:
		s.searchTracks(s.layout)
	case s.listed != nil:
		for _, amplitudes := range s.listed {
			s.pursue(amplitudes, 0)
		}
	case s.profile.Stacked:
		s.pursue(s.units(s.profile.MaxAmplitude), 0)
	case s.profile.MaxAmplitude == 1:
		s.pursue(s.units(s.profile.MaxPulses), 0)
	default:
		s.classic()
		s.amplitudes = s.amplitudes[:0]
		for _, u := range s.best {
			s.amplitudes = append(s.amplitudes, u.amplitude())
		}
		slices.Sort(s.amplitudes)
		slices.Reverse(s.amplitudes)
		s.pursue(s.amplitudes, int32(s.profile.MaxAmplitude))
	}
}

// SearchFormat is [Searcher.Search] for the vectors that a standard's format can send,
// whichever tracks they need. The format's Rank then gives the codec's parameters.
func (s *Searcher) SearchFormat(dst []int, format *standard.Format, target, impulse []float32) (Fit, error) {
	if format == nil || format.Len() != s.n || len(dst) != s.n*s.grids || s.n == 0 {
		return Fit{}, fmt.Errorf("%w: the format must have the Searcher's %d slots, and dst %d values", ErrShape, s.n, s.n*s.grids)
	}
	if format != s.format {
		s.format, s.layouts = format, nil
		for _, book := range format.Codebooks() {
			s.layouts = append(s.layouts, newLayout(s.n, book.Tracks()))
		}
	}
	return s.onEachGrid(dst, target, impulse, func() {
		for _, l := range s.layouts {
			s.searchTracks(l)
		}
	})
}

// start checks the arguments of a search, and makes book the current codebook.
func (s *Searcher) start(dst []int, book *pulsepos.Codebook) error {
	if book == nil || book.Len() != s.n || len(dst) != s.n*s.grids || s.n == 0 {
		return fmt.Errorf("%w: the codebook must have the Searcher's %d slots, and dst %d values", ErrShape, s.n, s.n*s.grids)
	}
	if book != s.book {
		shape, err := shapeOf(book)
		if err != nil {
			return err
		}
		s.book, s.shape, s.stack = book, shape, shape.profile.Stacked
	}
	return nil
}

func shapeOf(book *pulsepos.Codebook) (shape, error) {
	s, units := shape{profile: book.Profile(), tracks: book.Tracks()}, int64(0)
	if s.profile.Stacked {
		units = int64(s.profile.MaxAmplitude)
	}
	for _, t := range s.tracks {
		units += int64(t.Pulses)
	}
	if units > MaxStacked {
		return s, fmt.Errorf("%w: %d stacked pulses, and the limit is %d", ErrShape, units, MaxStacked)
	}
	if s.tracks != nil {
		s.layout = newLayout(book.Len(), s.tracks)
	}
	if s.profile.Histograms != nil {
		s.listed = listAmplitudes(s.profile.Histograms)
	}
	return s, nil
}

// searchTracks offers the best vector that it finds on the tracks.
func (s *Searcher) searchTracks(l *layout) {
	if s.onTracks == nil {
		s.onTracks = newTrackSearch(&s.problem, s.beam)
	}
	s.offer(s.onTracks.run(l))
}

func listAmplitudes(histograms []pulsepos.Histogram) [][]int32 {
	list := make([][]int32, len(histograms))
	for i, h := range histograms {
		for _, amplitude := range slices.Backward(slices.Sorted(maps.Keys(h))) {
			list[i] = append(list[i], slices.Repeat([]int32{int32(amplitude)}, h[amplitude])...)
		}
	}
	return list
}

func (s *Searcher) units(count int) []int32 {
	s.amplitudes = s.amplitudes[:0]
	for range count {
		s.amplitudes = append(s.amplitudes, 1)
	}
	return s.amplitudes
}

// offer keeps pulses if they are the best so far.
func (s *Searcher) offer(pulses []pulse) {
	fit := s.problem.fit(pulses)
	if fit.Error < s.fit.Error || math.IsInf(s.fit.Error, 1) {
		s.best, s.fit = append(s.best[:0], pulses...), fit
	}
}

// pursue offers the best vectors that it finds with one pulse for each of amplitudes. If top is not 0,
// polishing may change each amplitude to any from 1 to top.
func (s *Searcher) pursue(amplitudes []int32, top int32) {
	var power float64
	for _, amplitude := range amplitudes {
		power += float64(amplitude) * float64(amplitude)
	}
	if s.stack {
		power *= max(1, power/float64(s.n)) // more pulses than slots must pile up
	}
	// The pursuit needs a gain. It first places a single path at a guessed gain, and then the whole
	// beam at the gain that suits that path.
	gain := s.polish(s.place(amplitudes, s.guessGain(power), 1), top)
	if s.beam > 1 {
		s.polish(s.place(amplitudes, gain, s.beam), top)
	}
}

// polish refines the first quarter of paths, each at its own best gain, and offers them. It
// returns the gain that it last used for paths[0].
func (s *Searcher) polish(paths []path, top int32) (gain float32) {
	// Later sweeps, and the paths behind the first quarter, seldom win.
	const sweeps = 2
	placed := s.gain
	for i := (len(paths) - 1) / 4; i >= 0; i-- {
		t := &paths[i]
		gain = placed
		for range sweeps {
			best := s.bestGain(t, gain)
			s.changeGain(t, gain, best)
			gain = best
			if !s.sweep(t, top) {
				break
			}
		}
		s.offer(t.pulses)
	}
	return gain
}

// bestGain returns the gain with the least error for t, given the gain that t.rest was computed for.
func (s *Searcher) bestGain(t *path, gain float32) float32 {
	var corr, explained float32 // vᵀd and g·vᵀΦv
	for _, u := range t.pulses {
		corr += float32(u.value) * s.corr[u.slot]
		explained += float32(u.value) * (s.corr[u.slot] - t.rest[u.slot])
	}
	if ratio := corr / explained; ratio > 1e-3 && ratio < 1e3 {
		return gain * ratio
	}
	return gain
}
