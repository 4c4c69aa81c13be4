package testvectors

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// written returns a suite and its table, after checking that Verify passes all of that.
func written(t *testing.T, r Request) (*Suite, []byte) {
	t.Helper()
	suite, err := NewSuite(r)
	var table bytes.Buffer
	if err := errors.Join(err, suite.WriteTable(&table)); err != nil {
		t.Fatalf("%+v: %v", r, err)
	}
	if cases := checkPasses(t, fstest.MapFS{"a.tsv": {Data: table.Bytes()}}, 1); cases != len(suite.Cases) {
		t.Errorf("%+v: %d rows for %d cases", r, cases, len(suite.Cases))
	}
	return suite, table.Bytes()
}

func TestSuitesOfEveryCode(t *testing.T) {
	sum := sha256.New()
	for _, line := range []string{
		"combination lex n=30 k=6", "combination revlex n=5 k=0", "combination colex n=9 k=9", "combination colex n=100 k=97", "multiset - n=1 k=4",
		"multiset - n=20 k=5", "multilevel colex counts=0,3,0,2", "multilevel split counts=4,2,3", "multilevel colex counts=", "repeats - n=20 category=1,2,2",
		"category - n=3 k=4", "category - n=5 k=0", "composition colex n=5 k=8", "composition lex n=1 k=6", "pulses - n=4 k=0 max-amplitude=1",
		"pulses - n=30 k=6 max-amplitude=3", "stacked - n=24 k=6", "stacked - n=1 k=3", "pvq - n=1 k=3", "pvq - n=4 k=0", "mpvq - n=10 k=10",
		"codebook - n=3 amplitudes=/1,1/2", "codebook - n=70 amplitudes=2147483647,1,1,1,1,1,1,1,1,1,1,1", "tracks - n=7 tracks=2,0,1", "tracks - n=64 tracks=6,6,6,6",
	} {
		words := strings.SplitN(line, " ", 3)
		suite, table := written(t, Request{Code: words[0], Order: words[1], Shape: words[2], Count: 3, Seed: 7})
		sum.Write(table)
		has := map[string]bool{}
		for _, c := range suite.Cases {
			has[fmt.Sprint(c.Kind, c.Index)] = true
		}
		size, one := suite.code.Plain.Size(), big.NewInt(1)
		wanted := []string{fmt.Sprint(BothWays, 0), fmt.Sprint(BothWays, new(big.Int).Sub(size, one)), fmt.Sprint(BadIndex, size), fmt.Sprint(BadVector, nil)}
		for power := big.NewInt(1); power.Cmp(size) < 0; power.Lsh(power, 1) {
			wanted = append(wanted, fmt.Sprint(BothWays, power), fmt.Sprint(BothWays, new(big.Int).Sub(power, one)))
		}
		if i := slices.IndexFunc(wanted, func(key string) bool { return !has[key] }); i >= 0 || len(suite.Cases) > 3000 || bytes.Contains(table, []byte("only")) {
			t.Errorf("%s: %d cases that cover %q, and lack number %d of %q", line, len(suite.Cases), suite.Covers, i, wanted)
		}
	}
	// This runs on 32 bits and on arm64 too. A better choice of cases changes it.
	if got := fmt.Sprintf("%x", sum.Sum(nil)[:8]); got != "d712b3f015ff8cd6" {
		t.Errorf("the tables have the sum %s", got)
	}
}

func TestASuiteSaysWhatItCannotCover(t *testing.T) {
	t.Parallel()
	for shape, want := range map[Request]string{
		{Code: "combination", Shape: "n=2147483647 k=2"}:            "only 10000 of the 4294967292 entries of the trellis",
		{Code: "pulses", Shape: "n=3000 k=2 max-amplitude=1000000"}: "of the histograms, which are too many",
	} {
		if _, table := written(t, shape); !bytes.Contains(table[:500], []byte(want)) {
			t.Errorf("%s", table[:500])
		}
	}
}

