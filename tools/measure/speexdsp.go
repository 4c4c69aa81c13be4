//go:build peers

package main

/*
#cgo LDFLAGS: -lspeexdsp
#include <speex/speex_jitter.h>

// A packet's data is the number of its frame.
static void put(JitterBuffer *buffer, int frame, int span) {
	JitterBufferPacket packet = {(char *)&frame, sizeof frame, frame * span, span, frame};
	jitter_buffer_put(buffer, &packet);
}

// get returns the frame of one read, or -1.
static int get(JitterBuffer *buffer, int span) {
	int frame;
	spx_int32_t offset;
	JitterBufferPacket packet = {(char *)&frame, sizeof frame};
	int status = jitter_buffer_get(buffer, &packet, span, &offset);
	jitter_buffer_tick(buffer);
	return status == JITTER_BUFFER_OK ? frame : -1;
}
*/
import "C"

import "github.com/pulsecode/pulsecode/codec"

// speexBuffer is the adaptive jitter buffer of libspeexdsp, with its default settings.
var speexBuffer = jitterBuffer{"libspeexdsp", func(l link, _ [][]byte) (map[int]int, error) {
	buffer := C.jitter_buffer_init(codec.FrameSamples)
	defer C.jitter_buffer_destroy(buffer)
	reads := map[int]int{}
	push := func(frame int) error {
		C.put(buffer, C.int(frame), codec.FrameSamples)
		return nil
	}
	read := func(now int) error {
		if frame := C.get(buffer, codec.FrameSamples); frame >= 0 {
			reads[int(frame)] = now
		}
		return nil
	}
	return reads, l.replay(push, read)
}}
