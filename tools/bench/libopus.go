//go:build peers

package bench

/*
#cgo LDFLAGS: -l:libopus.a -lm
#include <stdint.h>

// libopus does not install the headers of these. Its range coder's state is
// opaque here, and smaller than this.
typedef struct { uint64_t opaque[16]; } coder;
void ec_enc_init(coder *c, unsigned char *buffer, uint32_t size);
void ec_enc_uint(coder *c, uint32_t value, uint32_t size);
void ec_enc_done(coder *c);
void ec_dec_init(coder *c, unsigned char *buffer, uint32_t size);
uint32_t ec_dec_uint(coder *c, uint32_t size);
void encode_pulses(const int *vector, int n, int k, coder *c);
float decode_pulses(int *vector, int n, int k, coder *c);

// The loops are in C so that the cost of a cgo call is not charged to libopus.
static void encode_all(unsigned char *buffer, int bytes, const int *vectors, int count, int n, int k) {
	coder c;
	ec_enc_init(&c, buffer, bytes);
	for (int i = 0; i < count; i++) encode_pulses(vectors + i*n, n, k, &c);
	ec_enc_done(&c);
}

static void decode_all(int *vector, unsigned char *buffer, int bytes, int count, int n, int k) {
	coder c;
	ec_dec_init(&c, buffer, bytes);
	for (int i = 0; i < count; i++) decode_pulses(vector, n, k, &c);
}

static void read_indices(uint32_t *indices, unsigned char *buffer, int bytes, int count, uint32_t size) {
	coder c;
	ec_dec_init(&c, buffer, bytes);
	for (int i = 0; i < count; i++) indices[i] = ec_dec_uint(&c, size);
}
*/
import "C"

// opusEncode range-codes the indices of count vectors of n values.
func opusEncode(stream []byte, vectors []int32, count, n, k int) {
	C.encode_all((*C.uchar)(&stream[0]), C.int(len(stream)), (*C.int)(&vectors[0]), C.int(count), C.int(n), C.int(k))
}

// opusDecode decodes count vectors, each over the one before.
func opusDecode(dst []int32, stream []byte, count, k int) {
	C.decode_all((*C.int)(&dst[0]), (*C.uchar)(&stream[0]), C.int(len(stream)), C.int(count), C.int(len(dst)), C.int(k))
}

// opusIndices reads the indices in a stream, without unranking them.
func opusIndices(dst []uint32, stream []byte, size uint32) {
	C.read_indices((*C.uint32_t)(&dst[0]), (*C.uchar)(&stream[0]), C.int(len(stream)), C.int(len(dst)), C.uint32_t(size))
}
