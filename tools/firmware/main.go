// Command firmware measures the exported C on a simulated ATmega328P, for docs/designing.md. It needs
// avr-gcc and simavr, and runs in the tools folder. Each argument is a code with its shape:
//
//	go -C tools run ./firmware 'stacked -n 40 -k 7' 'pvq -n 16 -k 8'
//
// Without arguments, it measures the shapes of the manual. The simulator counts cycles, so the
// figures do not depend on the machine or its load.
package main

import (
	"fmt"
	"log"
	"os"
)

var manualShapes = []string{
	"tracks -n 40 --tracks 2,2,1,1",
	"stacked -n 40 -k 7",
	"pulses -n 30 -k 5 --max-amplitude 3",
	"pvq -n 16 -k 8",
	"stacked -n 80 -k 7",
	"combination --order lex -n 30 -k 6",
}

const heading = `| code and shape | bits | cycles to rank | cycles to unrank | flash, bytes | stack, bytes |
|---|---|---|---|---|---|`

func (f figures) row() string {
	return fmt.Sprintf("| `%s` | %d | %d | %d | %d | %d |", f.shape, f.bits, f.rank, f.unrank, f.flash, f.stack)
}

func main() {
	log.SetFlags(0)
	shapes := os.Args[1:]
	if len(shapes) == 0 {
		shapes = manualShapes
	}
	if err := printTable(shapes); err != nil {
		log.Fatal(err)
	}
}

func printTable(shapes []string) error {
	folder, err := os.MkdirTemp("", "firmware")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }() // what is left in the temporary folder does no harm
	b, err := newBench(folder)
	if err != nil {
		return err
	}
	fmt.Println(heading)
	for _, shape := range shapes {
		f, err := b.measure(shape)
		if err != nil {
			return fmt.Errorf("%s: %w", shape, err)
		}
		fmt.Println(f.row())
	}
	return nil
}
