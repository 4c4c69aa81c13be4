package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// driver is the program that runs on the simulated processor.
//
//go:embed testdata/driver.c
var driver []byte

// figures are what is measured of one shape. The cycles and the stack are the most that any case took.
type figures struct {
	shape        string
	bits         int
	rank, unrank int // cycles
	flash        int // bytes of code and tables, with the compiler's routines that they call
	stack        int // bytes
}

// A bench is a folder with the command and the driver.
type bench struct{ folder string }

// newBench builds the command from the module above the tools.
func newBench(folder string) (*bench, error) {
	home, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/pulsecode/pulsecode").Output()
	if err != nil {
		return nil, fmt.Errorf("run this in the tools folder: %w", err)
	}
	build := exec.Command("go", "build", "-o", folder, "./cmd/pulsecode")
	build.Dir = strings.TrimSpace(string(home))
	if said, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("building the command: %w\n%s", err, said)
	}
	return &bench{folder}, os.WriteFile(filepath.Join(folder, "driver.c"), driver, 0o666)
}

// run runs a command line in the folder, and returns all that it printed.
func (b *bench) run(line string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	words := strings.Fields(line)
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir = b.folder
	said, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", line, err, said)
	}
	return string(said), nil
}

func (b *bench) measure(shape string) (figures, error) {
	const gcc = "avr-gcc -mmcu=atmega328p -Os -std=c99 "
	f := figures{shape: shape}
	for _, line := range []string{
		"./pulsecode export c --force --name code -o . --code " + shape,
		"./pulsecode export vectors --force --count 500 --max-bytes 20000 -o cases.h --code " + shape,
		gcc + "-c code.c",
		gcc + "-nostartfiles -o alone.elf code.o",
		gcc + "-o driver.elf driver.c code.o",
	} {
		if _, err := b.run(line); err != nil {
			return f, err
		}
	}
	var err error
	if f.flash, err = b.flashOf("alone.elf"); err != nil {
		return f, err
	}
	said, err := b.run("simavr -m atmega328p -f 16000000 driver.elf")
	if err != nil {
		return f, err
	}
	_, report, found := strings.Cut(said, "measured ")
	if !found {
		return f, fmt.Errorf("the simulator said: %s", said)
	}
	_, err = fmt.Sscanf(report, "%d %d %d %d", &f.bits, &f.rank, &f.unrank, &f.stack)
	return f, err
}

// flashOf returns the size of a program. It fails if the program has anything in RAM but its stack.
func (b *bench) flashOf(file string) (int, error) {
	said, err := b.run("avr-size " + file)
	if err != nil {
		return 0, err
	}
	var text, data, bss int
	_, sizes, _ := strings.Cut(said, "\n")
	if _, err := fmt.Sscan(sizes, &text, &data, &bss); err != nil {
		return 0, fmt.Errorf("avr-size said %q: %w", said, err)
	}
	if data+bss > 0 {
		return 0, errors.New("the C keeps data in RAM")
	}
	return text, nil
}
