package main

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math/rand"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

// payloads writes RTP payloads of random frames. It builds them as docs/calls.md says, and not
// through package voip, which they are to check.
func (m *maker) payloads() {
	const repeat, descriptor, empty = 0x80, 4, 5
	rng, lengths := rand.New(rand.NewSource(1)), []int{13, 16, 20, 30, 8, 0}
	// build takes the byte before each frame.
	build := func(heads ...byte) (payload, frames string) {
		for _, head := range heads {
			frame := make([]byte, lengths[head%8%6])
			rng.Read(frame)
			payload += hex.EncodeToString(append([]byte{head}, frame...))
			frames += " " + map[bool]string{true: "repeat:"}[head >= repeat] + cmp.Or(hex.EncodeToString(frame), codecvector.Nothing)
		}
		return payload, frames[1:]
	}
	var text strings.Builder
	valid := func(heads ...byte) {
		payload, frames := build(heads...)
		fmt.Fprintf(&text, "%s\t%s\n", payload, frames)
	}
	invalid := func(why string, cut int, heads ...byte) {
		payload, _ := build(heads...)
		fmt.Fprintf(&text, "%s\terror\t# %s\n", payload[:len(payload)-2*cut], why)
	}
	times := func(head byte, count int) []byte { return slices.Repeat([]byte{head}, count) }

	for kind := range byte(empty) {
		valid(kind)
		valid(repeat|kind, (kind+1)%empty)
		invalid("a frame that is cut short", 1, kind)
	}
	valid(empty)
	valid(descriptor, descriptor)
	valid(0, 1, 2, 3, descriptor, empty, empty, 1)
	valid(repeat|descriptor, repeat|empty, repeat|empty, 1, 1)
	valid(append(times(repeat|1, 10), times(1, 10)...)...)
	invalid("a second frame with no bytes", 16, 1, 1)
	invalid("no new frame", 0, repeat|1)
	invalid("a repeat after a new frame", 0, 1, repeat|1, 1)
	invalid("11 new frames", 0, times(descriptor, 11)...)
	invalid("11 repeats", 0, append(times(repeat|descriptor, 11), 1)...)
	for _, head := range []byte{6, 7, 1<<3 | 1, 1<<4 | 1, 1<<5 | 1, 1<<6 | 1} {
		invalid("an unknown kind", 0, head)
	}
	m.write("rtp/frames.payloads", []byte(text.String()))
}
