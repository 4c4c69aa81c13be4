package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const width, height = 10 * vg.Inch, 5.5 * vg.Inch

var (
	grey   = color.RGBA{R: 70, G: 70, B: 70, A: 255}
	blue   = color.RGBA{G: 114, B: 178, A: 255}
	orange = color.RGBA{R: 213, G: 94, A: 255}
)

// Draw writes the speech, the resynthesis and the pulses, one above the other on one
// time axis. The format is "png" or "svg".
func (s *Stretch) Draw(w io.Writer, format, title string) error {
	if len(s.kept) == 0 {
		return fmt.Errorf("there is nothing to plot from %.3f s on: the recording has %.3f s", float64(max(s.wanted, 0))/s.Rate, float64(s.seen)/s.Rate)
	}
	var speech, synthesis, stems plotter.XYs
	var peak, pulsePeak float64
	for i, x := range s.kept {
		at := float64(s.start+int64(i)) / s.Rate
		speech, synthesis = append(speech, plotter.XY{X: at, Y: float64(x.speech)}), append(synthesis, plotter.XY{X: at, Y: float64(x.synthesis)})
		if x.pulse != 0 || i == 0 || i == len(s.kept)-1 {
			stems = append(stems, plotter.XY{X: at}, plotter.XY{X: at, Y: float64(x.pulse)}, plotter.XY{X: at})
		}
		peak = max(peak, float64(max(x.speech, -x.speech, x.synthesis, -x.synthesis)))
		pulsePeak = max(pulsePeak, float64(max(x.pulse, -x.pulse)))
	}

	var panels [][]*plot.Plot
	for _, trace := range []struct {
		name   string
		points plotter.XYs
		peak   float64
		color  color.Color
	}{{"speech", speech, peak, grey}, {"resynthesis", synthesis, peak, blue}, {"pulses", stems, pulsePeak, orange}} {
		line, err := plotter.NewLine(outline(trace.points))
		if err != nil {
			return err
		}
		line.Color = trace.color
		p, grid := plot.New(), plotter.NewGrid()
		grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
		p.Add(grid, line)
		p.Y.Label.Text, p.Y.Max = trace.name, max(1.05*trace.peak, 1e-4)
		p.Y.Min, p.X.Tick.Marker = -p.Y.Max, plot.TickerFunc(timeTicks)
		panels = append(panels, []*plot.Plot{p})
	}
	panels[0][0].Title.Text, panels[2][0].X.Label.Text = title, "time in seconds"

	canvas := newCanvas(format, width, height)
	const pad = 3 * vg.Millimeter
	tiles := draw.Tiles{Rows: len(panels), Cols: 1, PadY: pad, PadTop: pad, PadBottom: pad, PadLeft: pad, PadRight: 2 * pad}
	for i, row := range plot.Align(panels, tiles, draw.New(canvas)) {
		panels[i][0].Draw(row[0])
	}
	_, err := canvas.WriteTo(w)
	return err
}

func newCanvas(format string, width, height vg.Length) vg.CanvasWriterTo {
	if format == "png" {
		return vgimg.PngCanvas{Canvas: vgimg.New(width, height)}
	}
	return vgsvg.New(width, height)
}

// outline thins points to the first, the lowest, the highest and the last of each column of the picture.
// That looks the same, and the time to draw a line grows with the square of its length.
func outline(points plotter.XYs) (thinned plotter.XYs) {
	const columns = 1000
	step := (points[len(points)-1].X - points[0].X) / columns
	byHeight := func(a, b plotter.XY) int { return cmp.Compare(a.Y, b.Y) }
	for len(points) > 0 {
		n := 1
		for n < len(points) && points[n].X < points[0].X+step {
			n++
		}
		column := points[:n]
		points = points[n:]
		if n > 4 {
			column = plotter.XYs{column[0], slices.MinFunc(column, byHeight), slices.MaxFunc(column, byHeight), column[n-1]}
		}
		thinned = append(thinned, column...)
	}
	return thinned
}

// timeTicks labels round times in full. The default labels round away what tells
// them apart, late in a recording.
func timeTicks(from, to float64) (ticks []plot.Tick) {
	const most = 12
	step := int64(1) // in tenths of a millisecond
	for i := 0; float64(step*most) < (to-from)*1e4; i++ {
		step = step * [...]int64{4, 5, 4}[i%3] / 2
	}
	for at := int64(from*1e4) / step * step; float64(at) <= to*1e4; at += step {
		if value := float64(at) / 1e4; value >= from {
			ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'f', -1, 64)})
		}
	}
	return ticks
}
