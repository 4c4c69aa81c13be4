package g729

import (
	"fmt"
	"path/filepath"
	"strings"
)

// A Container is a way to keep frames in a file.
type Container int

const (
	// Raw is frames of 8 kbit/s back to back. It has no magic number, and cannot hold another type.
	Raw Container = iota
	// Serial is the format of the ITU's test vectors, with a 16-bit word for each bit. It holds every type.
	Serial
)

func (c Container) check() error {
	if c != Raw && c != Serial {
		return fmt.Errorf("%w: there is no container %d", ErrFormat, int(c))
	}
	return nil
}

// String returns "raw" or "serial".
func (c Container) String() string {
	if c.check() != nil {
		return fmt.Sprintf("Container(%d)", int(c))
	}
	return [...]string{"raw", "serial"}[c]
}

// Detect tells the container of a file from its start, of which 4 bytes are enough, or else
// from its name: .g729 is Raw, in any case. Serial files go by many names, so only their start counts.
func Detect(start []byte, name string) (container Container, ok bool) {
	if isSerial(start) {
		return Serial, true
	}
	return Raw, strings.EqualFold(filepath.Ext(name), ".g729")
}