func TestEachWayToBeInvalidIsACase(t *testing.T) {
	for request, causes := range map[Request][]string{
		{Code: "combination", Shape: "n=30 k=6"}:            {"5 values", "7 values", "slot -1 is", "slot 30 is", "repeated"},
		{Code: "composition", Shape: "n=5 k=8"}:             {"negative", "more than 8", "sum to 7"},
		{Code: "multilevel", Shape: "counts=4,0,3"}:         {"symbol -1 at", "symbol 1 at", "symbol 3 at", "exceeds"},
		{Code: "repeats", Shape: "n=20 category=1,2,2"}:     {"slot 20 is", "multiplicities"},
		{Code: "pulses", Shape: "n=30 k=6 max-amplitude=3"}: {": 4 in slot", ": -4 in slot", "more than 6 values", "5 values are not zero"},
		{Code: "pvq", Shape: "n=16 k=8"}:                    {"more than 8", "sum to 7", "sum to 0"},
		{Code: "codebook", Shape: "n=9 amplitudes=2,1/3"}:   {"no histogram", "more than 2 values"},
		{Code: "tracks", Shape: "n=40 tracks=2,2,1,1"}:      {"track 0: invalid vector: the sizes sum to more", "track 3: invalid vector: the sizes sum to"},
	} {
		suite, _ := NewSuite(request)
		var said strings.Builder
		for _, c := range suite.Cases {
			if c.Kind == BadVector {
				fmt.Fprintln(&said, suite.code.Plain.RankBig(new(big.Int), c.Vector))
			}
		}
		for _, cause := range causes {
			if !strings.Contains(said.String(), cause) {
				t.Errorf("%v has no case for %q", request, cause)
			}
		}
	}
}

func TestSuitesOfEveryFormat(t *testing.T) {
	t.Parallel()
	unwritten := map[string][]Kind{
		"amr-wb-88": {UnrankOnly}, "amr-nb-31": {UnrankOnly}, "g729e-44": {UnrankOnly}, "evs-43": {UnrankOnly}, "evs-62": {BadIndex}, "evrc-b-35": {BadIndex},
	}
	sum := sha256.New()
	for _, name := range standard.Names() {
		suite, table := written(t, Request{Code: name, Count: 2})
		sum.Write(table)
		format, kinds, signs := suite.code.Format, map[Kind]int{}, map[[2]int]bool{}
		for _, c := range suite.Cases {
			kinds[c.Kind]++
			for slot, value := range c.Vector {
				if c.Kind == BothWays {
					signs[[2]int{slot, min(max(value, -1), 1)}] = true
				}
			}
		}
		for _, book := range format.Codebooks() {
			for _, track := range book.Tracks() {
				if slices.ContainsFunc(track.Slots, func(slot int) bool { return !signs[[2]int{slot, 1}] || !signs[[2]int{slot, -1}] }) {
					t.Errorf("%s lacks a slot or a sign of the track %v", name, track)
				}
			}
		}
		// Every format has parameters that are too wide, and some have many more that no encoder writes.
		if slices.ContainsFunc(unwritten[name], func(k Kind) bool { return kinds[k] < 20 }) || kinds[BadIndex] == 0 || kinds[BadVector] == 0 || len(suite.Cases) > 3000 {
			t.Errorf("%s has the kinds %v", name, kinds)
		}
	}
	if got := fmt.Sprintf("%x", sum.Sum(nil)[:8]); got != "4468067aebd3d8ed" {
		t.Errorf("the tables have the sum %s", got)
	}
}

func TestRandomCasesFollowTheSeed(t *testing.T) {
	last := func(seed uint64) (index *big.Int, cases int) {
		suite, _ := NewSuite(Request{Code: "stacked", Shape: "n=24 k=6", Count: int(seed), Seed: seed})
		return suite.Cases[len(suite.Cases)-int(seed)].Index, len(suite.Cases)
	}
	a, fewer := last(1)
	b, more := last(5)
	_, negative := NewSuite(Request{Code: "pvq", Shape: "n=2 k=2", Count: -1})
	_, huge := NewSuite(Request{Code: "pvq", Shape: "n=2000 k=2", Count: 1_000_000})
	if a.Cmp(b) == 0 || more != fewer+4 || !errors.Is(negative, fs.ErrInvalid) || !errors.Is(huge, fs.ErrInvalid) {
		t.Errorf("%v and %v, in %d and %d cases; %v; %v", a, b, fewer, more, negative, huge)
	}
}

