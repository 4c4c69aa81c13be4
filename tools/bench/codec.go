//go:build peers

package bench

/*
#cgo LDFLAGS: -l:libopus.a -lm
#include <opus/opus.h>

enum { frame = 160, room = 64 };

// Each packet has a space of room bytes, with its length in the first. These return the bytes, or −1.
static int encode_speech(unsigned char *packets, const opus_int16 *pcm, int frames) {
	OpusEncoder *e = opus_encoder_create(8000, 1, OPUS_APPLICATION_VOIP, 0);
	if (!e) return -1;
	opus_encoder_ctl(e, OPUS_SET_BITRATE(8000));
	opus_encoder_ctl(e, OPUS_SET_COMPLEXITY(0));
	int bytes = 0;
	for (int i = 0; i < frames && bytes >= 0; i++, packets += room) {
		int length = opus_encode(e, pcm + i*frame, frame, packets + 1, room - 1);
		packets[0] = length;
		bytes = length < 0 ? -1 : bytes + length;
	}
	opus_encoder_destroy(e);
	return bytes;
}

static int decode_speech(opus_int16 *pcm, const unsigned char *packets, int frames) {
	OpusDecoder *d = opus_decoder_create(8000, 1, 0);
	if (!d) return -1;
	int bytes = 0;
	for (int i = 0; i < frames && bytes >= 0; i++, packets += room) {
		bytes = opus_decode(d, packets + 1, packets[0], pcm + i*frame, frame, 0) < 0 ? -1 : bytes + packets[0];
	}
	opus_decoder_destroy(d);
	return bytes;
}
*/
import "C"

// opusRoom is the bytes that each frame needs in the packets of the functions below.
const opusRoom = C.room

// opusEncodeSpeech is libopus at its quickest: 8 kHz, 8000 bit/s, voip and complexity 0. It returns the bytes spent, or −1.
func opusEncodeSpeech(packets []byte, pcm []int16, frames int) int {
	return int(C.encode_speech((*C.uchar)(&packets[0]), (*C.opus_int16)(&pcm[0]), C.int(frames)))
}

func opusDecodeSpeech(pcm []int16, packets []byte, frames int) int {
	return int(C.decode_speech((*C.opus_int16)(&pcm[0]), (*C.uchar)(&packets[0]), C.int(frames)))
}
