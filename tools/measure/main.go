// Command measure prints the codec's quality and speed beside the peers that are
// installed, as the Markdown tables of docs/measurements.md. Run it in the folder tools:
//
//	go run -tags peers ./measure [flags]
//
// The tag peers adds libopus, the opencore AMR codec and libspeexdsp, through cgo, and
// AMR's silence compression, through SoX.
//
// Sound is scored by ESTOI and the segmental SNR. Those who hold a licence for PESQ can add its
// scores with -scorer 'PROGRAM [ARG...]'. The program gets its ARGs and then a reference and a
// degraded 8 kHz WAV file, and the last number that it prints must be the narrowband MOS-LQO.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A bench holds what the measurements share.
type bench struct {
	scorer               []string // a PESQ program and its arguments, or nothing
	folder               string   // for temporary files
	recordings           [][]int16
	loss, prompts, calls string
	pauses, traces, wide string
}

var tables = map[string]func(*bench) error{
	"quality": (*bench).quality, "conditions": (*bench).conditions, "loss": (*bench).losses,
	"dtx": (*bench).silence, "rtp": (*bench).network, "pauses": (*bench).speechShares,
	"links": (*bench).links, "shapes": (*bench).shapes, "speed": (*bench).speed,
}

func main() {
	log.SetFlags(0)
	b := new(bench)
	speech := flag.String("speech", "../../shared/speech/dev", "`folder` of WAV files to measure on")
	flag.StringVar(&b.loss, "loss", "../../shared/speech/loss-5-percent.txt", "`file` of the loss pattern")
	flag.StringVar(&b.prompts, "prompts", "/usr/share/asterisk/sounds/en", "`folder` of WAV files with very quiet pauses, for the bursts")
	flag.StringVar(&b.calls, "calls", "../../shared/speech/calls", "`folder` of WAV files with pauses and noise")
	flag.StringVar(&b.pauses, "pauses", "../../shared/speech/pauses", "`folder` of WAV files with real pauses")
	flag.StringVar(&b.traces, "links", "../../shared/network", "`folder` of traces, each a .txt file with the delay of every packet in ms")
	flag.StringVar(&b.wide, "wide", "../../shared/speech/wide", "`folder` of WAV files at 16 kHz")
	scorer := flag.String("scorer", "", "a PESQ `command`, whose scores are added to the tables; its words are split at spaces")
	names := flag.String("tables", "quality,shapes,conditions,loss,dtx,pauses,rtp,links,speed", "the tables to print")
	flag.Parse()
	b.scorer = strings.Fields(*scorer)
	if flag.NArg() > 0 {
		// Words after the flags are a scorer too, and may hold spaces.
		b.scorer = flag.Args()
	}
	if err := b.print(*speech, strings.Split(*names, ",")); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) print(speech string, names []string) (err error) {
	if i := slices.IndexFunc(names, func(name string) bool { return tables[name] == nil }); i >= 0 {
		return fmt.Errorf("there is no table %q, only %s", names[i], strings.Join(slices.Sorted(maps.Keys(tables)), ", "))
	}
	if b.recordings, err = wavio.ReadFolder(speech); err != nil {
		return err
	}
	if b.folder, err = os.MkdirTemp("", "measure"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.folder)) }()
	for i := 0; i < len(names) && err == nil; i++ {
		err = tables[names[i]](b)
		fmt.Println()
	}
	return err
}

// execute runs a command on some input, and returns its standard output.
func execute(input []byte, words ...string) ([]byte, error) {
	command := exec.Command(words[0], words[1:]...)
	command.Stdin = bytes.NewReader(input)
	output, err := command.Output()
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		err = fmt.Errorf("%s: %w: %s", strings.Join(words, " "), err, exit.Stderr)
	}
	return output, err
}

func printHead(columns ...string) {
	printRow(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func printRow(cells ...string) { fmt.Println("|", strings.Join(cells, " | "), "|") }
