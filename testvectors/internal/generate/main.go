// Command generate writes conformance vectors into a new folder. It made those in
// testvectors/data, which are frozen: take new sets from its output, and never
// replace an old input.
//
//	go run ./testvectors/internal/generate samples/speech.wav FOLDER
//
// After a correction of the concealment, it decodes the inputs that are there again:
//
//	go run ./testvectors/internal/generate -again testvectors/data
package main

import (
	"log"
	"math/rand"
	"os"
	"path/filepath"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A maker collects the files. Any failure in making them is a bug, and ends the program.
type maker struct {
	folder string
	rng    *rand.Rand
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func (m *maker) write(name string, data []byte) {
	path := filepath.Join(m.folder, name)
	check(os.MkdirAll(filepath.Dir(path), 0o777))
	check(os.WriteFile(path, data, 0o666))
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: generate SPEECH.wav FOLDER, or generate -again FOLDER")
	}
	if os.Args[1] == "-again" {
		(&maker{folder: os.Args[2]}).again()
		return
	}
	speech, err := wavio.ReadFile(os.Args[1])
	check(err)
	if len(speech) < speechNeeded {
		log.Fatalf("%s has %d samples at 8 kHz, and the vectors need %d", os.Args[1], len(speech), speechNeeded)
	}
	m := &maker{os.Args[2], rand.New(rand.NewSource(1))}
	check(os.Mkdir(m.folder, 0o777))
	m.indices()
	m.formats()
	m.g7231()
	m.frames(speech)
	m.files(speech)
	m.pauses(speech)
	m.streams()
	m.fullTables()
	m.longRecovery()
	m.pausesWithoutPostfilter()
	m.payloads()
	m.custom(speech)
}
