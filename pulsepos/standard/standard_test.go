package standard

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/pprof"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/pulsepos"
)

func lookup(t testing.TB, name string) *Format {
	t.Helper()
	f, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func eachFormat(t *testing.T, test func(*testing.T, *Format)) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) { test(t, lookup(t, name)) })
	}
}

func TestRealCodecsAgree(t *testing.T) { checkTables(t, testenv.Shared(t, "standards/[aeg]*.tsv")) }

func TestFrozenVectorsHold(t *testing.T) {
	paths, _ := filepath.Glob("../../testvectors/data/standards/*.tsv")
	checkTables(t, paths)
}

// checkTables checks rows of a format's name, parameters, pulses and whether those are canonical.
func checkTables(t *testing.T, paths []string) {
	seen := map[string]bool{}
	for _, path := range paths {
		for _, line := range strings.Split(strings.TrimSpace(string(testenv.ReadFile(t, path))), "\n")[1:] {
			cells := strings.Split(line, "\t")
			if cells[1] == "error" {
				continue
			}
			f := lookup(t, cells[0])
			var parameters []int
			for _, word := range strings.Fields(cells[1]) {
				parameter, _ := strconv.Atoi(word)
				parameters = append(parameters, parameter)
			}
			pulses, err := f.UnrankSparse(nil, parameters)
			got := strings.NewReplacer("} {", " ", " ", ":").Replace(strings.Trim(fmt.Sprint(pulses), "[{}]"))
			if err != nil {
				got = "error"
			}
			if got != cells[2] {
				t.Fatalf("%s: it gives %s, %v", line, got, err)
			}
			again := make([]int, len(parameters))
			err = f.RankSparse(again, pulses)
			if (err == nil && slices.Equal(again, parameters)) != (cells[3] == "1") {
				t.Fatalf("%s: it ranks as %v, %v", line, again, err)
			}
			seen[cells[0]] = true
		}
	}
	if len(seen) != len(Names()) {
		t.Errorf("%d formats have vectors, of %d", len(seen), len(Names()))
	}
}

// inCodebooks counts the codebooks of f that have a vector.
func inCodebooks(f *Format, vector []int) (count int) {
	index := new(big.Int)
	for _, book := range f.books {
		count += int(bit(book.RankBig(index, vector) == nil))
	}
	return count
}

// checkParameters checks that they are invalid, or give a vector that ranks exactly if it is
// in a codebook, and then to parameters with the same vector. It reports whether they are canonical.
func checkParameters(t *testing.T, f *Format, parameters []int) (canonical bool) {
	vector, again, ranked := make([]int, f.Len()), make([]int, f.Len()), make([]int, len(parameters))
	if err := f.Unrank(vector, parameters); err != nil {
		if !errors.Is(err, pulsepos.ErrIndex) {
			t.Fatalf("%v: %v", parameters, err)
		}
		return false
	}
	err := f.Rank(ranked, vector)
	if books := inCodebooks(f, vector); books != int(bit(err == nil)) || err != nil && !errors.Is(err, pulsepos.ErrVector) {
		t.Fatalf("%v gives %v, which is in %d codebooks: %v", parameters, vector, books, err)
	}
	if err == nil && (f.Unrank(again, ranked) != nil || !slices.Equal(again, vector)) {
		t.Fatalf("%v gives %v, which gives %v", parameters, vector, ranked)
	}
	return err == nil && slices.Equal(ranked, parameters)
}

func TestSmallFormatsWhole(t *testing.T) {
	small := slices.DeleteFunc(Names(), func(name string) bool { return lookup(t, name).Bits() > 17 })
	if len(small) != 24 {
		t.Errorf("%d formats have up to 17 bits", len(small))
	}
	for _, name := range small {
		f := lookup(t, name)
		canonical, parameters := int64(0), make([]int, len(f.widths))
		for index := range uint64(1) << f.Bits() {
			for i, width := range f.widths {
				parameters[i] = int(field(index, 0, width))
				index >>= width
			}
			canonical += int64(bit(checkParameters(t, f, parameters)))
		}
		if f.Size().Int64() != canonical {
			t.Errorf("%s: %d canonical indices for %v vectors", name, canonical, f.Size())
		}
	}
}

