package verify

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/ranking"
	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// A mistake is a common way to get a code wrong. A program that makes it behaves as if it had
// another code, or as if it changed the vectors or the indices on their way in and out.
type mistake struct {
	says string
	code codespec.Code
	// Each of these turns what code has into what the program has, and with back the other way.
	// Nil changes nothing. The function vector works in place.
	vector func(vector []int, back bool)
	index  func(index *big.Int, back bool) *big.Int
	// reversed says that the program has a format's parameters back to front.
	reversed bool
}

// mistakesFor lists the mistakes that a code invites. Where several fit, the first is named.
func mistakesFor(code codespec.Code) []mistake {
	return slices.Concat(otherCodes(code), trackMistakes(code), indexMistakes(code), valueMistakes(code), signMistakes(code))
}

// otherCodes lists the code's other orders, and the codes that have the same vectors.
func otherCodes(code codespec.Code) (list []mistake) {
	if code.Plain == nil {
		return nil
	}
	for _, order := range code.Orders() {
		if other, err := codespec.Parse(code.Name, order.String(), code.ShapeText()).Build(); err == nil && order != code.Order {
			says := fmt.Sprintf("All its answers fit the order %v, not %v. If that is what you want, give --order %v.", order, code.Order, order)
			list = append(list, mistake{says: says, code: other})
		}
	}
	for _, name := range codespec.Codes() {
		if other, err := codespec.Parse(name, "", code.ShapeText()).Build(); err == nil && name != code.Name && sameVectors(code, other) {
			says := fmt.Sprintf("All its answers fit the order of the code %s, which has the same vectors as %s.", name, code.Name)
			list = append(list, mistake{says: says, code: other})
		}
	}
	return list
}

// sameVectors judges two codes of one shape by their sizes, and by the first vector of a.
func sameVectors(a, b codespec.Code) bool {
	return a.Signed() == b.Signed() && a.Plain.Size().Cmp(b.Plain.Size()) == 0 &&
		b.Plain.RankBig(new(big.Int), anatomy.Unrank(a.Plain, new(big.Int))) == nil
}

func trackMistakes(code codespec.Code) (list []mistake) {
	if code.Format != nil {
		return formatMistakes(code)
	}
	if len(code.Tracks) < 2 {
		return nil
	}
	backward := slices.Clone(code.Tracks)
	slices.Reverse(backward)
	if book, err := pulsepos.NewTracks(code.N, backward...); err == nil {
		list = append(list, mistake{says: "All its answers fit if the tracks are joined in reverse. Track 0 is the most significant.", code: codespec.OfBook(book)})
	}
	if book, err := pulsepos.NewInterleaved(code.N, code.Lists[0]...); err == nil && !code.Interleaved() {
		list = append(list, mistake{says: "All its answers fit evenly interleaved tracks, and not those of --track-slots.", code: codespec.OfBook(book)})
	}
	return list
}

func formatMistakes(code codespec.Code) (list []mistake) {
	tracks := code.Format.Codebooks()[0].Tracks()
	uneven := slices.ContainsFunc(tracks, func(t pulsepos.Track) bool { return len(t.Slots) != len(tracks[0].Slots) })
	if len(code.Format.Codebooks()) == 1 && !uneven {
		list = append(list, mistake{says: "All its answers fit if the tracks are in reverse order.", code: code, vector: func(vector []int, _ bool) {
			for t, track := range tracks[:len(tracks)/2] {
				for i, other := range tracks[len(tracks)-1-t].Slots {
					vector[track.Slots[i]], vector[other] = vector[other], vector[track.Slots[i]]
				}
			}
		}})
	}
	return append(list, mistake{says: "All its answers fit if the parameters are in reverse order.", code: code, reversed: true})
}

func indexMistakes(code codespec.Code) []mistake {
	if code.Plain == nil {
		return nil
	}
	shifted := func(step int, word string) mistake {
		return mistake{says: "It is off by one: all its indices are 1 too " + word + ". Indices count from 0.", code: code,
			index: func(index *big.Int, back bool) *big.Int { return anatomy.Plus(index, signed(step, back)) }}
	}
	last := anatomy.Plus(code.Plain.Size(), -1)
	return []mistake{shifted(1, "high"), shifted(-1, "low"), {says: "All its indices count from the other end.", code: code,
		index: func(index *big.Int, _ bool) *big.Int { return new(big.Int).Sub(last, index) }}}
}

func valueMistakes(code codespec.Code) []mistake {
	each := func(says string, change func(value int, back bool) int) mistake {
		return mistake{says: says, code: code, vector: func(vector []int, back bool) {
			for i, value := range vector {
				vector[i] = change(value, back)
			}
		}}
	}
	values := each("It is off by one: all its answers fit if slots and symbols count from 1. They count from 0.",
		func(value int, back bool) int { return value + signed(1, back) })
	if code.Signed() {
		values = each("All its answers fit if the signs are reversed.", func(value int, _ bool) int { return -value })
	}
	return []mistake{values, {says: "All its answers fit if each vector is read from its other end.", code: code,
		vector: func(vector []int, _ bool) { slices.Reverse(vector) }}}
}

func signed(magnitude int, negative bool) int {
	if negative {
		return -magnitude
	}
	return magnitude
}

// explains reports whether m gives every answer. A case that is invalid for a program with the
// mistake may have any answer, as long as some wrong answers are left to explain.
func (m mistake) explains(questions []question, ranking bool) bool {
	explained, answerTo := 0, m.unrank
	if ranking {
		answerTo = m.rank
	}
	for _, q := range questions {
		answer, err := answerTo(q)
		switch {
		case err != nil:
		case answer != q.got:
			return false
		case answer != q.want:
			explained++
		}
	}
	return explained >= min(2, len(questions))
}

func (m mistake) rank(q question) (string, error) {
	vector := q.vector()
	if m.vector != nil {
		m.vector(vector, true)
	}
	if m.code.Format != nil {
		parameters := make([]int, len(q.Parameters))
		err := m.code.Format.Rank(parameters, vector)
		return m.parameters(parameters), err
	}
	index := new(big.Int)
	err := m.code.Plain.RankBig(index, vector)
	if m.index != nil {
		index = m.index(index, false)
	}
	return index.String(), err
}

func (m mistake) parameters(list []int) string {
	if m.reversed {
		list = slices.Clone(list)
		slices.Reverse(list)
	}
	return textio.Format(list)
}

func (m mistake) unrank(q question) (string, error) {
	line := m.parameters(q.Parameters)
	if m.index != nil {
		line = m.index(q.Index, true).String()
	} else if q.Index != nil {
		line = q.Index.String()
	}
	vector, err := ranking.VectorOf(m.code, line)
	if err == nil && m.vector != nil {
		m.vector(vector, false)
	}
	return textio.Format(vector), err
}
