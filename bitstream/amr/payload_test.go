package amr

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func fromHex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

func TestOtherPeoplesPayloadsBothWays(t *testing.T) {
	table := string(testenv.ReadFile(t, testenv.Shared(t, "frames/rtp.tsv")[0]))
	rows := strings.Split(strings.TrimSpace(table), "\n")[1:]
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		codec, packing := Codec(slices.Index(codecKeys[:], cells[0])), BandwidthEfficient
		if cells[1] == OctetAligned.String() {
			packing = OctetAligned
		}
		frames, request, err := ParsePayload(nil, fromHex(cells[3]), codec, packing)
		if err != nil && !errors.Is(err, ErrInvalid) || fmt.Sprint(request) != cells[2] || !bytes.Equal(bytesOf(frames...), fromHex(cells[4])) {
			t.Errorf("%s: request %d, %x, %v", row, request, bytesOf(frames...), err)
		}
		if payload, err := AppendPayload(nil, frames, request, packing); err != nil || hex.EncodeToString(payload) != cells[3] {
			t.Errorf("%s: %x, %v", row, payload, err)
		}
	}
	if len(rows) != 58 {
		t.Errorf("%d payloads", len(rows))
	}
}

func TestOddPayloads(t *testing.T) {
	for _, c := range []struct {
		payload         string
		packing         Packing
		frames, request int
		want            error
	}{
		{"27c0", BandwidthEfficient, 1, 2, nil},
		{"87ff", BandwidthEfficient, 1, NoRequest, nil}, // a SID as the request, and padding
		{"7fff7f", OctetAligned, 2, 7, nil},
		{"f0400000000000", OctetAligned, 1, NoRequest, ErrInvalid},
		{"", BandwidthEfficient, 0, NoRequest, ErrLength},
		{"f0fcfc", OctetAligned, 0, NoRequest, ErrLength},
		{"207c00", OctetAligned, 0, NoRequest, ErrLength},
		{"f04400000000", OctetAligned, 0, NoRequest, ErrLength},
		{"f0fc74", OctetAligned, 0, NoRequest, ErrType},
		{"f07c", 2, 0, NoRequest, ErrField},
	} {
		frames, request, err := ParsePayload(nil, fromHex(c.payload), Narrowband, c.packing)
		if len(frames) != c.frames || request != c.request || !errors.Is(err, c.want) {
			t.Errorf("%s: %d frames, request %d, %v", c.payload, len(frames), request, err)
		}
	}
	for _, c := range []struct {
		frames  []Frame
		request int
		want    error
	}{
		{nil, 0, ErrLength}, {[]Frame{{}}, 8, ErrField}, {[]Frame{{Type: WB6600}}, -16, ErrField}, {[]Frame{{}}, 16, ErrField},
		{[]Frame{{}, {Type: WB6600}}, 0, ErrType}, {[]Frame{{Type: 12}}, 0, ErrType},
	} {
		if payload, err := AppendPayload([]byte{1}, c.frames, c.request, OctetAligned); len(payload) != 1 || !errors.Is(err, c.want) {
			t.Errorf("%d frames, request %d: %x, %v", len(c.frames), c.request, payload, err)
		}
	}
}

func FuzzPayload(f *testing.F) {
	rng := rand.New(rand.NewSource(1))
	for _, t := range allTypes() {
		for packing := range OctetAligned + 1 {
			payload, _ := AppendPayload(nil, []Frame{randomFrame(rng, t), randomFrame(rng, t)}, 3, packing)
			f.Add(payload, int(t.Codec()), int(packing))
		}
	}
	f.Fuzz(func(t *testing.T, payload []byte, codec, packing int) {
		frames, request, err := ParsePayload(nil, payload, Codec(codec), Packing(packing))
		if err != nil && !errors.Is(err, ErrInvalid) {
			return
		}
		built, err := AppendPayload(nil, frames, request, Packing(packing))
		again, sameRequest, _ := ParsePayload(nil, built, Codec(codec), Packing(packing))
		if err != nil || len(built) != len(payload) || !slices.Equal(again, frames) || sameRequest != request {
			t.Fatalf("%x builds to %x: %v", payload, built, err)
		}
	})
}
