//go:build peers

package bench

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>

// The textbook loop, with one multiplication and one exact division for each slot. It walks from the
// last slot down, in colex order. The binomial is C(slot,left), for the pulses that are left.
static void walk(mpz_t index, long *slots, mpz_t size, long n, long k, int unrank) {
	mpz_t binomial;
	mpz_init(binomial);
	mpz_mul_ui(binomial, size, n - k);
	mpz_divexact_ui(binomial, binomial, n);
	if (!unrank) mpz_set_ui(index, 0);
	for (long slot = n - 1, left = k; left > 0; slot--) {
		if (unrank ? mpz_cmp(index, binomial) >= 0 : slots[left - 1] == slot) {
			if (unrank) mpz_sub(index, index, binomial);
			else mpz_add(index, index, binomial);
			slots[left - 1] = slot;
			mpz_mul_ui(binomial, binomial, left--);
		} else {
			mpz_mul_ui(binomial, binomial, slot - left);
		}
		if (slot > 0) mpz_divexact_ui(binomial, binomial, slot);
	}
	mpz_clear(binomial);
}

// The index and the size are big-endian, in the same number of bytes.
static void code(unsigned char *index, long *slots, unsigned char *size, size_t bytes, long n, long k, int unrank) {
	mpz_t i, s;
	mpz_inits(i, s, NULL);
	mpz_import(s, bytes / 8, 1, 8, 1, 0, size);
	if (unrank) mpz_import(i, bytes / 8, 1, 8, 1, 0, index);
	walk(i, slots, s, n, k, unrank);
	if (!unrank) mpz_export(index + bytes - 8 * mpz_size(i), NULL, 1, 8, 1, 0, i);
	mpz_clears(i, s, NULL);
}
*/
import "C"

import "unsafe"

// gmpCode ranks slots into an index that starts as zeros, or unranks. The index and the size, C(n,k), have
// the same length, which is a multiple of 8 bytes.
func gmpCode(index []byte, slots []int, size []byte, n int, unrank bool) {
	direction := map[bool]C.int{true: 1}[unrank]
	C.code((*C.uchar)(&index[0]), (*C.long)(unsafe.Pointer(&slots[0])), (*C.uchar)(&size[0]), C.size_t(len(size)), C.long(n), C.long(len(slots)), direction)
}
