// Command train makes the codec's tables from a folder of WAV files, and prints
// them as Go source. The same recordings and seed give the same tables on one machine.
//
//	go run ./codec/internal/train [-seed N] [-passes N] FOLDER > tables.go
package main

import (
	"flag"
	"log"
	"os"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

func main() {
	log.SetFlags(0)
	options := Options{Log: func(message string) { log.Print(message) }}
	flag.Int64Var(&options.Seed, "seed", 1, "seed of the random choices")
	flag.IntVar(&options.Passes, "passes", 4, "closed-loop passes over each codebook")
	flag.Parse()
	if flag.NArg() != 1 || options.Passes < 1 {
		log.Fatal("usage: train [-seed N] [-passes N] FOLDER > tables.go")
	}
	if err := run(flag.Arg(0), options); err != nil {
		log.Fatal(err)
	}
}

func run(folder string, options Options) error {
	recordings, err := wavio.ReadFolder(folder)
	if err != nil {
		return err
	}
	tables, err := Tables(recordings, options)
	if err != nil {
		return err
	}
	source, err := Source(tables)
	if err == nil {
		_, err = os.Stdout.Write(source)
	}
	return err
}
