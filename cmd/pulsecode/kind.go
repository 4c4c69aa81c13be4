package main

import (
	"bufio"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/bitstream/g7231"
)

// The kinds of coded file, by the names that --format takes.
const (
	kindUnknown  = ""
	kindPulse    = "pulse"
	kindRaw      = "g7231"
	kindAsterisk = "asterisk"
	kindWAV      = "wav"
)

var containers = map[string]g7231.Container{kindRaw: g7231.Raw, kindAsterisk: g7231.Asterisk, kindWAV: g7231.WAV}

// kindOf tells the kind of a file from its content, or else from its name.
func kindOf(r *bufio.Reader, path string) string {
	// Asking for little first lets a .pulse stream start at once.
	if start, _ := r.Peek(len(bitstream.Magic)); string(start) == bitstream.Magic {
		return kindPulse
	}
	start, _ := r.Peek(512)
	if detected, ok := g7231.Detect(start, path); ok {
		for kind, container := range containers {
			if container == detected {
				return kind
			}
		}
	}
	if strings.EqualFold(filepath.Ext(path), ".pulse") {
		return kindPulse // perhaps with a damaged header
	}
	return kindUnknown
}
