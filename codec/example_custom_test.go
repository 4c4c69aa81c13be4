package codec_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/wavfile"
)

// roundTrip codes a WAV file with any codebook, and decodes it again.
func roundTrip(wav io.Reader, book *pulsepos.Codebook) (frames [][]byte, heard audio.IntBuffer, err error) {
	file, err := wavfile.NewReader(wav, 8000)
	if err != nil {
		return nil, heard, err
	}
	speech, readErr := file.ReadAll()
	layout, layoutErr := bitstream.NewCustomLayout(book, 1, 8000) // on 1 grid, at 8 kHz
	encoder, err := codec.NewCustomEncoder(layout, codec.EffortDefault)
	if err := errors.Join(readErr, layoutErr, err); err != nil {
		return nil, heard, err
	}
	frames, err = encoder.Encode(speech)
	last, flushErr := encoder.Flush()
	frames = append(frames, last...)
	decodeErr := codec.NewCustomDecoder(layout).Decode(&heard, frames...)
	return frames, heard, errors.Join(err, flushErr, decodeErr)
}

// Six pulses on four tracks of 40 slots become a codec.
func Example_anyCodebook() {
	book, err := pulsepos.NewInterleaved(40, 2, 2, 1, 1)
	if err != nil {
		log.Fatal(err)
	}
	wav, err := os.Open("../samples/speech.wav")
	if err != nil {
		log.Fatal(err)
	}
	frames, heard, err := roundTrip(wav, book)
	if err := errors.Join(err, wav.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(frames), "frames of", len(frames[0]), "bytes give", heard.NumFrames(), "samples at", heard.Format.SampleRate, "Hz")
	// Output: 185 frames of 30 bytes give 37000 samples at 8000 Hz
}
