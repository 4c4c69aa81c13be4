// Command mutants checks that the built-in vectors catch a wrong decoder. In the folder tools:
//
//	go run ./mutants
//
// The folder model has two decoders that follow the manual line by line. This command plants one slip
// at a time in them, and plays the vectors. It fails if a slip passes all of them,
// unless a comment says why that slip can never change any output:
//
//	// Harmless: 147→148, max→first. The reason.
//	the statement
//
// All slips are compiled into one program, which switches between them as it runs.
package main

import (
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const model = "./mutants/model"

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	folder, err := os.MkdirTemp("", "mutants")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()

	var p planter
	overlay, err := p.plantAll(folder)
	if err != nil {
		return err
	}
	command := exec.Command("go", "run", "-overlay", overlay, model, fmt.Sprint(len(p.slips)))
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return fmt.Errorf("the model: %w", err)
	}
	return report(&p, strings.Fields(string(output)))
}

// plantAll writes the model's pages into folder with their slips, and returns the file that tells the go command of them.
func (p *planter) plantAll(folder string) (overlay string, err error) {
	pages, err := filepath.Glob(model + "/page_*.go")
	if len(pages) == 0 || err != nil {
		return "", fmt.Errorf("%s has no pages; run this in the folder tools", model)
	}
	replace := map[string]string{}
	for _, page := range pages {
		source, err := p.plant(page)
		if err != nil {
			return "", err
		}
		replace[page] = filepath.Join(folder, filepath.Base(page))
		if err := os.WriteFile(replace[page], source, 0o666); err != nil {
			return "", err
		}
	}
	text, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	overlay = filepath.Join(folder, "overlay.json")
	return overlay, os.WriteFile(overlay, text, 0o666)
}

// report compares the survivors, which are numbers of slips, with those that the comments call harmless.
func report(p *planter, survivors []string) error {
	faults := 0
	for i, s := range p.slips {
		if !slices.Contains(survivors, fmt.Sprint(i+1)) {
			continue
		}
		if !p.harmless[s.String()] {
			fmt.Printf("%v (slip %d) passes all vectors\n", s, i+1)
			faults++
		}
		delete(p.harmless, s.String())
	}
	for claim := range p.harmless {
		fmt.Printf("%s is called harmless, but it is caught or does not exist\n", claim)
		faults++
	}
	fmt.Printf("%d slips, %d caught, %d not\n", len(p.slips), len(p.slips)-len(survivors), len(survivors))
	if faults > 0 {
		return fmt.Errorf("%d to mend, by a new set or by a correct comment", faults)
	}
	return nil
}
