// Command measure prints the codec's quality and speed beside the peers that are
// installed, as the Markdown tables of docs/measurements.md. Run it in the folder tools:
//
//	go run ./measure [flags] SCORER [ARG...]
//
// SCORER is a PESQ program. It gets its ARGs and then a reference and a degraded
// 8 kHz WAV file, and the last number that it prints must be the narrowband MOS-LQO.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A bench holds what the measurements share.
type bench struct {
	scorer     []string
	folder     string // for temporary files
	recordings [][]int16
	loss       string
	// ours and pureGo are the command, with and without assembly.
	ours, pureGo string
}

func main() {
	log.SetFlags(0)
	speech := flag.String("speech", "../../shared/speech/dev", "`folder` of WAV files to measure on")
	loss := flag.String("loss", "../../shared/speech/loss-5-percent.txt", "`file` of the loss pattern")
	tables := flag.String("tables", "quality,conditions,speed", "the tables to print")
	flag.Parse()
	if flag.NArg() == 0 {
		log.Fatal("usage: measure [-speech FOLDER] [-loss FILE] [-tables LIST] SCORER [ARG...]")
	}
	if err := run(&bench{scorer: flag.Args(), loss: *loss}, *speech, strings.Split(*tables, ",")); err != nil {
		log.Fatal(err)
	}
}

func run(b *bench, speech string, names []string) (err error) {
	tables := map[string]func() error{"quality": b.quality, "conditions": b.conditions, "speed": b.speed}
	if i := slices.IndexFunc(names, func(name string) bool { return tables[name] == nil }); i >= 0 {
		return fmt.Errorf("there is no table %q, only quality, conditions and speed", names[i])
	}
	if b.recordings, err = wavio.ReadFolder(speech); err != nil {
		return err
	}
	if b.folder, err = os.MkdirTemp("", "measure"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.folder)) }()

	b.ours, b.pureGo = filepath.Join(b.folder, "pulsecode"), filepath.Join(b.folder, "pulsecode-purego")
	const source = "github.com/pulsecode/pulsecode/cmd/pulsecode"
	_, oursErr := execute("go", "build", "-o", b.ours, source)
	_, pureErr := execute("go", "build", "-tags", "purego", "-o", b.pureGo, source)
	err = errors.Join(oursErr, pureErr)
	for i := 0; i < len(names) && err == nil; i++ {
		err = tables[names[i]]()
		fmt.Println()
	}
	return err
}

// execute runs a command, and returns its standard output.
func execute(words ...string) (string, error) {
	output, err := exec.Command(words[0], words[1:]...).Output()
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		err = fmt.Errorf("%s: %w: %s", strings.Join(words, " "), err, exit.Stderr)
	}
	return string(output), err
}

func printHead(columns ...string) {
	printRow(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func printRow(cells ...string) { fmt.Println("|", strings.Join(cells, " | "), "|") }
