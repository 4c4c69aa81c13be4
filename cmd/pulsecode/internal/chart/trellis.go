package chart

import (
	"errors"
	"image/color"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A Trellis is one part of a picture: a grid of nodes, with words above it and an example drawn in.
//
// A selection is a path from the top left node, with a step for each slot: to the right if the slot is
// empty, and down if it has a pulse. The steps down carry the weights.
type Trellis struct {
	Title string
	Notes []string // paragraphs
	// Across and Down name the axes. Down is short.
	Across, Down string

	Slots int
	// Pulses has each number of pulses that a path can have, ascending. None is 0.
	Pulses []int
	Weight func(row, column int) *big.Int

	// Path has the column of each of the example's steps down, and Marks a label for each.
	Path  []int
	Marks []string
}

func (t *Trellis) rows() int { return t.Pulses[len(t.Pulses)-1] }

// columns returns the number of nodes in a row. They reach as far as the next end of a path.
func (t *Trellis) columns(row int) int {
	next, _ := slices.BinarySearch(t.Pulses, row)
	return t.Slots - t.Pulses[next] + 1
}

// rowsAt returns the number of steps down in a column.
func (t *Trellis) rowsAt(column int) int {
	fitting, _ := slices.BinarySearch(t.Pulses, t.Slots-column+1)
	return t.Pulses[fitting-1]
}

// step returns the distance between two columns, which leaves room for the longest label.
func (t *Trellis) step() vg.Length {
	longest := 4
	for row := range t.rows() {
		// The weights of a row rise or fall.
		longest = max(longest, len(t.Weight(row, 0).String()), len(t.Weight(row, t.columns(row+1)-1).String()))
	}
	step := 14 + digitWidth*vg.Length(longest)
	for _, mark := range t.Marks {
		step = max(step, 12+style(markSize, orange).Width(mark))
	}
	return step
}

// bandColumns returns the columns in a band, for the fewest bands that fit a page. It shares them out evenly.
func (t *Trellis) bandColumns(page, step vg.Length) int {
	columns, room := t.columns(0), max(int((page-frame)/step), 1)
	bands := (columns + room - 1) / room
	return (columns + bands - 1) / bands
}

const (
	margin, axisWidth, rowHeight, lineHeight vg.Length = 24, 52, 36, 13
	frame                                              = 2*margin + axisWidth // the width that is not for columns
	titleSize, textSize, markSize            vg.Length = 14, 10, 8
	digitWidth                               vg.Length = 5.6 // at textSize
	// A trellis that is wider than pageWidth is cut into bands, one below the other.
	minWidth, pageWidth vg.Length = 640, 1000
	// maxSide keeps a picture within what viewers open, and maxArea within 55 million pixels.
	maxSide, maxArea = 24_000, 30e6
)

// A Trellises is a picture of some trellises, one below the other.
type Trellises struct {
	list          []Trellis
	steps         []vg.Length // for each trellis, the distance between two columns
	each          []int       // for each trellis, the columns in a band
	width, height vg.Length
}

// NewTrellises lays a picture out, unless it would be too large.
func NewTrellises(list []Trellis) (*Trellises, error) {
	p, nodes := &Trellises{list: list, each: make([]int, len(list))}, 0.0
	for _, t := range list {
		nodes += float64(t.rows()) * float64(t.columns(t.rows()))
	}
	refusal := errors.New("this shape's trellis is empty, or too large for a picture; write it as .csv")
	if len(list) == 0 || nodes > maxArea/float64(rowHeight*rowHeight) {
		return nil, refusal
	}
	for _, t := range list {
		p.steps = append(p.steps, t.step())
	}
	// The page grows wider only if the bands make it too high.
	for page := pageWidth; ; page *= 2 {
		p.width = minWidth
		for i := range list {
			p.each[i] = list[i].bandColumns(min(page, maxSide), p.steps[i])
			p.width = max(p.width, frame+p.steps[i]*vg.Length(p.each[i]))
		}
		p.height = p.lay(pen{})
		if max(p.width, p.height) <= maxSide && p.width*p.height <= maxArea {
			return p, nil
		}
		if page >= maxSide {
			return nil, refusal
		}
	}
}

// Draw writes the picture. The format is "png" or "svg".
func (p *Trellises) Draw(w io.Writer, format string) error {
	canvas := newCanvas(format, p.width, p.height)
	c := draw.New(canvas)
	c.FillPolygon(color.White, []vg.Point{{}, {X: p.width}, {X: p.width, Y: p.height}, {Y: p.height}})
	p.lay(pen{&c, p.height})
	_, err := canvas.WriteTo(w)
	return err
}

// lay goes down the page, and returns its height.
func (p *Trellises) lay(ink pen) vg.Length {
	y := margin
	for i := range p.list {
		t, step := &p.list[i], p.steps[i]
		ink.write(style(titleSize, color.Black), margin, y, t.Title)
		y += 8
		for _, note := range t.Notes {
			for _, line := range wrap(note, min(p.width, pageWidth)-2*margin) {
				y += lineHeight
				ink.write(style(textSize, grey), margin, y, line)
			}
			y += 3
		}
		columns, each := t.columns(0), p.each[i]
		for first := 0; first < columns; first += each {
			y += 4 * lineHeight
			if ink.canvas != nil {
				band{t, ink, first, min(first+each, columns) - 1, step, y}.draw()
			}
			y += rowHeight * vg.Length(t.rowsAt(first))
		}
		y += 2 * margin
	}
	return y - margin
}

// wrap breaks a paragraph into lines of up to width.
func wrap(paragraph string, width vg.Length) (lines []string) {
	measure := style(textSize, grey)
	for _, word := range strings.Fields(paragraph) {
		last := len(lines) - 1
		if last >= 0 && measure.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// A band is the columns of a trellis from first to last, with its top row of nodes at top.
type band struct {
	*Trellis
	pen
	first, last int
	step, top   vg.Length
}

func (b band) x(column int) vg.Length { return margin + axisWidth + b.step*vg.Length(column-b.first) }
func (b band) y(row int) vg.Length    { return b.top + rowHeight*vg.Length(row) }

// across draws a row from one column to another. Where it goes on in another band, it leaves a stub.
func (b band) across(line draw.LineStyle, row, from, to int) {
	const stub = 12
	if from <= b.last && to >= b.first && from < to {
		b.line(line, max(b.x(from), b.x(b.first)-stub), b.y(row), min(b.x(to), b.x(b.last)+stub), b.y(row))
	}
}

func (b band) draw() {
	axis, centred := style(textSize, grey), style(textSize, grey)
	centred.XAlign = text.XCenter
	b.write(axis, b.x(b.first)-3, b.top-2*lineHeight, b.Across+" →")
	b.write(axis, margin, b.top-lineHeight, b.Down+" ↓")
	for row := range b.rowsAt(b.first) + 1 {
		b.write(centred, margin+axisWidth/3, b.y(row), strconv.Itoa(row))
		b.across(draw.LineStyle{Color: color.Gray{Y: 190}, Width: 1}, row, 0, b.columns(row)-1)
	}
	for column := b.first; column <= b.last; column++ {
		b.write(centred, b.x(column), b.top-lineHeight, strconv.Itoa(column))
		b.line(draw.LineStyle{Color: blue, Width: 1}, b.x(column), b.top, b.x(column), b.y(b.rowsAt(column)))
	}
	b.drawPath()
	for column := b.first; column <= b.last; column++ {
		for row := range b.rowsAt(column) + 1 {
			b.drawNode(row, column)
		}
	}
}

func (b band) drawPath() {
	thick, from := draw.LineStyle{Color: orange, Width: 3}, 0
	for row, column := range b.Path {
		b.across(thick, row, from, column)
		if b.first <= column && column <= b.last {
			b.line(thick, b.x(column), b.y(row), b.x(column), b.y(row+1))
		}
		from = column
	}
	b.across(thick, len(b.Path), from, b.Slots-len(b.Path))
}

// drawNode draws a node, with a ring if paths end there, and the weight of the step down from it.
func (b band) drawNode(row, column int) {
	x, y := b.x(column), b.y(row)
	b.glyph(draw.GlyphStyle{Color: grey, Radius: 2.5, Shape: draw.CircleGlyph{}}, x, y)
	if row+column == b.Slots && slices.Contains(b.Pulses, row) {
		b.glyph(draw.GlyphStyle{Color: color.Black, Radius: 6, Shape: draw.RingGlyph{}}, x, y)
	}
	switch {
	case row < len(b.Path) && b.Path[row] == column:
		b.write(style(textSize, orange), x+5, y+rowHeight/2-5, b.Weight(row, column).String())
		b.write(style(markSize, orange), x+5, y+rowHeight/2+6, b.Marks[row])
	case row < b.rowsAt(column):
		b.write(style(textSize, blue), x+5, y+rowHeight/2, b.Weight(row, column).String())
	}
}

func style(size vg.Length, ink color.Color) text.Style {
	face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	return text.Style{Color: ink, Font: face, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}
}

// A pen measures y down from the top of a canvas. Without a canvas, it writes nothing.
type pen struct {
	canvas *draw.Canvas
	height vg.Length
}

func (p pen) write(s text.Style, x, y vg.Length, words string) {
	if p.canvas != nil {
		p.canvas.FillText(s, vg.Point{X: x, Y: p.height - y}, words)
	}
}

func (p pen) line(s draw.LineStyle, x0, y0, x1, y1 vg.Length) {
	p.canvas.StrokeLine2(s, x0, p.height-y0, x1, p.height-y1)
}

func (p pen) glyph(s draw.GlyphStyle, x, y vg.Length) {
	p.canvas.DrawGlyph(s, vg.Point{X: x, Y: p.height - y})
}
