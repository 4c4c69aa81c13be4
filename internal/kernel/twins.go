package kernel

import "math"

func dotGo(x, y []float32) float32 {
	var s0, s1, s2, s3 float32
	for len(x) >= 4 && len(y) >= 4 {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
		x, y = x[4:], y[4:]
	}
	for i := range x {
		s0 += x[i] * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func addScaledGo(dst, x, y []float32, gain float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + gain*y[i]
	}
}

func combineGo(dst, weights, table []float32, stride int) {
	i := 0
	for ; i+Lanes <= len(dst); i += Lanes {
		var s0, s1, s2, s3, s4, s5, s6, s7 float32
		at, rest := i, weights
		// In a correlation the rows overlap, and four share one bounds check. A line for
		// each value of y leaves enough registers for the sums.
		for ; stride == 1 && len(rest) >= 4; at, rest = at+4, rest[4:] {
			y, w0, w1, w2, w3 := (*[Lanes + 3]float32)(table[at:at+Lanes+3]), rest[0], rest[1], rest[2], rest[3]
			s0 += w0 * y[0]
			s0, s1 = s0+w1*y[1], s1+w0*y[1]
			s0, s1, s2 = s0+w2*y[2], s1+w1*y[2], s2+w0*y[2]
			s0, s1, s2, s3 = s0+w3*y[3], s1+w2*y[3], s2+w1*y[3], s3+w0*y[3]
			s1, s2, s3, s4 = s1+w3*y[4], s2+w2*y[4], s3+w1*y[4], s4+w0*y[4]
			s2, s3, s4, s5 = s2+w3*y[5], s3+w2*y[5], s4+w1*y[5], s5+w0*y[5]
			s3, s4, s5, s6 = s3+w3*y[6], s4+w2*y[6], s5+w1*y[6], s6+w0*y[6]
			s4, s5, s6, s7 = s4+w3*y[7], s5+w2*y[7], s6+w1*y[7], s7+w0*y[7]
			s5, s6, s7 = s5+w3*y[8], s6+w2*y[8], s7+w1*y[8]
			s6, s7 = s6+w3*y[9], s7+w2*y[9]
			s7 += w3 * y[10]
		}
		for _, w := range rest {
			row := (*[Lanes]float32)(table[at : at+Lanes])
			s0 += w * row[0]
			s1 += w * row[1]
			s2 += w * row[2]
			s3 += w * row[3]
			s4 += w * row[4]
			s5 += w * row[5]
			s6 += w * row[6]
			s7 += w * row[7]
			at += stride
		}
		out := (*[Lanes]float32)(dst[i:])
		out[0], out[1], out[2], out[3], out[4], out[5], out[6], out[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
	for ; i < len(dst); i++ {
		var sum float32
		for j, w := range weights {
			sum += w * table[j*stride+i]
		}
		dst[i] = sum
	}
}

// sortKey returns an integer that orders as value does, with place in its low half.
// The maximum of integers needs no branch, and one here would often be mispredicted.
func sortKey(value float32, place int) int64 {
	bits := int32(math.Float32bits(value))
	return int64(bits^int32(uint32(bits>>31)>>1))<<32 | int64(place)
}

func argMaxGo(x []float32) int {
	var even, odd int64 = math.MinInt64, math.MinInt64
	for i := 1; i < len(x); i += 2 {
		even, odd = max(even, sortKey(x[i-1], i-1)), max(odd, sortKey(x[i], i))
	}
	return int(uint32(max(even, odd, sortKey(x[len(x)-1], len(x)-1))))
}

// Abs returns the size of x.
func Abs(x float32) float32 { return math.Float32frombits(math.Float32bits(x) &^ (1 << 31)) }

func scoreGo(dst, scores, x, y, cost []float32, gain float32) int {
	scores, x, y, cost = scores[:len(dst)], x[:len(dst)], y[:len(dst)], cost[:len(dst)]
	addScaledGo(dst, x, y, gain)
	// The bits of a float are quicker to reach in memory than in a register.
	for i := range dst {
		scores[i] = Abs(dst[i]) - cost[i]
	}
	return argMaxGo(scores)
}

func normalizeGo(dst, corr, energy []float32) {
	corr, energy = corr[:len(dst)], energy[:len(dst)]
	for i := range dst {
		dst[i] = corr[i] * Abs(corr[i]) / energy[i]
	}
}

func multiplyGo(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// covarianceGo makes the lower half of the matrix along its diagonals, and mirrors it.
func covarianceGo(reversed, dst []float32, n int) {
	stride := len(reversed)
	for i := 0; i < n && n < stride; i++ {
		clear(dst[i*stride+n : (i+1)*stride])
	}
	// Four diagonals at a time keep their sums in registers, until the lowest leaves the matrix.
	for offset := 0; offset < n; offset += 4 {
		var sums [4]float32
		var s0, s1, s2, s3 float32
		i := n - 1
		for j := i - offset - 3; j >= 0; i, j = i-1, j-1 {
			tap, taps, row := reversed[i], (*[4]float32)(reversed[j:j+4]), (*[4]float32)(dst[i*stride+j:i*stride+j+4])
			s0, s1, s2, s3 = s0+tap*taps[3], s1+tap*taps[2], s2+tap*taps[1], s3+tap*taps[0]
			row[0], row[1], row[2], row[3] = s3, s2, s1, s0
			at := j*stride + i
			dst[at], dst[at+stride], dst[at+2*stride], dst[at+3*stride] = s3, s2, s1, s0
		}
		for sums = [4]float32{s0, s1, s2, s3}; i >= offset; i-- {
			for k, j := 0, i-offset; j >= 0; k, j = k+1, j-1 {
				sums[k] += reversed[i] * reversed[j]
				dst[i*stride+j], dst[j*stride+i] = sums[k], sums[k]
			}
		}
	}
}