func TestPulsesThatShareASlotAddUp(t *testing.T) {
	eachFormat(t, func(t *testing.T, f *Format) {
		pulses, _ := f.books[0].UnrankSparseBig(nil, new(big.Int))
		want, got := make([]int, len(f.widths)), make([]int, len(f.widths))
		for _, detour := range []int{1, 40, math.MaxInt - 9} {
			slot := pulses[0].Slot
			longer := append([]pulsepos.Pulse{{Slot: slot, Value: detour}}, pulses...)
			longer = append(longer, pulsepos.Pulse{Slot: slot, Value: -detour})
			if err := errors.Join(f.RankSparse(want, pulses), f.RankSparse(got, longer)); err != nil || !slices.Equal(got, want) {
				t.Errorf("%v gives %v, %v; want %v", longer, got, err, want)
			}
		}
	})
}

func TestAFailedCallLeavesDstAlone(t *testing.T) {
	eachFormat(t, func(t *testing.T, f *Format) {
		marks := slices.Repeat([]int{-77}, f.Len())
		dst := slices.Clone(marks)
		for i, width := range f.widths {
			for _, wrong := range []int{-1, 1 << width} {
				parameters := make([]int, len(f.widths))
				parameters[i] = wrong
				if err := f.Unrank(dst, parameters); !errors.Is(err, pulsepos.ErrIndex) || !slices.Equal(dst, marks) {
					t.Errorf("%v: %v, and dst is %v", parameters, err, dst)
				}
			}
		}
		pulses, _ := f.books[0].UnrankSparseBig(nil, new(big.Int))
		pulses[len(pulses)-1].Value += 2
		if err := f.RankSparse(dst[:len(f.widths)], pulses); !errors.Is(err, pulsepos.ErrVector) || !slices.Equal(dst, marks) {
			t.Errorf("%v: %v, and dst is %v", pulses, err, dst)
		}
	})
}

// Some tables are made once in a process, so TestMain measures before any test runs.
var firstCalls []string

func TestMain(m *testing.M) {
	measureFirstCalls()
	os.Exit(m.Run())
}

func TestFirstCallsDoNotAllocate(t *testing.T) {
	if len(firstCalls) > 0 {
		t.Error(firstCalls)
	}
}

// measureFirstCalls asks the heap profile who allocated. The process's totals would count the runtime's own work too.
func measureFirstCalls() {
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	for _, name := range Names() {
		f, _ := Lookup(name)
		vector, parameters := make([]int, f.Len()), make([]int, len(f.widths))
		_ = f.books[0].UnrankBig(vector, new(big.Int))
		runtime.MemProfileRate = 1
		if err := errors.Join(f.Rank(parameters, vector), f.Unrank(vector, parameters)); err != nil {
			firstCalls = append(firstCalls, name+": "+err.Error())
		}
		runtime.MemProfileRate = 0
	}
	runtime.GC() // this brings the profile up to date
	var profile strings.Builder
	_ = pprof.Lookup("allocs").WriteTo(&profile, 1)
	firstCalls = append(firstCalls, regexp.MustCompile(`\(\*Format\)\.(Rank|Unrank).*`).FindAllString(profile.String(), -1)...)
}

