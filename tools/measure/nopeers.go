//go:build !peers

package main

import (
	"errors"
	"fmt"
)

func absent(name string, rate int) coder {
	return coder{name: fmt.Sprint(name, " at ", rate), encode: func([]int16) ([][]byte, error) { return nil, errors.New("it needs -tags peers") }}
}

func opus(rate int) coder { return absent("Opus", rate) }
func amr(rate int) coder  { return absent("AMR", rate) }
func amrWB() coder        { return absent("AMR-WB", 15850) }

var speexBuffer = jitterBuffer{name: "libspeexdsp"}

var amrSpeechFrames func(pcm []int16) (speech int, err error)
