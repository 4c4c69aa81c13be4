// Command model has the decoders that follow the manual line by line, for the command mutants to plant
// slips in. Its files named page_*.go get the slips. Its argument is their number, and it prints
// those that pass all the built-in .frames sets.
package main

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io/fs"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

// mutant is the number of the slip that is switched on, or 0 for none.
var mutant int

// A set is the lines of a .frames file, and the samples that they must give.
type set struct {
	name  string
	lines []string
	want  []int
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readSets() (sets []set) {
	files := os.DirFS("../testvectors/data")
	for _, name := range must(fs.Glob(files, "*/*.frames")) {
		s := set{name: name}
		for line := range strings.Lines(string(must(fs.ReadFile(files, name)))) {
			s.lines = append(s.lines, strings.TrimSpace(line))
		}
		for sample := range slices.Chunk(must(fs.ReadFile(files, strings.TrimSuffix(name, "frames")+"pcm")), 2) {
			s.want = append(s.want, int(int16(binary.LittleEndian.Uint16(sample))))
		}
		sets = append(sets, s)
	}
	if len(sets) == 0 {
		log.Fatal("there are no sets")
	}
	// A short set catches a slip sooner.
	slices.SortStableFunc(sets, func(a, b set) int { return cmp.Compare(len(a.want), len(b.want)) })
	return sets
}

// fails reports whether the decoder gets a sample of s wrong. A slip that makes it read outside a table is caught too.
func (s set) fails() (failed bool) {
	defer func() {
		if mutant != 0 && recover() != nil {
			failed = true
		}
	}()
	step, lines, want := newDecoder().step, s.lines, s.want
	if strings.HasPrefix(lines[0], "code ") {
		step, lines = customDecoderOf(lines[0]).step, lines[1:]
	}
	for _, line := range lines {
		got := step(line)
		if len(got) > len(want) || !slices.Equal(got, want[:len(got)]) {
			return true
		}
		want = want[len(got):]
	}
	return len(want) > 0
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: model SLIPS")
	}
	slips, sets := must(strconv.Atoi(os.Args[1])), readSets()
	if i := slices.IndexFunc(sets, set.fails); i >= 0 {
		log.Fatalf("%s fails without any slip", sets[i].name)
	}
	watchdog := time.AfterFunc(time.Minute, func() { log.Fatalf("slip %d never ends; write its loop another way", mutant) })
	for mutant = 1; mutant <= slips; mutant++ {
		watchdog.Reset(time.Minute)
		if !slices.ContainsFunc(sets, set.fails) {
			fmt.Println(mutant)
		}
	}
}
