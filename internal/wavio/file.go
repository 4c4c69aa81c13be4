package wavio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// ReadFile returns all the speech of a WAV file, at 8 kHz.
func ReadFile(path string) ([]int16, error) { return ReadFileAt(path, Rate) }

// ReadFileAt is ReadFile for any sample rate, in Hz.
func ReadFileAt(path string, rate int) ([]int16, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // nothing was written
	r, err := NewReader(file, Options{Rate: rate, File: file, Name: path})
	var pcm []int16
	if err == nil {
		pcm, err = r.readAll()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return pcm, nil
}

func (r *Reader) readAll() (pcm []int16, err error) {
	for {
		more, err := r.Next()
		if errors.Is(err, io.EOF) {
			return pcm, nil
		}
		if err != nil {
			return nil, err
		}
		pcm = append(pcm, more...)
	}
}

// ReadFolder returns the speech of each WAV file in a folder, at 8 kHz and in the order of their names.
func ReadFolder(folder string) ([][]int16, error) { return ReadFolderAt(folder, Rate) }

// ReadFolderAt is ReadFolder for any sample rate, in Hz.
func ReadFolderAt(folder string, rate int) (recordings [][]int16, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if strings.EqualFold(filepath.Ext(entry.Name()), ".wav") {
			pcm, err := ReadFileAt(filepath.Join(folder, entry.Name()), rate)
			if err != nil {
				return nil, err
			}
			recordings = append(recordings, pcm)
		}
	}
	if len(recordings) == 0 {
		return nil, fmt.Errorf("%s has no WAV files", folder)
	}
	return recordings, nil
}

// WriteFile writes pcm as a WAV file.
func WriteFile(path string, pcm []int16) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w, err := NewWriter(file, Rate, false)
	if err == nil {
		err = errors.Join(w.Write(pcm), w.Finish())
	}
	return errors.Join(err, file.Close())
}
