package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// pesq runs the user's scorer on a pair of recordings.
func (b *bench) pesq(reference, degraded []int16) (score float64, err error) {
	folder, err := os.MkdirTemp(b.folder, "")
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	files := []string{filepath.Join(folder, "in.wav"), filepath.Join(folder, "out.wav")}
	if err := errors.Join(wavio.WriteFile(files[0], reference), wavio.WriteFile(files[1], degraded)); err != nil {
		return 0, err
	}
	output, err := execute(nil, slices.Concat(b.scorer, files)...)
	if err != nil {
		return 0, err
	}
	words := append([]string{""}, strings.Fields(string(output))...)
	if score, err = strconv.ParseFloat(words[len(words)-1], 64); err != nil {
		return 0, fmt.Errorf("the scorer's output does not end in a number: %q", output)
	}
	return score, nil
}
