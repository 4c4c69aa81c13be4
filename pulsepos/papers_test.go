package pulsepos

import (
	"fmt"
	"math/big"
	"slices"
	"testing"
)

// digits reads each word as one vector of single digits.
func digits(words ...string) (list [][]int) {
	for _, word := range words {
		var v []int
		for _, digit := range word {
			v = append(v, int(digit-'0'))
		}
		list = append(list, v)
	}
	return list
}

func checkSize(t *testing.T, c *Code, want string) {
	t.Helper()
	if c.Size().String() != want {
		t.Errorf("Size = %v, want %s", c.Size(), want)
	}
}

func TestKabal(t *testing.T) {
	checkSize(t, must(NewCombination(20, 3, Colex)), "1140")
	checkSize(t, must(NewMultiset(20, 3)), "1540")
	checkSize(t, must(NewCategory(20, 5)), "42504")

	table1 := "[{[1 1 1 1 1] 15504} {[1 1 1 2] 19380} {[1 2 2] 3420} {[1 1 3] 3420} {[2 3] 380} {[1 4] 380} {[5] 20}]"
	if list, err := Categories(20, 5); err != nil || fmt.Sprint(list) != table1 {
		t.Errorf("Categories = %v, %v", list, err)
	}
	if list, _ := Categories(20, 3); new(big.Int).Add(list[1].Size, list[2].Size).Int64() != 400 {
		t.Errorf("the selections with a repeat are %v, want 400", list[1:])
	}

	c := must(NewMultilevel([]int{4, 2, 3}, Colex))
	checkSize(t, c, "1260")
	for index, word := range map[int64]string{0: "222110000", 304: "022010210", 1259: "000011222"} {
		checkPair(t, c, digits(word)[0], big.NewInt(index))
	}
}

func TestOrmrod(t *testing.T) {
	choices, deltas := digits("23", "13", "12", "03", "02", "01"), digits("31", "22", "21", "13", "12", "11")
	checkList(t, must(NewCombination(4, 2, RevLex)), choices)
	for i, slots := range choices {
		dst := make([]int, 2)
		if err := Deltas(dst, slots); err != nil || !slices.Equal(dst, deltas[i]) {
			t.Errorf("Deltas(%v) = %v, %v", slots, dst, err)
		}
		if err := FromDeltas(dst, deltas[i]); err != nil || !slices.Equal(dst, slots) {
			t.Errorf("FromDeltas(%v) = %v, %v", deltas[i], dst, err)
		}
		// Section 2.1: more slots in front leave the index as it is.
		checkPair(t, must(NewCombination(9, 2, RevLex)), []int{slots[0] + 5, slots[1] + 5}, big.NewInt(int64(i)))
	}
}

func TestMascella(t *testing.T) {
	checkList(t, must(NewComposition(3, 5, Lex)), digits("005", "014", "023", "032", "041", "050", "104",
		"113", "122", "131", "140", "203", "212", "221", "230", "302", "311", "320", "401", "410", "500"))
	checkList(t, must(NewComposition(3, 4, RevLex)), digits("400", "310", "301", "220", "211", "202", "130",
		"121", "112", "103", "040", "031", "022", "013", "004"))
	checkList(t, must(NewComposition(3, 4, Colex)), digits("400", "310", "220", "130", "040", "301", "211",
		"121", "031", "202", "112", "022", "103", "013", "004"))

	for _, example := range []struct {
		word, counts string
		order        Order
		index        int64
	}{
		{"012001", "321", Lex, 20},
		{"30224402", "20312", Lex, 304},
		{"30224402", "20312", RevLex, 190},
		{"302121011", "2421", Colex, 76},
		{"031212232", "1242", Lex, 76},
	} {
		counts := make([]int, len(example.counts))
		if err := Counts(counts, digits(example.word)[0]); err != nil || !slices.Equal(counts, digits(example.counts)[0]) {
			t.Fatalf("Counts(%s) = %v, %v", example.word, counts, err)
		}
		checkPair(t, must(NewComposition(len(counts), len(example.word), example.order)), counts, big.NewInt(example.index))
	}
}

// The word 021201102 splits into u = 011101101 and w = 212112.
func TestSplitExample(t *testing.T) {
	u, _ := must(NewMultilevel([]int{3, 6}, Split)).Rank(digits("011101101")[0])
	w, _ := must(NewMultilevel([]int{0, 3, 3}, Split)).Rank(digits("212112")[0])
	if u != 41 || w != 8 {
		t.Errorf("r(u) = %d, r(w) = %d; want 41, 8", u, w)
	}
	checkPair(t, must(NewMultilevel([]int{3, 3, 3}, Split)), digits("021201102")[0], big.NewInt(8*84+41))
}

func TestMcCaffrey(t *testing.T) {
	elements := digits("012", "013", "014", "023", "024", "034", "123", "124", "134", "234")
	checkList(t, must(NewCombination(5, 3, Lex)), elements)
	checkCombinadic := func(index int, want []int) {
		t.Helper()
		dst := make([]int, len(want))
		if err := Combinadic(dst, big.NewInt(int64(index))); err != nil || !slices.Equal(dst, want) {
			t.Errorf("Combinadic(%d) = %v, %v; want %v", index, dst, err, want)
		}
	}
	for m, want := range digits("210", "310", "320", "321", "410", "420", "421", "430", "431", "432") {
		checkCombinadic(m, want)
		checkPair(t, must(NewCombination(5, 3, Lex)), []int{4 - want[0], 4 - want[1], 4 - want[2]}, big.NewInt(int64(9-m)))
	}
	for index, want := range map[int]string{27: "6521", 8: "5321", 28: "6530"} {
		checkCombinadic(index, digits(want)[0])
	}
	c := must(NewCombination(7, 4, Lex))
	checkSize(t, c, "35")
	checkPair(t, c, []int{0, 1, 4, 5}, big.NewInt(7))
	checkPair(t, c, []int{0, 1, 3, 6}, big.NewInt(6))

	c = must(NewCombination(200, 10, Lex))
	checkSize(t, c, "22451004309013280")
	checkPair(t, c, []int{0, 1, 2, 20, 50, 95, 111, 145, 161, 168}, big.NewInt(999_999_999_999))
}
