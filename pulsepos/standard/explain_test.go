package standard

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func number(text string, base int) int {
	value, _ := strconv.ParseInt(text, base, 64)
	return int(value)
}

// addPulse adds a slot:value to vector, if word is one.
func addPulse(vector []int, word string) {
	if slot, value, found := strings.Cut(word, ":"); found && value != "" {
		vector[number(slot, 10)] += number(value, 10)
	}
}

// checkTrackSteps checks that the steps of one track end in its index, and adds the pulses that they name to vector.
func checkTrackSteps(t *testing.T, steps, index string, vector []int) {
	words := strings.Fields(steps)
	for _, word := range words {
		addPulse(vector, word)
	}
	got := words[len(words)-1]
	if _, rows, hasFields := strings.Cut(steps, "meaning\n"); hasFields {
		bits := ""
		for _, row := range strings.Split(strings.TrimSpace(rows), "\n") {
			bits += strings.Fields(row)[0]
		}
		got = fmt.Sprint(number(bits, 2))
	}
	if got != index {
		t.Fatalf("these steps give %s, want %s:\n%s", got, index, steps)
	}
}

func TestExplanationsNameThePulsesAndAddUp(t *testing.T) {
	track := regexp.MustCompile(`(?s)as its positions 0 to \d+\.\n(.*?)    Its index is (\d+)\.`)
	eachFormat(t, func(t *testing.T, f *Format) {
		rng := rand.New(rand.NewSource(1))
		vector, parameters := make([]int, f.Len()), make([]int, len(f.widths))
		rounds := 8
		if strings.HasPrefix(f.name, "amr-wb-track") {
			rounds = 200 // to reach every way in which the pulses divide between the halves
		}
		for round := range rounds {
			book := f.books[round%len(f.books)]
			err := errors.Join(book.UnrankBig(vector, new(big.Int).Rand(rng, book.Size())), f.Rank(parameters, vector))
			text, explainErr := f.Explain(vector)
			if err != nil || explainErr != nil || !strings.HasSuffix(text, "\n"+list(parameters)) {
				t.Fatalf("%v, %v; want the parameters %v at the end of:\n%s", err, explainErr, parameters, text)
			}
			named := make([]int, f.Len())
			for _, match := range track.FindAllStringSubmatch(text, -1) {
				checkTrackSteps(t, match[1], match[2], named)
			}
			// These three describe their pulses in other words, at least in part.
			if !slices.Equal(named, vector) && f.name != "evs-43" && f.name != "evrc-b-35" && !strings.Contains(text, "lone pulse") {
				t.Fatalf("it names the pulses %v, want %v:\n%s", named, vector, text)
			}
		}
	})
	if _, err := lookup(t, "g729-17").Explain(make([]int, 40)); !errors.Is(err, pulsepos.ErrVector) {
		t.Errorf("a vector without pulses: %v", err)
	}
}

func TestTheManualsExamples(t *testing.T) {
	// These steps of the joins are worked out in the manual too.
	steps := map[string]string{
		"amr-nb-31": "8*(4 + 5*1 + 25*2) + 1 + 2*0 + 4*0 = 473 C, of p3 q3: m = 3 + 5*0, and 4*((32*3 + 12) / 25) + 1 + 2*0 = 17",
		"evs-12":    "Y = 00010 00101 = 69 The parameters take these bits, the highest first. Bit 0 of a number is its lowest. parameter value bits from 0 277 0001000101 Y, bits 9 to 0 01 the layout",
		"evs-36":    "1 8 0 13 0*2 + 1 = 1 13 1 2 8 1 254 1*2 + 0 = 2 254 2 3 8 0 161 2 161 2",
		"evs-43":    "M = 5472*5021 + 1 = 27474913 U is M if that is below 3611648, and otherwise M + 3611648: U = 31086561",
	}
	page := string(testenv.ReadFile(t, "../../docs/standards.md"))
	examples := regexp.MustCompile("Example: `(.*?)` sends `(.*?)` as `(.*?)`").FindAllStringSubmatch(page, -1)
	if len(examples) != strings.Count(page, "Example:") || len(examples) == 0 {
		t.Errorf("%d examples can be read, of %d", len(examples), strings.Count(page, "Example:"))
	}
	for _, example := range examples {
		f := lookup(t, example[1])
		vector := make([]int, f.Len())
		for _, word := range strings.Fields(example[2]) {
			addPulse(vector, word)
		}
		text, err := f.Explain(vector)
		if !strings.HasSuffix(text, "\n"+example[3]) || !strings.Contains(strings.Join(strings.Fields(text), " "), steps[f.name]) {
			t.Errorf("%s: %v\n%s", example[0], err, text)
		}
	}
}
