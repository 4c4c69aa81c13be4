// Package fixed holds the decoder's hot loops. They are exact, so the assembly for amd64 with
// AVX2 and for arm64 gives the same numbers as its plain Go twin, which runs elsewhere and
// under the purego build tag. Every signal value, tap and weight must fit 32 bits.
package fixed

// Block is what every length must be a positive multiple of, for the assembly to run.
const Block = 8

// Dot returns the sum of x[i]·y[i] over all of x.
func Dot(x, y []int64) int64 {
	y = y[:len(x)]
	if vector && len(x) > 0 && len(x)%Block == 0 {
		return dotVector(&x[0], &y[0], len(x))
	}
	return dotGo(x, y)
}

// A Sum describes a filter's output, with a second signal added.
type Sum struct {
	// Weight is that of the second signal.
	Weight int64
	// The sum is rounded to lose Shift bits, upward on a tie, and then kept within ±Limit.
	// Shift is 1 to 30, and Limit is below 2^31.
	Shift, Limit int64
}

// Filter sets dst[i] from Weight·base[i] + Σ taps[j]·x[i+j]. There must be a tap. With only one,
// dst may be x, and it may always be base.
func (s Sum) Filter(dst, base, x, taps []int64) {
	base, x = base[:len(dst)], x[:len(dst)+len(taps)-1]
	if vector && len(dst) > 0 && len(dst)%Block == 0 {
		filterVector(&dst[0], &base[0], &x[0], &taps[0], len(dst), len(taps), s.Weight, s.Shift, s.Limit)
	} else {
		s.filterGo(dst, base, x, taps)
	}
}

func dotGo(x, y []int64) (sum int64) {
	y = y[:len(x)]
	for i, value := range x {
		sum += value * y[i]
	}
	return sum
}

func (s Sum) filterGo(dst, base, x, taps []int64) {
	shift, half := s.Shift&63, int64(1)<<((s.Shift-1)&63)
	finish := func(i int, sum int64) { dst[i] = min(max((sum+half+s.Weight*base[i])>>shift, -s.Limit), s.Limit) }
	i := 0
	for ; i+4 <= len(dst); i += 4 {
		var s0, s1, s2, s3 int64
		for j, tap := range taps {
			y := (*[4]int64)(x[i+j : i+j+4])
			s0, s1, s2, s3 = s0+tap*y[0], s1+tap*y[1], s2+tap*y[2], s3+tap*y[3]
		}
		finish(i, s0)
		finish(i+1, s1)
		finish(i+2, s2)
		finish(i+3, s3)
	}
	for ; i < len(dst); i++ {
		finish(i, dotGo(taps, x[i:]))
	}
}
