package fixed

import (
	"math/rand"
	"slices"
	"testing"
)

// draw returns n values whose width is at most bits, a third of them at the ends of that range.
func draw(rng *rand.Rand, n, bits int) []int64 {
	values := make([]int64, n)
	for i := range values {
		values[i] = min(max(rng.Int63n(3<<bits)-3<<bits/2, -1<<bits), 1<<bits-1)
	}
	return values
}

func TestKernelsEqualTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewSource(1))
	for range 5000 {
		n, taps := rng.Intn(12)*[]int{1, Block}[rng.Intn(2)], draw(rng, 1+rng.Intn(13), 1+rng.Intn(31))
		x, base := draw(rng, n+len(taps)-1, 1+rng.Intn(25)), draw(rng, n, 1+rng.Intn(31))
		s := Sum{Weight: draw(rng, 1, 20)[0], Shift: 1 + rng.Int63n(30), Limit: 1<<rng.Intn(32) - 1}
		want, got, dot := make([]int64, n), slices.Clone(base), int64(0)
		for i := range want {
			sum := s.Weight*base[i] + 1<<(s.Shift-1)
			for j, tap := range taps {
				sum += tap * x[i+j]
			}
			want[i], dot = min(max(sum>>s.Shift, -s.Limit), s.Limit), dot+base[i]*x[i]
		}
		twin := make([]int64, n)
		s.filterGo(twin, base, x, taps)
		s.Filter(got, got, x, taps)
		if !slices.Equal(got, want) || !slices.Equal(twin, want) || Dot(base, x) != dot || dotGo(base, x) != dot {
			t.Fatalf("%+v, %d taps: %v and %v, want %v", s, len(taps), got, twin, want)
		}
	}
}

func TestRecurseEqualsItsDefinition(t *testing.T) {
	rng, clipped := rand.New(rand.NewSource(1)), 0
	const rounds = 3000
	for range rounds {
		a, x := (*[Order]int64)(draw(rng, Order, 14+rng.Intn(2)*rng.Intn(18))), draw(rng, Block*rng.Intn(11), 15+rng.Intn(10))
		want := append(draw(rng, Order, 23), x...)
		got, twin := slices.Clone(want), slices.Clone(want)
		for i := Order; i < len(want); i++ {
			sum := want[i]<<Bits + 1<<(Bits-1)
			for k, coefficient := range a {
				sum -= coefficient * want[i-1-k]
			}
			want[i] = min(max(sum>>Bits, -Limit), Limit)
		}
		if slices.Contains(want, Limit) {
			clipped++
		}
		recurseGo(twin, x, a)
		Recurse(got, x, a)
		if !slices.Equal(got, want) || !slices.Equal(twin, want) {
			t.Fatalf("%v: %v and %v, want %v", a, got, twin, want)
		}
	}
	if clipped < rounds/10 || clipped > rounds*9/10 {
		t.Errorf("%d rounds reach the limit, so one way is hardly tested", clipped)
	}
}

func BenchmarkKernels(b *testing.B) {
	x, y, a := make([]int64, Order+80), make([]int64, Order+80), [Order]int64{-1 << (Bits - 1)}
	for name, f := range map[string]func(){
		"Filter":  func() { Sum{Shift: Bits, Limit: Limit}.Filter(y[:80], y, x, a[:]) },
		"Recurse": func() { Recurse(y, x[:80], &a) },
	} {
		b.Run(name, func(b *testing.B) {
			for range b.N {
				f()
			}
		})
	}
}
