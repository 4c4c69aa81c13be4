package mpexc

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// A realSearch is a subframe that a standard's own encoder searched, and what it chose.
type realSearch struct {
	Code            string
	Target, Impulse []float32
	Vector, Index   []int
}

func realSearches(t testing.TB) map[string][]realSearch {
	all := map[string][]realSearch{}
	for lines := json.NewDecoder(bytes.NewReader(testenv.ReadFile(t, testenv.Shared(t, "standards/searches.jsonl")[0]))); lines.More(); {
		var s realSearch
		if err := lines.Decode(&s); err != nil {
			t.Fatal(err)
		}
		all[s.Code] = append(all[s.Code], s)
	}
	return all
}

// errorOf returns the error of a vector at its best gain.
func (s *realSearch) errorOf(vector []int) float64 {
	var xx, xy, yy float64
	for i, x := range s.Target {
		var y float64
		for j, value := range vector[:i+1] {
			y += float64(value) * float64(s.Impulse[i-j])
		}
		xx, xy, yy = xx+float64(x)*float64(x), xy+float64(x)*y, yy+y*y
	}
	return xx - xy*xy/yy
}

// gainsOver returns by how many dB each error is lower than the encoder's, ascending, and their mean.
func gainsOver(t testing.TB, searcher *Searcher, format *standard.Format, searches []realSearch) (gains []float64, mean float64) {
	vector, parameters := make([]int, format.Len()), make([]int, len(format.Widths()))
	for _, s := range searches {
		_, err := searcher.SearchFormat(vector, format, s.Target, s.Impulse)
		if err = errors.Join(err, format.Rank(parameters, vector)); err != nil {
			t.Fatal(err)
		}
		gain := 10 * math.Log10(s.errorOf(s.Vector)/s.errorOf(vector))
		gains, mean = append(gains, gain), mean+gain/float64(len(searches))
	}
	slices.Sort(gains)
	return gains, mean
}

var gainGoals = map[string]float64{"g729-17": 0.05, "amr-nb-17": 0.07, "amr-nb-35": 0.38, "amr-wb-36": 0.18, "amr-wb-88": 0.8}

func TestSearchFormatBeatsTheStandardsEncoders(t *testing.T) {
	all := realSearches(t)
	for name, goal := range gainGoals {
		format, _ := standard.Lookup(name)
		searcher, _ := NewSearcher(format.Len(), 32)
		if gains, mean := gainsOver(t, searcher, format, all[name]); mean < goal || gains[0] < -1 {
			t.Errorf("%s: a mean gain of %.3f dB, want %.2f; the worst is %.2f dB", name, mean, goal, gains[0])
		}
	}
}

// The search's speed beside the standards' own routines rests on these beams.
func TestANarrowBeamIsAsGoodAsTheStandardsEncoders(t *testing.T) {
	all := realSearches(t)
	for name, beam := range map[string]int{"amr-nb-17": 4, "amr-nb-35": 3, "amr-wb-36": 3, "amr-wb-88": 1} {
		format, _ := standard.Lookup(name)
		if _, mean := gainsOver(t, searcher(t, format.Len(), beam), format, all[name]); mean < 0 {
			t.Errorf("%s: a beam of %d is %.3f dB worse", name, beam, -mean)
		}
	}
}

func TestEveryFormatFindsAVectorOfEachOfItsCodebooks(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for _, name := range standard.Names() {
		format, _ := standard.Lookup(name)
		s, want, got, impulse := searcher(t, format.Len(), 8), make([]int, format.Len()), make([]int, format.Len()), []float32{1, 0.2}
		for _, b := range format.Codebooks() {
			_ = b.UnrankBig(want, new(big.Int).Rand(rng, b.Size()))
			var target []float32
			for _, y := range filtered(want, impulse) {
				target = append(target, float32(30*y))
			}
			testenv.NoAllocs(t, "SearchFormat", func() {
				if fit, err := s.SearchFormat(got, format, target, impulse); err != nil || !slices.Equal(got, want) || math.Abs(fit.Gain-30) > 0.01 {
					t.Fatalf("%s: %v, %+v, %v; want %v", name, got, fit, err, want)
				}
			})
		}
	}
}

func TestFormatAnalyzerGivesTheParameters(t *testing.T) {
	format, _ := standard.Lookup("g729-17")
	analyzer, err := NewFormatAnalyzer(format, 8000)
	if _, nilErr := NewFormatAnalyzer(nil, 8000); err != nil || !errors.Is(nilErr, ErrShape) {
		t.Fatal(err, nilErr)
	}
	noise, _ := randomCase(rand.New(rand.NewSource(1)), 800)
	blocks, err := analyzer.Analyze(&audio.Float32Buffer{Format: &audio.Format{NumChannels: 1, SampleRate: 8000}, Data: noise})
	if err != nil || len(blocks) == 0 {
		t.Fatal(err)
	}
	for _, b := range blocks {
		vector, index := make([]int, format.Len()), int(b.Index.Int64())
		if err := format.Unrank(vector, []int{index >> 4, index & 15}); err != nil || !slices.Equal(vector, b.Pulses) || b.SNR <= 0 {
			t.Errorf("%+v, %v", b, err)
		}
	}
}

func BenchmarkSearchFormat(b *testing.B) {
	all := realSearches(b)
	for _, name := range slices.Sorted(maps.Keys(all)) {
		format, _ := standard.Lookup(name)
		for _, beam := range []int{1, 3, 8, 32} {
			searcher, _ := NewSearcher(format.Len(), beam)
			searches, vector := all[name], make([]int, format.Len())
			gains, mean := gainsOver(b, searcher, format, searches)
			b.Run(fmt.Sprint(name, "/beam=", beam), func(b *testing.B) {
				for i := range b.N {
					s := &searches[i%len(searches)]
					_, _ = searcher.SearchFormat(vector, format, s.Target, s.Impulse)
				}
				b.ReportMetric(mean, "dB")
				b.ReportMetric(gains[0], "worst-dB")
			})
		}
	}
}
