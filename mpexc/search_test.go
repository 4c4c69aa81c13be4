package mpexc

import (
	"errors"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

func book(b *pulsepos.Codebook, err error) *pulsepos.Codebook {
	if err != nil {
		panic(err)
	}
	return b
}

func searcher(t testing.TB, slots, beam int) *Searcher {
	s, err := NewSearcher(slots, beam)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// randomCase returns a random target, and the response of a resonance.
func randomCase(rng *rand.Rand, n int) (target, impulse []float32) {
	decay, frequency := 0.3+0.55*rng.Float64(), math.Pi*rng.Float64()
	for i := range n {
		target = append(target, float32(1000*rng.NormFloat64()))
		impulse = append(impulse, float32(math.Pow(decay, float64(i))*math.Cos(frequency*float64(i))))
	}
	return target, impulse
}

func filtered(vector []int, impulse []float32) []float64 {
	y := make([]float64, len(vector))
	for slot, value := range vector {
		for i := 0; value != 0 && i < len(impulse) && slot+i < len(y); i++ {
			y[slot+i] += float64(value) * float64(impulse[i])
		}
	}
	return y
}

// distance returns |target − gain·y|².
func distance(target []float32, y []float64, gain float64) (sum float64) {
	for i, x := range target {
		sum += math.Pow(float64(x)-gain*y[i], 2)
	}
	return sum
}

func bestGain(target []float32, y []float64) float64 {
	var corr, energy float64
	for i, x := range target {
		corr, energy = corr+float64(x)*y[i], energy+y[i]*y[i]
	}
	return max(corr, 0) / (energy + 1e-300)
}

func exhaustive(b *pulsepos.Codebook, target, impulse []float32) float64 {
	least := math.Inf(1)
	vectors, _ := b.Vectors(new(big.Int))
	for vector := range vectors {
		y := filtered(vector, impulse)
		least = min(least, distance(target, y, bestGain(target, y)))
	}
	return least
}

// checkFit checks that vector is in b and has the fit, and returns its error.
func checkFit(t *testing.T, b *pulsepos.Codebook, vector []int, fit Fit, target, impulse []float32) float64 {
	t.Helper()
	if err := b.RankBig(new(big.Int), vector); err != nil {
		t.Fatalf("%v: %v", vector, err)
	}
	y := filtered(vector, impulse)
	got, tolerance := distance(target, y, fit.Gain), 1e-3*distance(target, y, 0)+1e-9
	if !(fit.Gain >= 0 && math.Abs(got-fit.Error) <= tolerance && got <= distance(target, y, bestGain(target, y))+tolerance) {
		t.Fatalf("%v has %+v, but its error is %g and its best gain %g", vector, fit, got, bestGain(target, y))
	}
	return got
}

var smallBooks = map[string]*pulsepos.Codebook{
	"stacked": book(pulsepos.NewStacked(9, 4)),
	"tall":    book(pulsepos.NewStacked(4, 9)),
	"pvq":     book(pulsepos.NewPVQ(8, 3)),
	"unit":    book(pulsepos.NewPulses(12, 3, 1)),
	"pulses":  book(pulsepos.NewPulses(8, 3, 3)),
	"tracks":  book(pulsepos.NewTracks(9, pulsepos.Track{Slots: []int{0, 3, 6}, Pulses: 2}, pulsepos.Track{Slots: []int{1, 4, 7, 8}, Pulses: 2})),
	"listed":  book(pulsepos.NewCodebook(8, pulsepos.Histogram{2: 1, 1: 2}, pulsepos.Histogram{1: 4}, pulsepos.Histogram{3: 1})),
}

type searchFunc func([]int, *pulsepos.Codebook, []float32, []float32) (Fit, error)

func TestSearchesAgainstExhaustiveSearch(t *testing.T) {
	const cases = 60
	for name, b := range smallBooks {
		n, rng := b.Len(), rand.New(rand.NewSource(1))
		searches := []struct {
			name       string
			search     searchFunc
			loss, most float64 // the mean, in dB
		}{
			{"beam 16", searcher(t, n, 16).Search, 0, 0.15},
			{"beam 1", searcher(t, n, 1).Search, 0, 0.6},
			{"classic", searcher(t, n, 1).Classic, 0, 0.8},
		}
		for range cases {
			target, impulse := randomCase(rng, n)
			least, vector := exhaustive(b, target, impulse), make([]int, n)
			for i, s := range searches {
				fit, err := s.search(vector, b, target, impulse)
				if err != nil {
					t.Fatal(err)
				}
				searches[i].loss += 10 * math.Log10(checkFit(t, b, vector, fit, target, impulse)/least) / cases
			}
		}
		for _, s := range searches {
			t.Logf("%s, %s: %.3f dB", name, s.name, s.loss)
			if s.loss > s.most || s.loss < -1e-6 {
				t.Errorf("%s, %s: %.3f dB worse than exhaustive search, want 0 to %g", name, s.name, s.loss, s.most)
			}
		}
	}
}

func TestSearchesFindAPlantedVector(t *testing.T) {
	want := make([]int, 80)
	want[3], want[20], want[41], want[60], want[77] = 1, -3, 1, 2, -1
	_, impulse := randomCase(rand.New(rand.NewSource(3)), 30)
	var target []float32
	for _, y := range filtered(want, impulse) {
		target = append(target, float32(250*y))
	}
	s, got := searcher(t, 80, 4), make([]int, 80)
	for _, b := range []*pulsepos.Codebook{
		book(pulsepos.NewStacked(80, 8)), book(pulsepos.NewPulses(80, 5, 3)),
		book(pulsepos.NewCodebook(80, pulsepos.Histogram{1: 3, 2: 1, 3: 1}, pulsepos.Histogram{1: 6})),
	} {
		for _, search := range []searchFunc{s.Search, s.Classic} {
			if fit, err := search(got, b, target, impulse); err != nil || !slices.Equal(got, want) || math.Abs(fit.Gain-250) > 0.01 {
				t.Errorf("%+v: %v, %+v, %v", b.Profile(), got, fit, err)
			}
		}
	}
}

// The search tells 32 tracks apart at a time.
func TestManyTracks(t *testing.T) {
	const tracks, n = 70, 3 * 70
	rng, want := rand.New(rand.NewSource(5)), make([]int, n)
	var list []pulsepos.Track
	for i := range tracks {
		list = append(list, pulsepos.Track{Slots: []int{i, i + tracks, i + 2*tracks}, Pulses: 1 + i%2})
		want[i+tracks*rng.Intn(3)] = (1 + i%2) * (1 - 2*rng.Intn(2))
	}
	impulse := []float32{1, 0.2}
	var target []float32
	for _, y := range filtered(want, impulse) {
		target = append(target, float32(y))
	}
	got := make([]int, n)
	if _, err := searcher(t, n, 3).Search(got, book(pulsepos.NewTracks(n, list...)), target, impulse); err != nil || !slices.Equal(got, want) {
		t.Errorf("found %v, %v; want %v", got, err, want)
	}
}

func TestSilenceAndSingularSystems(t *testing.T) {
	books := []*pulsepos.Codebook{
		book(pulsepos.NewStacked(1, 5)), book(pulsepos.NewStacked(8, 0)), book(pulsepos.NewStacked(8, 300)),
		book(pulsepos.NewPulses(9, 9, 1)), book(pulsepos.NewPulses(40, 40, 5)), book(pulsepos.NewPulses(5, 0, 5)),
		book(pulsepos.NewCodebook(6, pulsepos.Histogram{})), book(pulsepos.NewTracks(3, pulsepos.Track{Slots: []int{1}})),
		book(pulsepos.NewTracks(4, pulsepos.Track{Slots: []int{3}, Pulses: 200}, pulsepos.Track{Slots: []int{0, 1}, Pulses: 3}, pulsepos.Track{Slots: []int{2}})),
	}
	for _, b := range smallBooks {
		books = append(books, b)
	}
	for _, b := range books {
		n := b.Len()
		noise, resonance := randomCase(rand.New(rand.NewSource(2)), n)
		late := append(make([]float32, n-1), 1) // only the first slot is heard at all
		constant := func(value float32) []float32 { return slices.Repeat([]float32{value}, n) }
		for _, target := range [][]float32{noise, constant(0), constant(1), constant(1e-30), constant(1e8)} {
			for _, impulse := range [][]float32{resonance, nil, constant(0), constant(1), late, constant(1e-25), constant(1e8)} {
				s, vector := searcher(t, n, 4), make([]int, n)
				for _, search := range []searchFunc{s.Search, s.Classic} {
					fit, err := search(vector, b, target, impulse)
					if err != nil || b.RankBig(new(big.Int), vector) != nil || !(fit.Gain >= 0 && fit.Gain < 1e38 && fit.Error >= 0) {
						t.Fatalf("%+v, target %v, impulse %v: %v, %+v, %v", b.Profile(), target, impulse, vector, fit, err)
					}
					if (target[0] == 0 || impulse == nil) && fit.Gain != 0 {
						t.Fatalf("silence has the gain %g", fit.Gain)
					}
				}
			}
		}
	}
}

func TestBadArguments(t *testing.T) {
	s, b, vector, x := searcher(t, 4, 1), book(pulsepos.NewStacked(4, 2)), make([]int, 4), make([]float32, 4)
	fail := func(_ Fit, err error) error { return err }
	_, slots := NewSearcher(0, 1)
	_, beam := NewSearcher(4, MaxBeam+1)
	for i, err := range []error{
		slots, beam, fail(s.Search(vector, nil, x, x)), fail(s.Search(vector[:3], b, x, x)), fail(s.Classic(vector, b, x[:3], x)),
		fail(s.Search(vector, smallBooks["pvq"], x, x)), fail(s.Search(vector, book(pulsepos.NewStacked(4, MaxStacked+1)), x, x)),
		fail(s.Search(vector, book(pulsepos.NewTracks(4, pulsepos.Track{Slots: []int{0}, Pulses: MaxStacked + 1})), x, x)),
		fail(s.SearchFormat(vector, nil, x, x)), fail(s.SearchFormat(vector, new(standard.Format), x, x)),
	} {
		if !errors.Is(err, ErrShape) {
			t.Errorf("case %d: %v", i, err)
		}
	}
	for _, value := range []float64{math.NaN(), math.Inf(-1), 1e30} {
		bad := []float32{0, float32(value), 0, 0}
		if a, b := fail(s.Search(vector, b, bad, x)), fail(s.Classic(vector, b, x, bad)); !errors.Is(a, ErrSignal) || !errors.Is(b, ErrSignal) {
			t.Errorf("%g: %v, %v", value, a, b)
		}
	}
}

func TestSearchDoesNotAllocate(t *testing.T) {
	target, impulse := randomCase(rand.New(rand.NewSource(4)), 80)
	s, vector := searcher(t, 80, 4), make([]int, 80)
	for _, b := range []*pulsepos.Codebook{book(pulsepos.NewStacked(80, 23)), book(pulsepos.NewCodebook(80, pulsepos.Histogram{2: 1, 1: 5}))} {
		testenv.NoAllocs(t, "Search", func() { _, _ = s.Search(vector, b, target, impulse) })
	}
}

func BenchmarkSearch(b *testing.B) {
	rng, vector, stacked := rand.New(rand.NewSource(1)), make([]int, 80), book(pulsepos.NewStacked(80, 7))
	var targets, impulses [64][]float32
	for i := range targets {
		targets[i], impulses[i] = randomCase(rng, 80)
	}
	for name, beam := range map[string]int{"beam1": 1, "beam8": 8} {
		s := searcher(b, 80, beam)
		b.Run(name, func(b *testing.B) {
			for i := range b.N {
				_, _ = s.Search(vector, stacked, targets[i%64], impulses[i%64])
			}
		})
	}
}
