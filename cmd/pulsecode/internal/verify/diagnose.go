package verify

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// A mistake is a common way to get a code wrong. A program that makes it has another code, or
// changes the vectors or the indices on their way in and out.
type mistake struct {
	says string
	code codespec.Code
	// Each of these turns ours into the program's, and with back the other way. Nil changes nothing.
	value func(value int, back bool) int
	index func(index *big.Int, back bool) *big.Int
	// reversed says that the program has each vector back to front.
	reversed bool
}

// siblings lists the codes that have the same vectors in different orders.
var siblings = [][]string{{"stacked", "pvq", "mpvq"}, {"multiset", "category"}}

func mistakesFor(code codespec.Code) (list []mistake) {
	other := func(name, order, says string) {
		if built, err := codespec.Parse(name, order, code.ShapeText()).Build(); err == nil {
			list = append(list, mistake{says: says, code: built})
		}
	}
	for _, order := range code.Orders() {
		if order != code.Order {
			other(code.Name, order.String(), fmt.Sprintf("All its answers fit the order %v, not %v. If that is what you want, give --order %v.", order, code.Order, order))
		}
	}
	for _, family := range siblings {
		for _, name := range family {
			if name != code.Name && slices.Contains(family, code.Name) {
				other(name, "", fmt.Sprintf("All its answers fit the order of the code %s, which has the same vectors as %s.", name, code.Name))
			}
		}
	}
	if code.Plain != nil {
		for step, word := range map[int]string{1: "high", -1: "low"} {
			list = append(list, mistake{says: "It is off by one: all its indices are 1 too " + word + ". Indices count from 0.", code: code,
				index: func(index *big.Int, back bool) *big.Int { return anatomy.Plus(index, signed(step, back)) }})
		}
		list = append(list, mistake{says: "All its indices count from the other end.", code: code,
			index: func(index *big.Int, _ bool) *big.Int {
				return new(big.Int).Sub(anatomy.Plus(code.Plain.Size(), -1), index)
			}})
	}
	if code.Signed() {
		list = append(list, mistake{says: "All its answers fit if the signs are reversed.", code: code, value: func(value int, _ bool) int { return -value }})
	} else {
		list = append(list, mistake{says: "It is off by one: all its answers fit if slots and symbols count from 1. They count from 0.", code: code,
			value: func(value int, back bool) int { return value + signed(1, back) }})
	}
	return append(list, mistake{says: "All its answers fit if each vector is read from its other end.", code: code, reversed: true})
}

func signed(step int, negative bool) int {
	if negative {
		return -step
	}
	return step
}

// diagnose names a mistake that explains all the answers to valid cases, if one of those is wrong.
func (e Exam) diagnose(answered []question) string {
	valid := slices.DeleteFunc(slices.Clone(answered), func(q question) bool { return q.Kind != testvectors.BothWays })
	if !slices.ContainsFunc(valid, func(q question) bool { return q.got != q.want }) {
		return ""
	}
	for _, m := range mistakesFor(e.Code) {
		if m.explains(valid, e.Ranking) {
			return m.says
		}
	}
	return ""
}

// explains reports whether m gives every answer. A case that is invalid for a program with the
// mistake may have any answer, as long as some wrong answers are left to explain.
func (m mistake) explains(questions []question, ranking bool) bool {
	explained, answerTo := 0, m.unrank
	if ranking {
		answerTo = m.rank
	}
	for _, q := range questions {
		answer, err := answerTo(q.Case)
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

func (m mistake) change(vector []int, back bool) []int {
	vector = slices.Clone(vector)
	for i := 0; i < len(vector) && m.value != nil; i++ {
		vector[i] = m.value(vector[i], back)
	}
	if m.reversed {
		slices.Reverse(vector)
	}
	return vector
}

func (m mistake) rank(c testvectors.Case) (string, error) {
	vector := m.change(c.Vector, true)
	if m.code.Format != nil {
		parameters := make([]int, len(c.Parameters))
		err := m.code.Format.Rank(parameters, vector)
		return textio.Format(parameters), err
	}
	index := new(big.Int)
	err := m.code.Plain.RankBig(index, vector)
	if m.index != nil {
		index = m.index(index, false)
	}
	return index.String(), err
}

func (m mistake) unrank(c testvectors.Case) (_ string, err error) {
	vector := make([]int, m.code.Len())
	switch {
	case m.code.Format != nil:
		err = m.code.Format.Unrank(vector, c.Parameters)
	case m.index != nil:
		err = m.code.Plain.UnrankBig(vector, m.index(c.Index, true))
	default:
		err = m.code.Plain.UnrankBig(vector, c.Index)
	}
	return textio.Format(m.change(vector, false)), err
}
