package export

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/chart"
	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
)

func build(t *testing.T, shape string) codespec.Code {
	t.Helper()
	words := strings.SplitN(shape, " ", 3)
	code, err := codespec.Parse(words[0], words[1], words[2]).Build()
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func picture(t *testing.T, code codespec.Code) []chart.Trellis {
	t.Helper()
	trellises, err := trellisesOf(code)
	if err != nil {
		t.Fatal(err)
	}
	return pictureOf(code, trellises)
}

// exampleOf reads the vector and the result of the example out of the notes.
func exampleOf(t *testing.T, part chart.Trellis) (vector []int, result string) {
	t.Helper()
	for _, note := range part.Notes {
		if found := regexp.MustCompile(`path is the \w+ ([\d ]+).*(?:=|weights is) (\d+)\.`).FindStringSubmatch(note); found != nil {
			vector, _ = textio.Ints(found[1])
			return vector, found[2]
		}
	}
	t.Fatalf("%q has no example", part.Notes)
	return nil, ""
}

func TestTheExampleHasTheIndexThatTheCodeGives(t *testing.T) {
	for _, shape := range []string{
		"combination colex n=30 k=6", "combination lex n=30 k=6", "combination revlex n=11 k=4", "multiset - n=9 k=4",
		"composition lex n=5 k=11", "composition revlex n=5 k=11", "composition colex n=5 k=11",
	} {
		code := build(t, shape)
		vector, shown := exampleOf(t, picture(t, code)[0])
		if want := anatomy.Rank(code.Plain, vector); shown != want.String() {
			t.Errorf("%s: the picture gives %v the index %s, want %v", shape, vector, shown, want)
		}
	}
}

func TestTheWeightsOfLexOrderLeadToItsIndex(t *testing.T) {
	part, index := picture(t, build(t, "combination lex n=30 k=6"))[0], big.NewInt(593774)
	for row, slot := range []int{5, 7, 8, 15, 17, 25} {
		index.Sub(index, part.Weight(row, slot-row))
	}
	if index.Int64() != 426425 || !strings.Contains(strings.Join(part.Notes, " "), "593774 − ") {
		t.Errorf("the weights lead to %v, want 426425; the notes are %q", index, part.Notes)
	}
}

func TestTracksAreNamedWithTheirOwnSlots(t *testing.T) {
	code := build(t, "tracks - tracks=2,0,2,3 track-slots=0,1,7,11/2/3,5,9,10/4,6,8,12,13,20")
	var titles []string
	for _, part := range picture(t, code) {
		titles = append(titles, part.Title)
	}
	if want := []string{"Tracks 0, 2: 2 unit pulses on 4 slots", "Track 3: 3 unit pulses on 6 slots"}; !slices.Equal(titles, want) {
		t.Fatalf("the titles are %q, want %q", titles, want)
	}
	// With the first vector on the other tracks, and every sign plus, the index is the last track's positions.
	slots, shown := exampleOf(t, picture(t, code)[1])
	vector := anatomy.VectorOf(code, append(slots, 0, 1, 3, 5), []int{1, 1, 1, 1, 1, 1, 1})
	if want := anatomy.Rank(code.Plain, vector); shown != want.String() {
		t.Errorf("the picture gives the slots %v the sum %s, want %v", slots, shown, want)
	}
}

func TestTheSymbolsOfTheSplitOrderHaveTheirWeights(t *testing.T) {
	var got []string
	for _, part := range picture(t, build(t, "multilevel split counts=4,0,2,3")) {
		got = append(got, part.Title[:8], regexp.MustCompile(`times \d+`).FindString(strings.Join(part.Notes, " ")))
	}
	if want := "[Symbol 0 times 1 Symbol 2 times 126 Symbol 3 times 1260]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
}