func TestRoundTrips(t *testing.T) {
	eachFormat(t, func(t *testing.T, f *Format) {
		rng := rand.New(rand.NewSource(1))
		vector, again, parameters := make([]int, f.Len()), make([]int, f.Len()), make([]int, len(f.widths))
		for round := range 400 {
			// The last vectors of a codebook have the tallest stacks.
			book := f.books[round%len(f.books)]
			index := new(big.Int).Rand(rng, book.Size())
			index.Sub(book.Size(), index.Add(index.Rsh(index, uint(round%2*rng.Intn(20))), big.NewInt(1)))
			if err := errors.Join(book.UnrankBig(vector, index), f.Rank(parameters, vector), f.Unrank(again, parameters)); err != nil || !slices.Equal(again, vector) {
				t.Fatalf("%v gives %v, which gives %v, %v", vector, parameters, again, err)
			}
			for i, width := range f.widths {
				parameters[i] = rng.Intn(1 << width)
			}
			checkParameters(t, f, parameters)
		}
		testenv.NoAllocs(t, "ranking and unranking", func() {
			var parameters [10]int
			var vector [maxSlots]int
			var pulses [maxUnits]pulsepos.Pulse
			copy(vector[:], again)
			rankErr := f.Rank(parameters[:len(f.widths)], vector[:f.Len()])
			list, err := f.UnrankSparse(pulses[:0:f.Pulses()], parameters[:len(f.widths)])
			slices.Reverse(list)
			if rankErr != nil || err != nil || f.RankSparse(parameters[:len(f.widths)], list) != nil {
				t.Fatal(rankErr, err)
			}
		})
	})
}

func TestPairTablesAgreeWithTheRules(t *testing.T) {
	for _, name := range []string{"amr-wb-36", "amr-nb-35", "g729e-35", "evs-track-2"} {
		f, rng := lookup(t, name), rand.New(rand.NewSource(1))
		plain := &Format{name: name, slots: f.slots, widths: f.widths, layouts: f.layouts, wiring: f.wiring, books: f.books, pulses: f.pulses}
		if f.pairs == nil {
			t.Fatalf("%s has no table", name)
		}
		for range 2000 {
			var parameters []int
			for _, width := range f.widths {
				parameters = append(parameters, rng.Intn(1<<width+2)-1)
			}
			pulses, err := f.UnrankSparse(nil, parameters)
			if want, wantErr := plain.UnrankSparse(nil, parameters); fmt.Sprint(pulses, err) != fmt.Sprint(want, wantErr) {
				t.Fatalf("%s, %v: %v, %v", name, parameters, pulses, err)
			}
			if i := rng.Intn(2*len(pulses) + 1); i < len(pulses) {
				pulses[i] = pulsepos.Pulse{Slot: pulses[rng.Intn(len(pulses))].Slot + rng.Intn(3)*rng.Intn(20), Value: rng.Intn(5) - 2}
			}
			rng.Shuffle(len(pulses), func(i, j int) { pulses[i], pulses[j] = pulses[j], pulses[i] })
			want := slices.Clone(parameters)
			err, wantErr := f.RankSparse(parameters, pulses), plain.RankSparse(want, pulses)
			if fmt.Sprint(parameters, err) != fmt.Sprint(want, wantErr) {
				t.Fatalf("%s, %v: %v, %v", name, pulses, parameters, err)
			}
		}
	}
}

func TestTheTableOfSixesAgreesWithTheRule(t *testing.T) {
	f := lookup(t, "amr-wb-track-6")
	listed, l := f.layouts[0].tracks[0].rule, &f.layouts[0]
	for index := uint64(0); index < 1<<22; index += 29 {
		if got, want := listed.read(index, 6), readSix(index, 4); got != want {
			t.Fatalf("the index %d is read as %x, want %x", index, got, want)
		}
		var sorted byTrack
		pulses, _ := f.UnrankSparse(nil, []int{int(index)})
		sorted.sort(l, pulses)
		if u := sorted.units[0]; sorted.counts == l.counts && listed.write(u, 6) != writeSix(u) {
			t.Fatalf("%v is written as %d, want %d", pulses, listed.write(u, 6), writeSix(u))
		}
	}
}

