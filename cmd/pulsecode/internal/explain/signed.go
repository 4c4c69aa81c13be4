package explain

import (
	"fmt"
	"math/big"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func (p *page) signed(code codespec.Code, vector []int) *big.Int {
	slots, amplitudes := anatomy.Pulses(code, vector)
	g, d := anatomy.GroupOf(code, amplitudes), len(slots)
	p.groupsBefore(code, g, "histogram", "amplitudes")
	signs := make([]int, d)
	for i, slot := range slots {
		if vector[slot] < 0 {
			signs[i] = 1
		}
	}
	return p.addOffset(g, p.join([]digit{
		{"amplitudes", p.part("The amplitudes are the word: "+textio.Format(amplitudes), func() *big.Int { return p.word(amplitudes) }), anatomy.Words(g.Counts).Size()},
		{"signs", p.part("The signs, with 1 for minus, are the word: "+textio.Format(signs), func() *big.Int { return p.signs(signs) }), new(big.Int).Lsh(big.NewInt(1), uint(d))},
		{"positions", p.part("The positions are the slots: "+textio.Format(slots), func() *big.Int { return p.combination(code.N, slots, pulsepos.Colex) }), anatomy.Binomial(code.N, d)},
	}))
}

func (p *page) signs(signs []int) *big.Int {
	within, before := p.word(signs), new(big.Int)
	for minus := range total(signs) {
		before.Add(before, anatomy.Binomial(len(signs), minus))
	}
	index := new(big.Int).Add(before, within)
	p.say(fmt.Sprintf("The words with fewer minus signs come first: %v + %v = %v", before, within, index))
	return index
}

func (p *page) tracks(code codespec.Code, vector []int) *big.Int {
	var digits []digit
	for t, track := range code.Tracks {
		var values []int
		for _, slot := range track.Slots {
			values = append(values, vector[slot])
		}
		stacked := anatomy.TrackCode(track)
		heading := fmt.Sprintf("Track %d has the slots %s. It is the stacked vector: %s", t, textio.Format(track.Slots), textio.Format(values))
		digits = append(digits, digit{fmt.Sprint("track ", t), p.part(heading, func() *big.Int { return p.signed(stacked, values) }), stacked.Plain.Size()})
	}
	return p.join(digits)
}

// groupsBefore lists the groups that come before g, or the first of them.
func (p *page) groupsBefore(code codespec.Code, g anatomy.Group, noun, sizes string) {
	const shown = 20
	own := fmt.Sprintf("Its %s has the %s: %s", noun, sizes, textio.Format(g.Sizes))
	if g.Offset.Sign() == 0 {
		p.say(own, "That is the first, so the offset is 0.")
		return
	}
	p.say(own, "The vectors that come before those are its offset.")
	rows, terms := [][]string{{sizes, "vectors"}}, []*big.Int{}
	for earlier := range anatomy.Groups(code) {
		if earlier.Offset.Cmp(g.Offset) == 0 {
			break
		}
		name := textio.Join(earlier.Sizes, ",")
		if len(terms) == shown {
			name, earlier.Vectors = "all others", new(big.Int).Sub(g.Offset, earlier.Offset)
		}
		rows, terms = append(rows, []string{name, earlier.Vectors.String()}), append(terms, earlier.Vectors)
		if len(terms) > shown {
			break
		}
	}
	p.sum(rows, terms)
}

func (p *page) addOffset(g anatomy.Group, within *big.Int) *big.Int {
	index := new(big.Int).Add(g.Offset, within)
	p.say(fmt.Sprintf("With the offset: %v + %v = %v", g.Offset, within, index))
	return index
}