func TestAStreamHasTheSameCasesEachTime(t *testing.T) {
	for _, r := range []Request{{Code: "tracks", Shape: "n=9 tracks=2,1 track-slots=0,1,7/2,8", Count: 3}, {Code: "amr-nb-11", Count: 3}} {
		whole, table := written(t, r)
		stream, _ := StreamSuite(r)
		var again bytes.Buffer
		if err := stream.WriteTable(&again); err != nil || stream.Cases != nil || !bytes.Equal(again.Bytes(), table) {
			t.Errorf("%+v: the stream holds %d cases, or writes another table: %v", r, len(stream.Cases), err)
		}
		if !reflect.DeepEqual(slices.Collect(stream.All()), slices.Collect(whole.All())) {
			t.Errorf("%+v: the stream's second pass has other cases", r)
		}
		// A loop that ends early panics if the stream goes on.
		for _, kind := range []Kind{BothWays, BadVector, BadIndex} {
			for c := range stream.All() {
				if c.Kind == kind {
					break
				}
			}
		}
	}
}

func TestAStreamHoldsFewVectorsAtOnce(t *testing.T) {
	const slots = 1 << 18
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	before, bad := live(), 0
	stream, _ := StreamSuite(Request{Code: "stacked", Shape: fmt.Sprintf("n=%d k=1", slots)})
	for c := range stream.All() {
		if c.Kind == BadVector {
			bad++
		}
		if c.Kind == BadVector && bad%10 == 0 {
			if vectors := (live() - before) / (8 * slots); vectors > 6 {
				t.Fatalf("at bad vector %d, the memory of %d vectors is in use", bad, vectors)
			}
		}
	}
	if bad < 10 {
		t.Errorf("there are %d bad vectors, want 10 or more", bad)
	}
}

func TestUnevenTracksHaveACaseForEachSlotOfNoTrack(t *testing.T) {
	suite, _ := NewSuite(Request{Code: "tracks", Shape: "n=9 tracks=1,0,1 track-slots=0,1,2/5/6,7,8"})
	for _, slot := range []int{3, 4, 5} {
		// The rest of the vector must be valid, or a ranker refuses it for another reason.
		if !slices.ContainsFunc(suite.Cases, func(c Case) bool {
			if c.Kind != BadVector || len(c.Vector) != 9 {
				return false
			}
			mended := slices.Clone(c.Vector)
			mended[slot] = 0
			return suite.code.Plain.RankBig(new(big.Int), mended) == nil
		}) {
			t.Errorf("no case is wrong in slot %d alone", slot)
		}
	}
}

func TestTheShippedSetsHaveTheFullTables(t *testing.T) {
	table, _ := fs.ReadFile(Embedded(), "codes/combination-full.tsv")
	var cases []Case
	_ = indexTable.rows(table, func(_ int, cells []string) error {
		vector, _ := parseVector(cells[3], false, 6)
		if index, ok := new(big.Int).SetString(cells[4], 10); ok && cells[1] == "lex" && cells[2] == "n=30 k=6" && vector != nil {
			cases = append(cases, Case{Vector: vector, Index: index})
		}
		return nil
	})
	checkStrength(t, cases, lexTrial(30, 6), [2]int{6 * 25, 6 * 24})
}

func TestTablesTakeSparseAndWholeVectors(t *testing.T) {
	files := fstest.MapFS{
		"a.tsv": {Data: []byte("stacked\t-\tn=5 k=4\t1:-2 3:1 4:1\t98\nstacked\t-\tn=5 k=0\t\t0\n")},
		"b.tsv": {Data: []byte("amr-wb-track-1\t18\t0 0 -1" + strings.Repeat(" 0", 13) + "\t1\n")},
	}
	checkPasses(t, files, 2)
}