func TestSizesAndWidths(t *testing.T) {
	for name, want := range map[string]string{
		"amr-nb-9-sf2": "512 [7 2]", "amr-nb-11": "1920 [9 2]", "amr-nb-31": "1600000000 [1 1 1 1 10 10 7]", "g729d-11": "1920 [9 2]",
		"g729e-44": "4963371581440 [13 10 7 7 7]", "amr-wb-72": "157577678850522873856 [10 10 2 2 10 10 14 14]", "evs-17": "131072 [16 1]",
	} {
		if f := lookup(t, name); fmt.Sprint(f.Size(), f.Widths()) != want {
			t.Errorf("%s: %v %v", name, f.Size(), f.Widths())
		}
	}
	// A name has the format's bits or, for a single track, its pulses.
	eachFormat(t, func(t *testing.T, f *Format) {
		number := f.Bits()
		if strings.Contains(f.name, "track") {
			number = f.Pulses()
		}
		if !strings.Contains(f.name+"-", fmt.Sprint("-", number, "-")) {
			t.Errorf("%d bits and %d pulses", f.Bits(), f.Pulses())
		}
	})
}

func TestErrorsSayWhy(t *testing.T) {
	rank := func(name string, slotsAndValues ...int) error {
		var pulses []pulsepos.Pulse
		for pair := range slices.Chunk(slotsAndValues, 2) {
			pulses = append(pulses, pulsepos.Pulse{Slot: pair[0], Value: pair[1]})
		}
		f := lookup(t, name)
		return f.RankSparse(make([]int, len(f.widths)), pulses)
	}
	unrank := func(name string, parameters ...int) error {
		_, err := lookup(t, name).UnrankSparse(nil, parameters)
		return err
	}
	_, unknown := Lookup("amr")
	for want, err := range map[string]error{
		`no format "amr"`: unknown,
		"invalid vector: the sizes sum to 1, want 3":            rank("amr-wb-track-3", 4, 1),
		"track 0: invalid vector: the sizes sum to more than 1": rank("g729-17", 0, 1, 5, 1, 2, 1, 3, 1),
		"no choice of tracks that amr-nb-11":                    rank("amr-nb-11", 6, 2),
		"no choice of tracks that evs-12":                       rank("evs-12", 0, 1, 2, 1),
		"slot 1 is in no track":                                 rank("evs-10", 0, 1, 1, 1),
		"slot 40 is outside 0 to 39":                            rank("g729-17", 40, 1),
		"slot 3 has more than the 4 pulses":                     rank("g729-17", 3, math.MinInt),
		"the values in slot 3 overflow":                         rank("g729-17", 3, math.MaxInt, 3, 1),
		"invalid index: 1 parameters, want 2":                   unrank("g729-17", 0),
		"parameter 1 is -1, outside 0 to 15":                    unrank("g729-17", 0, -1),
		"track 0 the index 5472, and the last":                  unrank("evs-track-3", 5472),
		"3 values, want 40":                                     lookup(t, "g729-17").Unrank(make([]int, 3), []int{0, 0}),
		"room for 0 parameters":                                 new(Format).Rank(nil, nil),
		"0 parameters":                                          new(Format).Unrank(nil, nil),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

// The data is read as parameters, and as a list of pulses.
func FuzzFormats(f *testing.F) {
	f.Add(uint8(16), []byte("some parameters of a format, three bytes each"))
	f.Add(uint8(4), []byte{6, 1, 11, 255})
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		format := lookup(t, Names()[int(which)%len(Names())])
		parameters, vector, padded := make([]int, len(format.widths)), make([]int, format.Len()), append(slices.Clone(data), make([]byte, 40)...)
		for i, width := range format.widths {
			parameters[i] = int(field(uint64(binary.LittleEndian.Uint32(padded[3*i:])), 0, width))
		}
		checkParameters(t, format, parameters)
		for ; len(data) >= 2; data = data[2:] {
			vector[int(data[0])%len(vector)] = int(int8(data[1]))
		}
		if err := format.Rank(parameters, vector); (err == nil) != (inCodebooks(format, vector) == 1) {
			t.Fatalf("%v: %v", vector, err)
		}
	})
}
