package testvectors

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/pulsecode/pulsecode/codec/voip"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors/internal/codecvector"
)

// checkPayloads takes each line as an RTP payload of the codec, and then the frames that it holds.
func checkPayloads(r *Result, _ string, text, _ []byte) error {
	return textio.Lines(bytes.NewReader(text), func(number int, line string) error {
		words := strings.Fields(strings.ToLower(line))
		if len(words) < 2 {
			return errors.New("want a payload, and then its frames or the word error")
		}
		payload, err := hex.DecodeString(words[0])
		if err != nil {
			return fmt.Errorf("the payload is not hexadecimal: %w", err)
		}
		r.Cases++
		r.expect(fmt.Sprint("line ", number), strings.Join(words[1:], " "), framesOf(payload))
		return nil
	})
}

func framesOf(payload []byte) string {
	var d voip.Depacketizer
	if _, err := d.Unmarshal(payload); err != nil {
		return "error"
	}
	words := make([]string, len(d.Frames))
	for i, frame := range d.Frames {
		if i < d.Repeats {
			words[i] = "repeat:"
		}
		words[i] += cmp.Or(hex.EncodeToString(frame), codecvector.Nothing)
	}
	return strings.Join(words, " ")
}
