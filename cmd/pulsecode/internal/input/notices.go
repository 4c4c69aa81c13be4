package input

import (
	"fmt"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// StreamName returns what messages call a stream of a file. A stream with the number 0 is the whole file.
func StreamName(name string, number int) string {
	if number == 0 {
		return name
	}
	return fmt.Sprintf("%s, stream %d", name, number)
}

// A Notice is something to say of a capture beside its frames.
type Notice struct {
	name, text string
	isWarning  bool
}

// Print writes the notice to standard error.
func (n Notice) Print(c *console.Console) {
	if n.isWarning {
		c.Warn(n.name, n.text)
	} else {
		c.Summary(n.name + ": " + n.text)
	}
}

// NoRTP is the warning for a capture that has no streams.
const NoRTP = "it has no RTP stream; RTP inside IPsec, TLS or a VPN cannot be seen"

// Notices returns what to say of the stream with a number, or with 0 of all streams: which
// have no pulses, and what is in doubt about the others. The file's name is name.
func Notices(name string, file *streams.File, number int) (notices []Notice) {
	if len(file.Streams) == 0 && file.Fault == nil {
		return []Notice{{name, NoRTP, true}}
	}
	for _, stream := range file.Streams {
		if stream.Call == nil || number != 0 && number != stream.Number {
			continue
		}
		title, call := StreamName(name, stream.Number), stream.Call
		switch {
		case len(stream.Parts) > 0:
		case call.IsOtherCodec():
			notices = append(notices, Notice{title, "no pulses: " + call.Codec(), false})
		default:
			notices = append(notices, Notice{title, "no pulses: " + call.Codec() + "; --format and --stream read it all the same", true})
		}
		for _, doubt := range call.Doubts() {
			notices = append(notices, Notice{title, doubt, true})
		}
	}
	return notices
}
