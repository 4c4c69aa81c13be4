package kernel

// A Response is an impulse response h, cut off at the end of a block of n samples.
// As a matrix H it has h[i−j] in row i and column j, for j ≤ i.
type Response struct {
	n        int
	taps     []float32
	reversed []float32 // zeros follow, up to the stride
	padded   []float32 // n zeros, the input, n zeros
}

// NewResponse returns a Response of n zeros.
func NewResponse(n int) *Response {
	return &Response{n, make([]float32, n), make([]float32, Padded(n)), make([]float32, 3*n)}
}

// Set copies the first n values of h, and zeros after its end.
func (r *Response) Set(h []float32) {
	clear(r.taps[copy(r.taps, h):])
	reversed := r.reversed[:len(r.taps)]
	for i, tap := range r.taps {
		reversed[len(reversed)-1-i] = tap
	}
}

// Taps returns h. The caller must not change it.
func (r *Response) Taps() []float32 { return r.taps }

// span is how many outputs share one run over the taps. A short span skips more
// of the matrix's zeros, and a long one keeps the vector units busy.
func span() int {
	switch {
	case avx512:
		return wideBlock
	case vector:
		return 5 * Lanes
	}
	return Lanes
}

// Convolve sets dst = H·x.
func (r *Response) Convolve(dst, x []float32) {
	n := r.n
	copy(r.padded[n:], x[:n])
	for from := 0; from < n; from += span() {
		to := min(from+span(), n)
		Correlate(dst[from:to], r.reversed[n-to:n], r.padded[n+from-to+1:])
	}
}

// Backward sets dst = Hᵀ·x, the correlation of x with the response to a pulse in
// each slot.
func (r *Response) Backward(dst, x []float32) {
	n := r.n
	copy(r.padded[n:], x[:n])
	for from := 0; from < n; from += span() {
		Correlate(dst[from:min(from+span(), n)], r.taps[:n-from], r.padded[n+from:])
	}
}

// CovarianceLen returns the length of the dst that Covariance needs.
func (r *Response) CovarianceLen() int { return (r.n+1)*len(r.reversed) + Lanes }

// Covariance sets dst = Hᵀ·H, with rows Padded(n) apart and zeros after each. It
// runs up the diagonals: entry (i,j) is entry (i+1,j+1) plus h[n−1−i]·h[n−1−j].
func (r *Response) Covariance(dst []float32) {
	stride := len(r.reversed)
	dst = dst[:r.CovarianceLen()]
	clear(dst[r.n*stride:])
	switch {
	case avx512 && stride == wideBlock:
		covarianceAVX512(&r.reversed[0], &dst[0], r.n)
	case vector:
		covarianceVector(r.reversed, &dst[0], r.n)
	default:
		covarianceGo(r.reversed, dst, r.n)
	}
}
