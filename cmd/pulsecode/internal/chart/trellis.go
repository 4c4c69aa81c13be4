package chart

import (
	"errors"
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/pulsecode/pulsecode/pulsepos"
)

// A Trellises is a picture of some trellises, one below the other.
//
// A selection is a path from the top left node to the bottom right one, with a step for each slot: to the
// right if the slot is empty, and down if it has a pulse. The steps down carry the table's entries
// as their weights, and the index is the sum of those on the path.
type Trellises struct {
	list          []pulsepos.Trellis
	step          vg.Length // from one column to the next
	width, height vg.Length
}

const (
	margin, titleHeight, rowHeight vg.Length = 24, 44, 36
	digitWidth                     vg.Length = 5.6
	// maxSide keeps a picture within what viewers open, and maxArea within 40 million pixels.
	maxSide, maxArea = 12_000, 22e6
)

const legend = "Each step to the right is an empty slot. Each step down is a pulse, and adds its weight to the index."

// NewTrellises lays a picture out, unless it would be too large.
func NewTrellises(list []pulsepos.Trellis) (*Trellises, error) {
	p := &Trellises{list: list, step: 36, height: margin}
	columns := 0
	for _, t := range list {
		p.step = max(p.step, 14+digitWidth*vg.Length(len(t.Entry(t.Rows()-1, t.Columns()-1).String())))
		p.height += titleHeight + rowHeight*vg.Length(t.Rows()) + margin
		columns = max(columns, t.Columns())
	}
	p.width = max(2*margin+p.step*vg.Length(columns), 460)
	if len(list) == 0 || max(p.width, p.height) > maxSide || p.width*p.height > maxArea {
		return nil, errors.New("this shape's trellis is empty, or too large for a picture; write it as .csv")
	}
	return p, nil
}

// Draw writes the picture. The format is "png" or "svg".
func (p *Trellises) Draw(w io.Writer, format string) error {
	canvas := newCanvas(format, p.width, p.height)
	c := draw.New(canvas)
	c.FillPolygon(color.White, []vg.Point{{}, {X: p.width}, {X: p.width, Y: p.height}, {Y: p.height}})
	label := func(size vg.Length, ink color.Color, x, y vg.Length, words string) {
		face := font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
		c.FillText(text.Style{Color: ink, Font: face, YAlign: text.YCenter, Handler: plot.DefaultTextHandler}, vg.Point{X: x, Y: y}, words)
	}
	top := p.height - margin
	for _, t := range p.list {
		label(13, color.Black, margin, top, fmt.Sprintf("The trellis of %d of %d", t.Rows(), t.Slots()))
		label(9, grey, margin, top-17, legend)
		top -= titleHeight
		right := margin + p.step*vg.Length(t.Columns()-1)
		for row := range t.Rows() + 1 {
			y := top - rowHeight*vg.Length(row)
			c.StrokeLine2(draw.LineStyle{Color: color.Gray{Y: 190}, Width: 1}, margin, y, right, y)
		}
		for column := range t.Columns() {
			x := margin + p.step*vg.Length(column)
			c.StrokeLine2(draw.LineStyle{Color: blue, Width: 1.5}, x, top, x, top-rowHeight*vg.Length(t.Rows()))
			for row := range t.Rows() + 1 {
				y := top - rowHeight*vg.Length(row)
				c.DrawGlyph(draw.GlyphStyle{Color: grey, Radius: 3, Shape: draw.CircleGlyph{}}, vg.Point{X: x, Y: y})
				if row < t.Rows() {
					label(10, blue, x+4, y-rowHeight/2, t.Entry(row, column).String())
				}
			}
		}
		top -= rowHeight*vg.Length(t.Rows()) + margin
	}
	_, err := canvas.WriteTo(w)
	return err
}
