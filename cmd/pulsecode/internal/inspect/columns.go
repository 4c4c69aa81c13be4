package inspect

import (
	"slices"
	"strconv"

	"github.com/pulsecode/pulsecode/bitstream/framejson"
	"github.com/pulsecode/pulsecode/internal/streams"
	"github.com/pulsecode/pulsecode/internal/textio"
)

// A row is a subframe of a real stream, with its frame. A frame without subframes has an empty one.
type row struct {
	frame *framejson.Record
	sub   *framejson.Subframe
}

// A column shows one key of the records.
type column struct {
	// name heads it in CSV, and title in the table, where it is width wide. The table leaves out one without a title.
	name, title string
	width       int
	// It has either text or a list. In CSV, the list takes room cells.
	text func(row) string
	list func(row) []int
	room int
	// A flag's text is 1 or 0, which the table shows as yes or no.
	flag bool
}

// A layout is the columns that belong to a frame, those of a subframe, and the most pulses that it has.
type layout struct {
	frame, subframe []column
	pulses          int
	// values is what CSV calls the pulses' values.
	values string
}

var (
	frameColumn     = column{name: "frame", title: "frame", width: 7, text: func(r row) string { return strconv.FormatInt(r.frame.Frame, 10) }}
	offsetColumn    = column{name: "offset", title: "offset", width: 8, text: func(r row) string { return strconv.FormatInt(r.frame.Offset, 10) }}
	channelColumn   = column{name: "channel", title: "channel", width: 7, text: func(r row) string { return number(r.frame.Channel) }}
	lineColumn      = column{name: "line", title: "line", width: 7, text: lineOf}
	timestampColumn = column{name: "timestamp", title: "timestamp", width: 10, text: func(r row) string { return number(r.frame.Timestamp) }}
	requestColumn   = column{name: "cmr", title: "cmr", width: 3, text: func(r row) string { return number(r.frame.Request) }}
	typeColumn      = column{name: "type", title: "type", width: -5, text: func(r row) string { return r.frame.Type }}
	lagColumn       = column{name: "lag", title: "lag", width: 8, text: lagOf}
)

var layouts = map[*streams.Codec]layout{
	streams.AMR: {
		frame:    []column{lspColumn(5, 18)},
		subframe: []column{lagColumn, gainsColumn(2), parametersColumn(10)},
		pulses:   10, values: "value",
	},
	streams.AMRWB: {
		frame: []column{{name: "vad", title: "vad", width: 3, flag: true, text: func(r row) string { return bit(r.frame.VAD) }}, lspColumn(7, 24)},
		subframe: []column{
			lagColumn,
			{name: "lowpass", title: "lowpass", width: 7, flag: true, text: func(r row) string { return bit(r.sub.Lowpass) }},
			gainsColumn(1),
			{name: "high_gain", title: "high", width: 4, text: func(r row) string { return number(r.sub.HighGain) }},
			parametersColumn(8),
		},
		pulses: 24, values: "value",
	},
	streams.G729: {
		frame:    []column{{name: "backward", text: func(r row) string { return bit(r.frame.Backward) }}, lspColumn(4, 11)},
		subframe: []column{lagColumn, gainsColumn(2), parametersColumn(5)},
		pulses:   12, values: "value",
	},
	streams.G7231: {
		frame: []column{{name: "lsp", title: "lsp", width: 8, text: func(r row) string { return textio.Format(lspOf(r)) }}},
		subframe: []column{
			{name: "lag", title: "lag", width: 4, text: lagOf},
			{name: "pitch_gain", title: "pitch", width: 5, text: func(r row) string { return number(r.sub.PitchGain) }},
			{name: "pulse_gain", title: "pulse", width: 5, text: func(r row) string { return number(r.sub.PulseGain) }},
			{name: "grid", text: func(r row) string { return number(r.sub.Grid) }},
			{name: "train", title: "train", width: 5, flag: true, text: func(r row) string { return bit(r.sub.Train) }},
			{name: "index", title: "index", width: 6, text: func(r row) string { return number(r.sub.Index) }},
		},
		pulses: 6, values: "sign",
	},
}

// layoutOf returns the codec's layout, behind the columns that say where a frame is.
func layoutOf(info streams.Info) layout {
	place := []column{frameColumn, offsetColumn}
	if info.RTP {
		place = []column{frameColumn, lineColumn, timestampColumn}
	}
	if info.RTP && info.Codec.IsAMR() {
		place = append(place, requestColumn)
	}
	if info.Channels > 0 {
		place = append(place, channelColumn)
	}
	l := layouts[info.Codec]
	l.frame = slices.Concat(place, []column{typeColumn}, l.frame)
	return l
}

func lspColumn(room, width int) column {
	return column{name: "lsp", title: "lsp", width: width, list: lspOf, room: room}
}

func gainsColumn(room int) column {
	return column{name: "gain", title: "gains", width: 5, list: func(r row) []int { return r.sub.Gains }, room: room}
}

func parametersColumn(room int) column {
	return column{name: "parameter", list: func(r row) []int { return r.sub.Parameters }, room: room}
}

func lspOf(r row) []int {
	if r.frame.LSP == nil {
		return nil
	}
	return *r.frame.LSP
}

func lagOf(r row) string {
	if r.sub.Lag == nil {
		return ""
	}
	return decimal(*r.sub.Lag)
}

// lineOf is empty for a frame that stands for a gap in the timestamps.
func lineOf(r row) string {
	if r.frame.Line == 0 {
		return ""
	}
	return strconv.Itoa(r.frame.Line)
}

// pulses returns the positions, and their values or signs.
func (r row) pulses() (positions, values []int) {
	switch {
	case r.sub.Values != nil:
		return *r.sub.Positions, *r.sub.Values
	case r.sub.Signs != nil:
		return *r.sub.Positions, *r.sub.Signs
	}
	return nil, nil
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func number[T int | uint32](field *T) string {
	if field == nil {
		return ""
	}
	return strconv.FormatInt(int64(*field), 10)
}

func bit(field *bool) string {
	switch {
	case field == nil:
		return ""
	case *field:
		return "1"
	}
	return "0"
}
