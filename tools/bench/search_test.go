//go:build peers

package bench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

var searchedFormats = []string{"amr-nb-17", "amr-nb-35", "amr-wb-36", "amr-wb-88"}

// A subframe is a search of a standard's own encoder, and the vector that it chose.
type subframe struct {
	Code            string
	Target, Impulse []float32
	Vector          []int
}

func subframesOf(tb testing.TB, name string) (list []subframe) {
	text := testenv.ReadFile(tb, testenv.Shared(tb, "standards/searches.jsonl")[0])
	for lines := json.NewDecoder(bytes.NewReader(text)); lines.More(); {
		var s subframe
		if err := lines.Decode(&s); err != nil {
			tb.Fatal(err)
		}
		if s.Code == name {
			list = append(list, s)
		}
	}
	return list
}

// gainOver returns by how many dB the error of a vector is lower than that of the encoder's, each at its best gain.
func (s subframe) gainOver(vector []int) float64 {
	errorOf := func(vector []int) float64 {
		var xx, xy, yy float64
		for i, x := range s.Target {
			var y float64
			for j, value := range vector[:i+1] {
				y += float64(value) * float64(s.Impulse[i-j])
			}
			xx += float64(x) * float64(x)
			xy += float64(x) * y
			yy += y * y
		}
		return xx - xy*xy/yy
	}
	return 10 * math.Log10(errorOf(s.Vector)/errorOf(vector))
}

// forPeer lays subframes out for amrSearch. Those routines also take the residual, from which they guess
// the signs. It was not recorded, so it is the target through the inverse of the impulse response.
func forPeer(subframes []subframe) (samples []int16) {
	for _, s := range subframes {
		residual := make([]float32, len(s.Target))
		for i, x := range s.Target {
			for j := range i {
				x -= residual[j] * s.Impulse[i-j] / s.Impulse[0]
			}
			residual[i] = x
		}
		for _, signal := range [][]float32{s.Target, residual, s.Impulse} {
			for _, x := range signal {
				samples = append(samples, int16(min(max(x, math.MinInt16), math.MaxInt16)))
			}
		}
	}
	return samples
}

// The peers must do their whole work here, or their times would mean nothing.
func TestPeerSearchesAreAsGoodAsInTheirEncoders(t *testing.T) {
	for _, name := range searchedFormats {
		format, _ := standard.Lookup(name)
		subframes, n := subframesOf(t, name), format.Len()
		vectors, vector, mean := make([]int16, n*len(subframes)), make([]int, n), 0.0
		amrSearch(vectors, forPeer(subframes), len(subframes), n, format.Bits())
		for i, s := range subframes {
			for slot := range vector {
				vector[slot] = int(vectors[i*n+slot])
			}
			mean += s.gainOver(vector) / float64(len(subframes))
		}
		t.Logf("%s: %.3f dB", name, mean)
		if math.Abs(mean) > 0.1 {
			t.Errorf("%s: the routine is %.2f dB better than in its encoder", name, mean)
		}
	}
}

func BenchmarkSearch(b *testing.B) {
	for _, name := range searchedFormats {
		format, _ := standard.Lookup(name)
		subframes, n := subframesOf(b, name), format.Len()
		b.Run(name+"/standard", func(b *testing.B) {
			samples, vectors := forPeer(subframes), make([]int16, n*len(subframes))
			b.ResetTimer()
			for left := b.N; left > 0; left -= len(subframes) {
				amrSearch(vectors, samples, min(left, len(subframes)), n, format.Bits())
			}
		})
		for _, beam := range []int{1, 2, 3, 4, 8, 32} {
			searcher, _ := mpexc.NewSearcher(n, beam)
			vector, mean, worst := make([]int, n), 0.0, math.Inf(1)
			for _, s := range subframes {
				if _, err := searcher.SearchFormat(vector, format, s.Target, s.Impulse); err != nil {
					b.Fatal(err)
				}
				mean += s.gainOver(vector) / float64(len(subframes))
				worst = min(worst, s.gainOver(vector))
			}
			b.Run(fmt.Sprint(name, "/beam=", beam), func(b *testing.B) {
				for i := range b.N {
					s := &subframes[i%len(subframes)]
					_, _ = searcher.SearchFormat(vector, format, s.Target, s.Impulse)
				}
				b.ReportMetric(mean, "dB")
				b.ReportMetric(worst, "worst-dB")
			})
		}
	}
}
