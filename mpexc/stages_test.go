package mpexc

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A later stage of a search often makes up for a fault in an earlier one. So these tests hold each stage alone.

// plainBeam is a beam search that filters every candidate. It returns the vectors that are left, best first.
// A slot offers its better sign or, if it has a pulse and stack is set, the sign of that pulse.
func plainBeam(n, beam int, stack bool, amplitudes []int32, errorOf func([]int) float64) [][]int {
	byError := func(a, b []int) int { return cmp.Compare(errorOf(a), errorOf(b)) }
	paths := [][]int{make([]int, n)}
	for _, amplitude := range amplitudes {
		var children [][]int
		for _, path := range paths {
			for slot, value := range path {
				plus, minus := slices.Clone(path), slices.Clone(path)
				plus[slot] += int(amplitude)
				minus[slot] -= int(amplitude)
				switch {
				case value == 0:
					children = append(children, slices.MinFunc([][]int{plus, minus}, byError))
				case stack && value > 0:
					children = append(children, plus)
				case stack:
					children = append(children, minus)
				}
			}
		}
		slices.SortFunc(children, byError)
		children = slices.CompactFunc(children, slices.Equal)
		paths = children[:min(beam, len(children))]
	}
	return paths
}

func TestThePursuitIsAPlainBeamSearch(t *testing.T) {
	const n, gain = 8, 500
	rng := rand.New(rand.NewSource(1))
	for round := range 60 {
		target, impulse := randomCase(rng, n)
		beam, stack, amplitudes := 1+round%3, round%2 == 0, []int32{3, 2, 1, 1}
		if stack {
			amplitudes = slices.Repeat([]int32{1}, 12)
		}
		p := newPursuit(n, beam)
		p.stack = stack
		if err := p.set(target, impulse); err != nil {
			t.Fatal(err)
		}
		errorOf := func(vector []int) float64 { return distance(target, filtered(vector, impulse), gain) }
		paths, vector := p.place(amplitudes, gain, beam), make([]int, n)
		for i, want := range plainBeam(n, beam, stack, amplitudes, errorOf) {
			spread(vector, paths[i].pulses)
			claimed := float64(p.energy - 2*gain*paths[i].saved)
			if !slices.Equal(vector, want) || math.Abs(claimed-errorOf(want)) > 1e-4*float64(p.energy) {
				t.Fatalf("round %d: path %d is %v with the error %g, want %v with %g", round, i, vector, claimed, want, errorOf(want))
			}
		}
	}
}

func TestTheSolverPlacesThePulseThatHelpsMost(t *testing.T) {
	// The last slot is cut short, so it has the lower correlation but the better match.
	p := newProblem(2)
	if err := p.set([]float32{0, 1}, []float32{1, 2}); err != nil {
		t.Fatal(err)
	}
	s := newSolver(&p, nil)
	s.place()
	if s.slots[0] != 1 || math.Abs(s.amplitudes[0]-1) > 1e-3 {
		t.Errorf("the first pulse is %v in slot %v, want 1 in slot 1", s.amplitudes, s.slots)
	}
}

func TestTheSolverGivesNothingToASlotThatRoundingHasSpoiled(t *testing.T) {
	p := newProblem(2)
	copy(p.row(0), []float32{1, 1.01})
	copy(p.row(1), []float32{1.01, 1})
	copy(p.diagonal, []float32{1, 1})
	copy(p.corr, []float32{3, 2})
	s := newSolver(&p, nil)
	s.place()
	s.place()
	if math.Abs(s.amplitudes[0]-3) > 1e-3 || math.Abs(s.amplitudes[1]) > 1e-3 {
		t.Errorf("the amplitudes are %v, want 3 and 0", s.amplitudes)
	}
}

func TestTheSolverQuantizes(t *testing.T) {
	s := solver{slots: []int{0, 1, 2}, amplitudes: []float64{1.6, -3.7, 2.7}}
	steps := s.steps(10)
	for want, got := range map[string]string{
		"[{0 1} {1 -9} {2 5}]": fmt.Sprint(s.withAmplitudes([]int32{9, 5, 1})),
		"[{0 1} {1 -4} {2 3}]": fmt.Sprint(s.withSum(8)),
		"5.00 to 15.00":        fmt.Sprintf("%.2f to %.2f", 3.7/steps[0], 3.7/steps[len(steps)-1]),
	} {
		if got != want {
			t.Errorf("%v gives %s, want %s", s.amplitudes, got, want)
		}
	}
}

func TestPlainestKeepsTheVectors(t *testing.T) {
	histograms := []pulsepos.Histogram{{1: 1}, {2: 1}, {1: 2}, {1: 1, 2: 1}, {2: 2}, {3: 1}}
	for n := 2; n <= 4; n++ {
		books := []*pulsepos.Codebook{book(pulsepos.NewPulses(n, 1, 1)), book(pulsepos.NewPulses(n, 1, 2)), book(pulsepos.NewStacked(n, 2))}
		for subset := 1; subset < 1<<len(histograms); subset++ {
			var chosen []pulsepos.Histogram
			for i, h := range histograms {
				if subset>>i&1 != 0 {
					chosen = append(chosen, h)
				}
			}
			books = append(books, book(pulsepos.NewCodebook(n, chosen...)))
		}
		for _, b := range books {
			vectors, _ := plainest(b).Vectors(new(big.Int))
			for vector := range vectors {
				if _, err := b.Rank(vector); err != nil {
					t.Fatalf("%+v on %d slots is searched with %v: %v", b.Profile(), n, vector, err)
				}
			}
		}
	}
	for _, b := range []*pulsepos.Codebook{book(pulsepos.NewStacked(2, MaxStacked)), book(pulsepos.NewPulses(MaxSlots, MaxSlots, 1))} {
		if plainest(b).Tracks() == nil {
			t.Errorf("%+v is not searched on tracks", b.Profile())
		}
	}
}

