package ranking

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos/standard"
)

// Codes is the table of the codes and their shapes.
const Codes = `CODE         SHAPE                  VECTOR                      ORDERS, default first
combination  -n -k                  K distinct slots of N       colex, lex, revlex
multiset     -n -k                  K slots, repeats allowed
multilevel   --counts 4,2,3         symbols with those counts   colex, split
repeats      -n --category 1,2,2    slots with those repeats
category     -n -k                  K slots, by their repeats
composition  -n -k                  N counts that sum to K      lex, revlex, colex
pulses       -n -k --max-amplitude  N signed values, K not 0
stacked      -n -k                  N signed values, sizes sum to K
pvq          -n -k                  the same, in the order of Opus
mpvq         -n -k                  the same, in the order of LC3 and EVS
codebook     -n --amplitudes 2,1,1  N signed values with those sizes; / adds a list
tracks       -n --tracks 2,2,2,2    N signed values; track t of T has the slots t, t+T, …
             [--track-slots 0,5/…]  or, with this flag, those that you list`

// List writes the codes and the formats.
func List(w io.Writer) error {
	rows := []string{"FORMAT\tSLOTS\tPULSES\tBITS\tWIDTHS OF THE PARAMETERS"}
	for _, name := range standard.Names() {
		f, err := standard.Lookup(name)
		if err != nil {
			return err
		}
		rows = append(rows, fmt.Sprintf("%s\t%d\t%d\t%d\t%s", name, f.Len(), f.Pulses(), f.Bits(), textio.Format(f.Widths())))
	}
	if _, err := fmt.Fprint(w, Codes, "\n\n"); err != nil {
		return console.Failed(err)
	}
	return table(w, rows)
}

// maxRows bounds a table of sizes.
const maxRows = 1000

const span = `^\s*(\d{1,10})\s*(?:-|–|\.\.)\s*(\d{1,10})\s*$`

// Sizes writes the number of vectors of a code, and the bits of its index. With a k like
// 1-12 it writes a row for each.
func Sizes(w io.Writer, spec codespec.Spec) error {
	ends := regexp.MustCompile(span).FindStringSubmatch(spec.Shape["k"])
	if ends == nil {
		code, err := spec.Build()
		if err != nil {
			return err
		}
		if code.Format == nil {
			return table(w, []string{"vectors\tbits", fmt.Sprint(code.Plain.Size(), "\t", code.Bits())})
		}
		size := code.Format.Size()
		perfect := new(big.Int).Sub(size, big.NewInt(1)).BitLen()
		return table(w, []string{"vectors\tbits\tbits of a perfect index", fmt.Sprint(size, "\t", code.Bits(), "\t", perfect)})
	}

	first, _ := strconv.ParseInt(ends[1], 10, 64) // ten digits fit
	last, _ := strconv.ParseInt(ends[2], 10, 64)
	if last < first || last-first >= maxRows {
		return fmt.Errorf("-k %s: give a rising range of at most %d numbers", spec.Shape["k"], maxRows)
	}
	rows := []string{"k\tvectors\tbits"}
	for k := first; k <= last; k++ {
		spec.Shape["k"] = fmt.Sprint(k)
		code, err := spec.Build()
		if err != nil {
			return err
		}
		rows = append(rows, fmt.Sprint(k, "\t", code.Plain.Size(), "\t", code.Bits()))
	}
	return table(w, rows)
}

// table lines up rows that have tabs between their cells.
func table(w io.Writer, rows []string) error {
	out := bufio.NewWriter(w)
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	_, err := fmt.Fprintln(columns, strings.Join(rows, "\n"))
	return console.Failed(cmp.Or(err, columns.Flush(), out.Flush()))
}
