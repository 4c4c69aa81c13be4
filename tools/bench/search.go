//go:build peers

package bench

/*
#cgo LDFLAGS: -l:libopencore-amrnb.a -l:libvo-amrwbenc.a
#include <stdint.h>
#include <string.h>

// The libraries do not install the headers of these.
extern const int16_t gray[];
int16_t code_4i40_17bits(int16_t *target, int16_t *impulse, int16_t lag, int16_t sharpening, int16_t *vector, int16_t *filtered,
	int16_t *signs, const int16_t *gray, int *overflow);
void code_10i40_35bits(int16_t *target, int16_t *residual, int16_t *impulse, int16_t *vector, int16_t *filtered, int16_t *parameters,
	const int16_t *gray, int *overflow);
void voAWB_cor_h_x(int16_t *impulse, int16_t *target, int16_t *correlation);
void ACELP_4t64_fx(int16_t *correlation, int16_t *residual, int16_t *impulse, int16_t *vector, int16_t *filtered, int16_t bits,
	int16_t frame_bits, int16_t *parameters);

// Each subframe is n samples of the target, the residual and the impulse response. The loop is in C so
// that the cost of a cgo call is not charged to the libraries.
static void amr_search_all(int16_t *vectors, int16_t *subframes, int count, int n, int bits) {
	// The narrowband routines read a subframe of zeros before the impulse response.
	int16_t padded[128] = {0}, *impulse = padded + 64, correlation[64], filtered[64], parameters[16];
	int overflow = 0;
	for (int i = 0; i < count; i++, subframes += 3 * n, vectors += n) {
		int16_t *target = subframes, *residual = subframes + n;
		memcpy(impulse, subframes + 2 * n, 2 * n);
		if (bits == 17) {
			code_4i40_17bits(target, impulse, 40, 0, vectors, filtered, parameters, gray, &overflow);
		} else if (bits == 35) {
			code_10i40_35bits(target, residual, impulse, vectors, filtered, parameters, gray, &overflow);
		} else {
			voAWB_cor_h_x(impulse, target, correlation);
			ACELP_4t64_fx(correlation, residual, impulse, vectors, filtered, bits, bits == 36 ? 253 : 461, parameters);
		}
	}
}
*/
import "C"

// amrSearch runs the codebook search of AMR's or AMR-WB's encoder, correlations included, on count subframes of n samples.
func amrSearch(vectors, subframes []int16, count, n, bits int) {
	C.amr_search_all((*C.int16_t)(&vectors[0]), (*C.int16_t)(&subframes[0]), C.int(count), C.int(n), C.int(bits))
}