// The window reaches 15 ms past a block's middle, and at least 5 ms past its end.
func TestABlockComesAsSoonAsItsWindowIsFull(t *testing.T) {
	for n, needed := range map[int]int{40: 20 + 120, 400: 400 + 40} {
		a, _ := NewAnalyzer(book(pulsepos.NewStacked(n, 1)), 8000)
		speech := make([]float32, needed-1)
		speech[7] = 0.25
		early, _ := a.Analyze(&audio.Float32Buffer{Format: mono8k, Data: speech})
		due, _ := a.Analyze(&audio.Float32Buffer{Format: mono8k, Data: []float32{0}})
		if len(early) != 0 || len(due) != 1 {
			t.Fatalf("blocks of %d: %d come before sample %d and %d with it, want 0 and 1", n, len(early), needed, len(due))
		}
		if !(math.Abs(due[0].SNR-120) < 1) {
			t.Errorf("a perfect match has the SNR %g, want the ceiling of 120 dB", due[0].SNR)
		}
	}
}

func TestListedHistogramsShareTheBeam(t *testing.T) {
	for count, want := range map[int]int{2: analysisBeam, 16: listedPaths / 16, listedPaths + 1: 1} {
		var histograms []pulsepos.Histogram
		for i := range count {
			histograms = append(histograms, pulsepos.Histogram{2 + i: 1})
		}
		if a, _ := NewAnalyzer(book(pulsepos.NewCodebook(4, histograms...)), 8000); a.searcher.beam != want {
			t.Errorf("%d histograms get a beam of %d, want %d", count, a.searcher.beam, want)
		}
	}
}

// The pulses are placed with the wrong sizes and at the wrong gain.
func TestASweepMendsSizesAndTheGainFollows(t *testing.T) {
	want, impulse, s := []int{0, -4, 0, 0, 0, 0, 2, 0}, []float32{2, 1}, searcher(t, 8, 1)
	var target []float32
	for _, y := range filtered(want, impulse) {
		target = append(target, float32(30*y))
	}
	if err := s.set(target, impulse); err != nil {
		t.Fatal(err)
	}
	path, got := &s.place([]int32{3, 1}, 25, 1)[0], make([]int, len(want))
	s.changeGain(path, 25, 30)
	changed := s.sweep(path, 9)
	spread(got, path.pulses)
	if !changed || !slices.Equal(got, want) {
		t.Fatalf("a sweep leaves %v and reports %v, want %v and true", got, changed, want)
	}
	s.changeGain(path, 30, 45)
	if gain := s.bestGain(path, 45); math.Abs(float64(gain)-30) > 1e-3 {
		t.Errorf("the best gain is %g, want 30", gain)
	}
}

// Some responses are very faint or very loud, so that the scaling of the signals counts too.
func TestNoPulseOnATrackHasABetterPlace(t *testing.T) {
	const n, tracks = 12, 2
	rng, b, s := rand.New(rand.NewSource(1)), book(pulsepos.NewInterleaved(n, 4, 5)), searcher(t, n, 1)
	for round := range 100 {
		target, impulse := randomCase(rng, n)
		for i := range impulse {
			impulse[i] *= []float32{1e-12, 1, 1e8}[round%3]
		}
		vector := make([]int, n)
		fit, err := s.Search(vector, b, target, impulse)
		if err != nil {
			t.Fatal(err)
		}
		for move := range n * n * 2 {
			from, to, moved := move/2/n, move/2%n, slices.Clone(vector)
			moved[from] -= cmp.Compare(moved[from], 0)
			moved[to] += 1 - move%2*2
			if _, err := b.Rank(moved); err != nil || from%tracks != to%tracks {
				continue
			}
			y := filtered(moved, impulse)
			if got := distance(target, y, bestGain(target, y)); got < fit.Error*(1-1e-3) {
				t.Fatalf("round %d: %v has the error %g, and %v only %g", round, vector, fit.Error, moved, got)
			}
		}
	}
}

func TestSearchImprovesOnTheClassicStart(t *testing.T) {
	const n, cases = 40, 100
	rng, b, s := rand.New(rand.NewSource(1)), book(pulsepos.NewPulses(n, 8, 3)), searcher(t, n, 4)
	vector, mean := make([]int, n), 0.0
	for range cases {
		target, impulse := randomCase(rng, n)
		classic, _ := s.Classic(vector, b, target, impulse)
		searched, _ := s.Search(vector, b, target, impulse)
		mean += 10 * math.Log10(classic.Error/searched.Error) / cases
	}
	if !(mean > 0.056) {
		t.Errorf("Search gains %.4f dB on Classic, want 0.056", mean)
	}
}

func TestTiesGoToTheFirstChoice(t *testing.T) {
	a, _ := NewAnalyzer(book(pulsepos.NewStacked(20, 1)), 8000)
	a.SetPitch(true)
	if err := a.SetGrids(2); err != nil {
		t.Fatal(err)
	}
	if b := analyzeSamples(t, a, make([]float32, 40))[0]; b.Grid != 0 || b.Lag != 20 {
		t.Errorf("silence gets the grid %d and the lag %d, want 0 and 20", b.Grid, b.Lag)
	}
	s, _ := NewMLQSearcher(60, 1, []float32{1})
	target := append(make([]float32, 59), 1) // the train of this pulse lies past the block
	if got, err := s.Search(make([]int, 1), make([]int, 1), target, []float32{1}, 30); err != nil || got.Train {
		t.Errorf("a pulse in the last sample gives %+v, %v; want no train", got, err)
	}
}
