package explain

import (
	"fmt"
	"math/big"

	"github.com/pulsecode/pulsecode/internal/codespec"
)

const delannoyRule = "D(m,k) is the number of vectors of m values whose sizes sum to at most k. It is 0 for k < 0."

// delannoy returns D(m,k), which is the sum of 2^d·C(m,d)·C(k,d) over d.
func delannoy(m, k int) *big.Int {
	sum, term := new(big.Int), big.NewInt(1)
	for d := range int64(min(m, k) + 1) {
		sum.Add(sum, term)
		term.Mul(term, big.NewInt(2*(int64(m)-d)*(int64(k)-d)))
		term.Quo(term, big.NewInt((d+1)*(d+1)))
	}
	return sum
}

func (p *page) pvq(code codespec.Code, vector []int) *big.Int {
	p.say(delannoyRule, "A slot with m slots after it and k units in those adds D(m,k-1). A negative value of size s adds D(m,k+s) too.")
	return p.pyramid(code, vector, func(value, m, k, _ int) (string, *big.Int) {
		rule, term := fmt.Sprintf("D(%d,%d)", m, k-1), delannoy(m, k-1)
		if value < 0 {
			rule += fmt.Sprintf(" + D(%d,%d)", m, k-value)
			term.Add(term, delannoy(m, k-value))
		}
		return rule, term
	})
}

func (p *page) mpvq(code codespec.Code, vector []int) *big.Int {
	p.say(delannoyRule, "A slot with p pulses before it, m slots after it and k units in those adds 2^(p+1)*D(m,k-1). A negative value adds 2^p too.")
	return p.pyramid(code, vector, func(value, m, k, before int) (string, *big.Int) {
		rule, term := fmt.Sprintf("2^%d*D(%d,%d)", before+1, m, k-1), delannoy(m, k-1)
		term.Lsh(term, uint(before+1))
		if value < 0 {
			rule += fmt.Sprintf(" + 2^%d", before)
			term.SetBit(term, before, 1)
		}
		return rule, term
	})
}

// pyramid adds up a term for each slot, as far as the last pulse. The function termOf gets the slot's
// value, the slots after it, the units in those, and the number of pulses before it.
func (p *page) pyramid(code codespec.Code, vector []int, termOf func(value, m, k, before int) (string, *big.Int)) *big.Int {
	rows, terms := [][]string{{"slot", "value", "", "term"}}, []*big.Int{}
	left, before := code.K, 0
	for slot := 0; left > 0; slot++ {
		value := vector[slot]
		left -= max(value, -value)
		rule, term := termOf(value, len(vector)-1-slot, left, before)
		rows, terms = append(rows, []string{fmt.Sprint(slot), fmt.Sprint(value), rule, term.String()}), append(terms, term)
		if value != 0 {
			before++
		}
	}
	return p.sum(rows, terms)
}
