package verify

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/anatomy"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
	"github.com/pulsecode/pulsecode/testvectors"
)

// examOf returns an exam, and its questions with the answers that answer gives.
func examOf(t *testing.T, name, shape string, ranking bool, answer func(question) string) (Exam, []question) {
	t.Helper()
	code, err := codespec.Parse(name, "", shape).Build()
	if err != nil {
		t.Fatal(err)
	}
	suite, err := testvectors.NewSuite(testvectors.Request{Code: name, Shape: shape})
	if err != nil {
		t.Fatal(err)
	}
	e := Exam{Code: code, Ranking: ranking}
	questions := e.questions(suite)
	for i, q := range questions {
		questions[i].got = answer(q)
	}
	return e, questions
}

// A port ranks vectors on tracks of up to two pulses, as someone else might, and may have slips.
type port struct {
	tracks     []pulsepos.Track
	backward   bool
	plus, high bool // signs with 1 for plus, and with the first pulse in the highest bit
}

func (p port) rank(vector []int) (index int) {
	tracks := slices.Clone(p.tracks)
	if p.backward {
		slices.Reverse(tracks)
	}
	for _, track := range tracks {
		n := len(track.Slots)
		slots, values := textio.Sparse(gather(vector, track.Slots))
		signs := 0 // for up to two pulses, their index as a word has the first in the lowest bit
		for i, value := range values {
			if (value < 0) != p.plus {
				signs |= 1 << map[bool]int{false: i, true: len(values) - 1 - i}[p.high]
			}
		}
		switch {
		case track.Pulses == 1:
			index = index*2*n + signs*n + slots[0]
		case len(slots) == 1:
			index = index*2*n*n + 2*n*(n-1) + signs*n + slots[0]
		default:
			index = index*2*n*n + signs*n*(n-1)/2 + slots[0] + slots[1]*(slots[1]-1)/2
		}
	}
	return index
}

func TestMistakesOnTracksAreNamed(t *testing.T) {
	const shape = "n=9 tracks=2,2,1 track-slots=0,5,8/1,2,6/3,4,7"
	code, _ := codespec.Parse("tracks", "", shape).Build()
	for want, p := range map[string]port{
		"":                             {},
		"tracks are joined in reverse": {backward: true},
		"minus and the first pulse in the highest": {high: true},
		"plus and the first pulse in the highest":  {high: true, plus: true},
	} {
		p.tracks = code.Book.Tracks()
		vectors := map[string]string{}
		all, _ := code.Plain.Vectors(new(big.Int))
		for vector := range all {
			vectors[fmt.Sprint(p.rank(vector))] = textio.Format(vector)
		}
		for ranking, answer := range map[bool]func(question) string{
			true:  func(q question) string { return fmt.Sprint(p.rank(q.vector())) },
			false: func(q question) string { return vectors[q.line] },
		} {
			e, questions := examOf(t, "tracks", shape, ranking, answer)
			if got := e.diagnose(questions); !strings.Contains(got, want) || (got == "") != (want == "") {
				t.Errorf("%+v, ranking %v: %q, want %q", p, ranking, got, want)
			}
		}
	}
}

func TestOtherMistakesAreNamed(t *testing.T) {
	word := func(change func(uint64) any) func(question) string {
		return func(q question) string { return fmt.Sprint(change(q.Index.Uint64())) }
	}
	// changed answers with the right vector, after a change.
	changed := func(change func(vector []int)) func(question) string {
		return func(q question) string {
			vector := q.vector()
			change(vector)
			return textio.Format(vector)
		}
	}
	even, _ := pulsepos.NewInterleaved(6, 1, 1)
	for _, c := range []struct {
		code, shape string
		ranking     bool
		answer      func(question) string
		want        string
	}{
		{"stacked", "n=80 k=7", true, word(func(i uint64) any { return uint32(i) }), "below 2^32, and goes wrong from there on. That fits an index that is cut to 32 bits"},
		{"stacked", "n=80 k=7", true, word(func(i uint64) any { return int32(i) }), "a signed 32-bit integer"},
		{"combination", "n=64 k=32", true, word(func(i uint64) any { return uint64(float64(i)) }), "a double"},
		{"pulses", "n=5 k=4 max-amplitude=1", true, func(q question) string {
			slots, values := textio.Sparse(q.vector())
			signs := 0
			for i, value := range values {
				signs |= (1 - value) / 2 << i
			}
			positions, _ := pulsepos.NewCombination(5, 4, pulsepos.Colex)
			return anatomy.Join(big.NewInt(int64(signs)), big.NewInt(5), anatomy.Rank(positions, slots)).String()
		}, "plain bits, with 1 for minus and the first pulse in the lowest bit"},
		{"tracks", "n=6 tracks=1,1 track-slots=0,1,2/3,4,5", false, func(q question) string { return textio.Format(anatomy.Unrank(&even.Code, q.Index)) }, "evenly interleaved"},
		{"amr-wb-20", "", false, changed(func(v []int) {
			for group := range slices.Chunk(v, 4) {
				slices.Reverse(group)
			}
		}), "tracks are in reverse order"},
		{"evrc-b-35", "", true, func(q question) string { return fmt.Sprint(q.Parameters[2], q.Parameters[1], q.Parameters[0]) }, "parameters are in reverse order"},
		{"amr-wb-36", "", false, changed(func(v []int) { v[6], v[10] = -v[6], -v[10] }), "nothing differs but the signs on track 2."},
		{"tracks", "n=6 tracks=2,2", false, changed(func(v []int) { v[0], v[1] = -v[0], -v[1] }), "nothing differs but the signs."},
	} {
		e, questions := examOf(t, c.code, c.shape, c.ranking, c.answer)
		if got := e.diagnose(questions); !strings.Contains(got, c.want) {
			t.Errorf("%s %s: %q, want %q", c.code, c.shape, got, c.want)
		}
	}
}

func TestTheWrongPartIsNamed(t *testing.T) {
	code, _ := codespec.Parse("tracks", "", "n=8 tracks=3,1 track-slots=5,0,2/1,3").Build()
	want := []int{2, 1, -1, 0, 0, 0, 0, 0}
	for got, says := range map[string]string{
		"0:2 1:1 5:-1":     "the positions on track 0",
		"0:2 1:-1 2:-1":    "the signs on track 1",
		"0:1 1:1 2:-2":     "the amplitudes on track 0",
		"0:3 3:-1":         "the positions and the amplitudes on track 0; the positions and the signs on track 1",
		"2:-1 1:1 5:2":     "the positions, the signs and the amplitudes on track 0",
		"0:2 1:1 2:-1 7:1": "the positions and the amplitudes on the other slots",
	} {
		vector, _ := textio.SparseInts(got, 8)
		if text := describe(differences(code, want, vector)); text != says {
			t.Errorf("%s: %q, want %q", got, text, says)
		}
	}
}
