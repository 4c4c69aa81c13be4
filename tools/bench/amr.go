//go:build peers

package bench

/*
#cgo LDFLAGS: -l:libopencore-amrwb.a -l:libopencore-amrnb.a -l:libvo-amrwbenc.a
#include <stdint.h>

// The libraries do not install the headers of these.
void dec_acelp_4p_in_64(int16_t *parameters, int16_t bits, int16_t *vector);
void dec_10i40_35bits(int16_t *parameters, int16_t *vector, const int16_t *ungray);
extern const int16_t dgray[];
int32_t quant_2p_2N1(int16_t first, int16_t second, int16_t n);
int32_t quant_6p_6N_2(int16_t *pulses, int16_t n);

// The loops are in C so that the cost of a cgo call is not charged to the libraries.
static void amr_decode_all(int16_t *vector, int16_t *parameters, int count, int each, int bits) {
	for (int i = 0; i < count; i++, parameters += each) {
		if (bits == 35) dec_10i40_35bits(parameters, vector, dgray);
		else dec_acelp_4p_in_64(parameters, bits, vector);
	}
}

static void amr_encode_all(int16_t *parameters, int16_t *pulses, int count, int bits) {
	for (int i = 0; i < count; i++) {
		for (int t = 0; t < 4; t++) {
			if (bits == 36) {
				parameters[t] = quant_2p_2N1(pulses[0], pulses[1], 4);
				pulses += 2;
			} else {
				int32_t index = quant_6p_6N_2(pulses, 4);
				parameters[t] = index >> 11;
				parameters[4 + t] = index & 2047;
				pulses += 6;
			}
		}
	}
}
*/
import "C"

// amrDecode decodes count sets of parameters, whose length is each. Every result overwrites the one before.
func amrDecode(dst, parameters []int16, count, each, bits int) {
	C.amr_decode_all((*C.int16_t)(&dst[0]), (*C.int16_t)(&parameters[0]), C.int(count), C.int(each), C.int(bits))
}

// amrEncode indexes count vectors of AMR-WB, each over the one before. They are given track by
// track as unit pulses: the position, plus 16 for minus.
func amrEncode(dst, pulses []int16, count, bits int) {
	C.amr_encode_all((*C.int16_t)(&dst[0]), (*C.int16_t)(&pulses[0]), C.int(count), C.int(bits))
}
