//go:build peers

package bench

/*
#cgo LDFLAGS: -l:libopencore-amrwb.a -l:libopencore-amrnb.a
#include <opencore-amrnb/interf_dec.h>
#include <opencore-amrwb/dec_if.h>

// The loop is in C so that the cost of a cgo call is not charged to the library.
static void amr_play_all(short *pcm, const unsigned char *frames, int count, int each, int wide) {
	void *decoder = wide ? D_IF_init() : Decoder_Interface_init();
	for (int i = 0; i < count; i++, frames += each) {
		if (wide) D_IF_decode(decoder, frames, pcm, 0);
		else Decoder_Interface_Decode(decoder, frames, pcm, 0);
	}
	if (wide) D_IF_exit(decoder);
	else Decoder_Interface_exit(decoder);
}
*/
import "C"

// amrPlay decodes frames, whose length in bytes is each. Every frame's sound overwrites that of the one before.
func amrPlay(pcm *[320]int16, frames []byte, each int, wideband bool) {
	var wide C.int
	if wideband {
		wide = 1
	}
	C.amr_play_all((*C.short)(&pcm[0]), (*C.uchar)(&frames[0]), C.int(len(frames)/each), C.int(each), wide)
}
