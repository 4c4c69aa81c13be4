package main

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec/internal/encoder"
	"github.com/pulsecode/pulsecode/codec/internal/synth"
	"github.com/pulsecode/pulsecode/internal/testsignal"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

func TestTrainingIsSeededAndGivesAWorkingCodec(t *testing.T) {
	speech, err := wavio.ReadFile("../../../samples/speech.wav")
	if err != nil {
		t.Fatal(err)
	}
	var tables *synth.Tables
	var sources [3][]byte
	for i, seed := range []int64{1, 1, 2} {
		if tables, err = Tables([][]int16{speech, speech, speech, nil}, Options{Seed: seed, Passes: 1}); err == nil {
			sources[i], err = Source(tables)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if !bytes.Equal(sources[0], sources[1]) || bytes.Equal(sources[0], sources[2]) {
		t.Error("the seed does not decide the tables")
	}

	layout, _ := bitstream.LayoutOf(6400)
	e, decoder := encoder.New(encoder.NewCodebooks(tables), encoder.Default), new(synth.Decoder)
	decoder.Reset(tables)
	var decoded []int16
	eachFrame(slices.Clone(speech), func(pcm *[bitstream.FrameSamples]int16) {
		frame, err := e.Encode(pcm, layout)
		if err != nil {
			t.Fatal(err)
		}
		decoder.Decode(pcm, frame)
		decoded = append(decoded, pcm[:]...)
	})
	if snr := testsignal.FromPCM(speech).SegmentalSNR(testsignal.FromPCM(decoded[bitstream.Delay:])); snr < 9 {
		t.Errorf("the new tables give %.1f dB", snr)
	}
	if _, err := Tables([][]int16{speech}, Options{}); !errors.Is(err, ErrTooLittle) {
		t.Errorf("five seconds: %v", err)
	}
}
