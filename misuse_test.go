// Package pulsecode_test holds what every public package must do alike.
package pulsecode_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/big"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
	"github.com/pulsecode/pulsecode/bitstream/g729"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/codec/voip"
	"github.com/pulsecode/pulsecode/mpexc"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
	"github.com/pulsecode/pulsecode/testvectors"
	"github.com/pulsecode/pulsecode/wavfile"
)

var of = reflect.ValueOf

func must[T comparable](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// working returns a usable value of every type that has methods or is an argument.
func working() []reflect.Value {
	book, encoder := must(pulsepos.NewStacked(40, 4)), must(codec.NewEncoder(6400, 0))
	const header = bitstream.Magic + "\x01"
	layout := must(bitstream.NewCustomLayout(book, 1, 8000))
	return []reflect.Value{
		of(layout), of(layout.NewFrame()), of(must(codec.NewCustomEncoder(layout, 0))), of(codec.NewCustomDecoder(layout)), of(new(audio.IntBuffer)),
		of(bitstream.NewCustomWriter(io.Discard, layout)), of(new(wavfile.Reader)), of(make([][]byte, 1)),
		of(book), of(must(pulsepos.NewCombination(50, 40, pulsepos.Lex))), of(must(pulsepos.NewRadix(big.NewInt(3)))), of(must(standard.Lookup("g729-17"))),
		of(must(mpexc.NewAnalyzer(book, 8000))), of(must(mpexc.NewSearcher(40, 2))), of(must(mpexc.NewMLQSearcher(40, 2, []float32{1}))),
		of(new(bitstream.BitReader)), of(new(bitstream.BitWriter)), of(new(bitstream.DamageError)), of(new(bitstream.Descriptor)),
		of(&bitstream.Frame{Rate: 6400}), of(must(bitstream.LayoutOf(6400))), of(bitstream.NewWriter(io.Discard)),
		of(must(bitstream.NewReader(bytes.NewBufferString(header)))),
		of(new(g7231.Frame)), of(new(g7231.FrameError)), of(must(g7231.NewReader(bytes.NewBufferString(header), g7231.Raw))),
		of(new(amr.Frame)), of(must(amr.NewRawReader(bytes.NewBufferString("|"), amr.Wideband))), of(must(amr.NewWriter(io.Discard, amr.Header{}))),
		of(new(g729.Frame)), of(must(g729.NewReader(bytes.NewBufferString(header), g729.Raw))), of(must(g729.NewWriter(io.Discard, g729.Serial))),
		of(&framejson.Record{Type: "sid"}), of(make([]amr.Frame, 1)), of(make([]g729.Frame, 1)),
		of(encoder), of(codec.NewDecoder()), of(codec.NewWriter(io.Discard, encoder)), of(must(codec.NewReader(bytes.NewBufferString(header), codec.NewDecoder()))),
		of(must(voip.NewSender(encoder, voip.SenderConfig{}))), of(must(voip.NewReceiver(codec.NewDecoder(), voip.ReceiverConfig{}))),
		of(new(pulsepos.Trellis)), of(must(testvectors.NewSuite(testvectors.Request{Code: "pvq", Shape: "n=2 k=1"}))),
		of(new(voip.Payloader)), of(new(voip.Depacketizer)),
		of(big.NewInt(1)), of(bytes.NewBufferString(header)), of(testvectors.Embedded()), of(8000),
		of(&audio.Float32Buffer{Format: &audio.Format{NumChannels: 1, SampleRate: 8000}, Data: make([]float32, 400)}),
		of(make([]int, 40)), of(make([]float32, 40)), of(make([]int16, codec.FrameSamples)), of(make([]byte, 16)), of(make([]*big.Int, 1)), of(make([]uint64, 1)),
	}
}

// abuse calls f with every mix of working values, zero values and pointers to zero values.
func abuse(t *testing.T, name string, f reflect.Value, values, args []reflect.Value) {
	kind := f.Type()
	if len(args) == kind.NumIn() {
		defer func() {
			if cause := recover(); cause != nil {
				t.Errorf("%s%.100v panics: %v", name, args, cause)
			}
		}()
		if kind.IsVariadic() {
			f.CallSlice(args)
		} else {
			f.Call(args)
		}
		return
	}
	next := kind.In(len(args))
	choices := []reflect.Value{reflect.Zero(next)}
	for _, value := range values {
		if !value.Type().AssignableTo(next) {
			continue
		}
		choices = append(choices, value)
		if value.Kind() == reflect.Pointer {
			choices = append(choices, reflect.New(value.Type().Elem()))
		}
	}
	for _, choice := range choices {
		abuse(t, name, f, values, append(args[:len(args):len(args)], choice))
	}
}

func TestNilAndZeroValuesNeverPanic(t *testing.T) {
	for _, f := range []reflect.Value{
		of(pulsepos.Combinadic), of(pulsepos.FromMaskBig), of(pulsepos.MaskBig), of(pulsepos.NewMultilevel), of(pulsepos.NewRepeats),
		of(pulsepos.NewCodebook), of(pulsepos.NewTracks), of(pulsepos.NewRadix), of(mpexc.NewAnalyzer), of(mpexc.NewFormatAnalyzer),
		of(mpexc.NewMLQSearcher), of(bitstream.NewReader), of(bitstream.NewWriter), of(g7231.NewReader), of(g7231.Detect), of(g7231.ParsePayload),
		of(amr.NewReader), of(amr.NewRawReader), of(amr.NewWriter), of(amr.Detect), of(amr.ParsePayload), of(amr.AppendPayload),
		of(g729.NewReader), of(g729.NewWriter), of(g729.Detect), of(g729.ParsePayload), of(g729.AppendPayload), of(framejson.Parse),
		of(bitstream.NewCustomLayout), of(bitstream.NewFormatLayout), of(bitstream.NewCustomWriter), of(bitstream.NewAnyReader), of(wavfile.NewReader),
		of(codec.NewCustomEncoder), of(codec.NewCustomDecoder), of(codec.NewCustomWriter), of(codec.NewAnyReader), of(pulsepos.NewInterleaved), of(mpexc.NewGridSearcher),
		of(codec.NewReader), of(codec.NewWriter), of(voip.NewSender), of(voip.NewReceiver), of(testvectors.Verify), of(testvectors.NewSuite), of(testvectors.StreamSuite), of(testvectors.DecodeFrames), of(pulsepos.NewPlainMultilevel),
	} {
		abuse(t, runtime.FuncForPC(f.Pointer()).Name(), f, working(), nil)
	}
	for _, value := range working() {
		if value.Kind() != reflect.Pointer || !strings.Contains(value.Type().Elem().PkgPath(), "pulsecode") {
			continue
		}
		for i := range value.NumMethod() {
			name := value.Type().String() + "." + value.Type().Method(i).Name
			abuse(t, name, value.Method(i), working(), nil)
			abuse(t, "zero "+name, reflect.New(value.Type().Elem()).Method(i), working(), nil)
		}
	}
}

func TestWhatCannotWorkSaysSo(t *testing.T) {
	pcm := make([]int16, 1)
	_, packet := new(bitstream.Reader).ReadPacket()
	_, samples := new(codec.Reader).Read(pcm)
	_, file := bitstream.NewReader(nil)
	_, frames := g7231.NewReader(nil, g7231.Raw)
	_, decoder := codec.NewReader(new(bytes.Buffer), nil)
	_, vectors := testvectors.Verify(nil, ".")
	_, encoder := new(codec.Encoder).AppendFrame(nil, pcm)
	if strings.Contains(encoder.Error(), "effort") {
		t.Errorf("a zero Encoder names the wrong cause: %v", encoder)
	}
	for i, err := range []error{
		encoder, packet, samples, file, frames, decoder, vectors, new(g7231.Reader).ReadFrame(new(g7231.Frame)),
		must(g7231.NewReader(new(bytes.Buffer), g7231.Raw)).ReadFrame(nil), new(bitstream.Writer).Finish(0),
		bitstream.NewWriter(nil).WritePacket(make([]byte, 16)), new(codec.Writer).Close(), codec.NewWriter(io.Discard, nil).Write(pcm),
		new(amr.Reader).ReadFrame(new(amr.Frame)), new(amr.Writer).WriteFrame(new(amr.Frame)), new(amr.Frame).SetRecord(nil),
		new(g729.Reader).ReadFrame(new(g729.Frame)), new(g729.Writer).WriteFrame(new(g729.Frame)), new(g729.Frame).SetRecord(nil),
	} {
		if !errors.Is(err, fs.ErrInvalid) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}
