package verify

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// signMistakes lists the four ways to send the signs as plain bits, for a code that ranks them as a word.
func signMistakes(code codespec.Code) (list []mistake) {
	if !code.Signed() || !code.OnTrellis() {
		return nil
	}
	tracks := code.Tracks
	if tracks == nil {
		tracks = []pulsepos.Track{{Slots: make([]int, code.N)}}
		for slot := range code.N {
			tracks[0].Slots[slot] = slot
		}
	}
	words := signWords{}
	for _, bits := range []plainBits{{"minus", "lowest"}, {"minus", "highest"}, {"plus", "lowest"}, {"plus", "highest"}} {
		says := fmt.Sprintf("All its answers fit signs as plain bits, with 1 for %s and the first pulse in the %s bit. "+
			"The signs must be ranked as a word: those with fewer minus signs come first.", bits.one, bits.first)
		list = append(list, mistake{says: says, code: code, vector: func(vector []int, back bool) {
			for _, track := range tracks {
				pulses := slices.DeleteFunc(slices.Clone(track.Slots), func(slot int) bool { return vector[slot] == 0 })
				bits.exchange(vector, pulses, words.of(len(pulses)), back)
			}
		}})
	}
	return list
}

// signWords keeps the codes of the signs alone, by the number of pulses.
type signWords map[int]*pulsepos.Code

func (w signWords) of(pulses int) *pulsepos.Code {
	if w[pulses] == nil {
		book, _ := pulsepos.NewPulses(pulses, pulses, 1) // a part of a valid code
		w[pulses] = &book.Code
	}
	return w[pulses]
}

// A plainBits says which sign is a 1, and in which bit the first pulse's sign is.
type plainBits struct{ one, first string }

// exchange gives the pulses in some slots of vector the signs whose plain bits are the index of their
// present signs in words. With back it does the reverse.
func (b plainBits) exchange(vector, slots []int, words *pulsepos.Code, back bool) {
	place := func(pulse int) int {
		if b.first == "lowest" {
			return pulse
		}
		return len(slots) - 1 - pulse
	}
	one, word := signed(1, b.one == "minus"), make([]int, len(slots))
	for i, slot := range slots {
		word[i] = signed(1, vector[slot] < 0)
	}
	if back {
		number := new(big.Int)
		for i, sign := range word {
			if sign == one {
				number.SetBit(number, place(i), 1)
			}
		}
		word = anatomy.Unrank(words, number)
	} else {
		number := anatomy.Rank(words, word)
		for i := range word {
			word[i] = signed(one, number.Bit(place(i)) == 0)
		}
	}
	for i, slot := range slots {
		vector[slot] = word[i] * max(vector[slot], -vector[slot])
	}
}
