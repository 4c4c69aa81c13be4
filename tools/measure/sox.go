//go:build peers

package main

import (
	"bytes"
	"encoding/binary"
	"strings"
)

// amrSpeechFrames counts the frames that AMR sends as speech. SoX runs it with its DTX on.
var amrSpeechFrames = func(pcm []int16) (speech int, err error) {
	raw, _ := binary.Append(nil, binary.LittleEndian, pcm) // a valid type
	file, err := execute(raw, strings.Fields("sox -t s16 -L -r 8000 -c 1 - -C 7 -t amr-nb -")...)
	// A frame's first byte has its type, which tells its length.
	const speechType, speechBytes, descriptorType, descriptorBytes = 7, 32, 8, 6
	frames := bytes.TrimPrefix(file, []byte("#!AMR\n"))
	for at := 0; at < len(frames); {
		switch frames[at] >> 3 & 15 {
		case speechType:
			speech++
			at += speechBytes
		case descriptorType:
			at += descriptorBytes
		default:
			at++
		}
	}
	return speech, err
}
