package inspect

import (
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/internal/streams"
)

// listCalls prints the table of a capture's streams.
func (l *listing) listCalls(file *streams.File) {
	// The writes need no checks: l.out keeps its failure for Flush.
	table := tabwriter.NewWriter(l.out, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "stream\tsource\tdestination\tSSRC\ttype\tseconds\tpackets\tlost\trepeated\treordered\tknown by\tcodec")
	withPulses := 0
	for _, stream := range file.Streams {
		call := stream.Call
		codec := console.Printable(call.Codec())
		if len(stream.Parts) == 0 {
			codec += ": no pulses"
		} else {
			withPulses++
		}
		_, _ = fmt.Fprintf(table, "%d\t%s\t%s\t0x%08X\t%s\t%.2f\t%d\t%d\t%d\t%d\t%s\t%s\n",
			stream.Number, address(call.Source), address(call.Destination), call.SSRC, payloadTypes(call), call.Duration().Seconds(),
			call.Packets, call.Lost(), call.Repeated, call.Reordered, strings.TrimPrefix(call.Basis(), "the "), codec)
	}
	_ = table.Flush()

	summary := fmt.Sprintf("%s, %s, %d with pulses", console.Plural(file.Packets, "packet"), console.Plural(len(file.Streams), "RTP stream"), withPulses)
	if withPulses > 0 {
		summary += "; --stream N, --json or --csv shows the frames"
	}
	l.summarize(l.name, summary)
	if len(file.Streams) == 0 && file.Fault == nil {
		l.warn(l.name, input.NoRTP)
	}
	for _, stream := range file.Streams {
		for _, warning := range slices.Concat(stream.Call.Doubts(), stream.Call.Quirks()) {
			l.warn(input.StreamName(l.name, stream.Number), warning)
		}
	}
}

func address(a netip.AddrPort) string {
	if !a.IsValid() {
		return "unknown"
	}
	return a.String()
}

func payloadTypes(call *streams.Call) string {
	numbers := make([]string, len(call.Types))
	for i, t := range call.Types {
		numbers[i] = strconv.Itoa(int(t.Number))
	}
	return strings.Join(numbers, ",")
}
