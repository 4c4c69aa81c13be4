// Package kernel holds the encoder's hot loops. On amd64 with AVX2 and FMA, and on arm64,
// they run as assembly, chosen at start-up. Each has a plain Go twin in twins.go that
// runs on other processors and under the purego build tag.
//
// The two differ in rounding, so nothing that defines a format may use them.
// Every function checks its slices' lengths before it reaches assembly.
package kernel

// Lanes is the number of values that the kernels work on at once.
const Lanes = 8

// wideBlock is the least number of outputs for which AVX-512 pays: a subframe of the codec.
const wideBlock = 80

// Padded rounds n up to a multiple of Lanes.
func Padded(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }

// Dot returns the sum of x[i]·y[i] over all of x.
func Dot(x, y []float32) float32 {
	y = y[:len(x)]
	if !vector {
		return dotGo(x, y)
	}
	whole := len(x) &^ (Lanes - 1)
	sum := dotVector(x[:whole], y)
	for i := whole; i < len(x); i++ {
		sum += x[i] * y[i]
	}
	return sum
}

// AddScaled sets dst[i] = x[i] + gain·y[i]. The slice dst may be x or y.
func AddScaled(dst, x, y []float32, gain float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	whole := 0
	if vector {
		whole = len(dst) &^ (Lanes - 1)
		addScaledVector(dst[:whole], x, y, gain)
	}
	addScaledGo(dst[whole:], x[whole:], y[whole:], gain)
}

// Combine sets dst[i] to the sum of weights[j]·table[j·stride+i] over all j. With
// a codebook stored one dimension a row, that is the distance to every entry.
func Combine(dst, weights, table []float32, stride int) {
	if len(weights) == 0 {
		clear(dst)
		return
	}
	table = table[:(len(weights)-1)*stride+len(dst)]
	if !vector || len(dst) < Lanes {
		combineGo(dst, weights, table, stride)
		return
	}
	done := 0
	if avx512 && len(dst) >= wideBlock {
		done = len(dst) &^ (2*Lanes - 1)
		combineAVX512(dst[:done], weights, table, stride)
	}
	if whole := len(dst) &^ (Lanes - 1); whole > done && stride == 1 {
		correlateVector(dst[done:whole], weights, table[done:])
	} else if whole > done {
		combineVector(dst[done:whole], weights, table[done:], stride)
	}
	if last := len(dst) - Lanes; last%Lanes != 0 {
		combineVector(dst[last:], weights, table[last:], stride)
	}
}

// Correlate sets dst[i] to the sum of x[j]·y[i+j] over all of x.
func Correlate(dst, x, y []float32) { Combine(dst, x, y, 1) }

// ArgMax returns the place of the largest value in x, which must not be empty. Of
// equal values it may pick any.
func ArgMax(x []float32) int {
	whole := len(x) &^ (Lanes - 1)
	if !vector || whole == 0 {
		return argMaxGo(x)
	}
	best := argMaxVector(x[:whole])
	for i := whole; i < len(x); i++ {
		if x[i] > x[best] {
			best = i
		}
	}
	return best
}

// Score is one step of a pulse search. It sets dst[i] = x[i] + gain·y[i] and
// scores[i] = |dst[i]| − cost[i], and returns the place of the best score. The
// length of dst must be a positive multiple of Lanes, and dst may be x.
func Score(dst, scores, x, y, cost []float32, gain float32) int {
	n := len(dst)
	_, _, _, _ = scores[n-1], x[n-1], y[n-1], cost[n-1]
	if !vector || n%Lanes != 0 {
		return scoreGo(dst, scores, x, y, cost, gain)
	}
	return scoreVector(dst, &scores[0], &x[0], &y[0], &cost[0], gain)
}

// Normalize sets dst[i] = corr[i]·|corr[i]|/energy[i]: how much of a target a
// vector with that correlation and energy explains, with the correlation's sign.
func Normalize(dst, corr, energy []float32) {
	corr, energy = corr[:len(dst)], energy[:len(dst)]
	whole := 0
	if vector {
		whole = len(dst) &^ (Lanes - 1)
		normalizeVector(dst[:whole], corr, energy)
	}
	normalizeGo(dst[whole:], corr[whole:], energy[whole:])
}

// Multiply sets dst[i] = x[i]·y[i].
func Multiply(dst, x, y []float32) {
	x, y = x[:len(dst)], y[:len(dst)]
	whole := 0
	if vector {
		whole = len(dst) &^ (Lanes - 1)
		multiplyVector(dst[:whole], x, y)
	}
	multiplyGo(dst[whole:], x[whole:], y[whole:])
}
