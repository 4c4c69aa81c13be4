// Command searchplot draws the output of BenchmarkSearch as error against time, for
// docs/measurements.md. It reads standard input, and writes SVG to standard output.
package main

import (
	"bufio"
	"errors"
	"io"
	"log"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A curve holds a format's points by their beam. The standard's own routine has the beam 0.
type curve map[int]plotter.XY

var result = regexp.MustCompile(`^BenchmarkSearch/(\S+)/(?:standard|beam=(\d+))\S*\s+\d+\s+(\S+) ns/op(?:\s+(\S+) dB)?`)

// read keeps the least time of each point, in µs, and its error above the standard's, in dB.
func read(r io.Reader) (map[string]curve, error) {
	curves, lines := map[string]curve{}, bufio.NewScanner(r)
	for lines.Scan() {
		words := result.FindStringSubmatch(lines.Text())
		if words == nil {
			continue
		}
		// What the standard's line lacks is 0.
		beam, _ := strconv.Atoi(words[2])
		ns, _ := strconv.ParseFloat(words[3], 64)
		gain, _ := strconv.ParseFloat(words[4], 64)
		if curves[words[1]] == nil {
			curves[words[1]] = curve{}
		}
		if old, ok := curves[words[1]][beam]; ns > 0 && (!ok || ns/1000 < old.X) {
			curves[words[1]][beam] = plotter.XY{X: ns / 1000, Y: -gain}
		}
	}
	if len(curves) == 0 {
		return nil, errors.New("the input has no results of BenchmarkSearch")
	}
	return curves, lines.Err()
}

// addTo draws the beams as a line, and the standard's routine as a square of the same colour.
func (c curve) addTo(p *plot.Plot, name string, number int) error {
	var ours plotter.XYLabels
	for _, beam := range slices.Sorted(maps.Keys(c)) {
		if beam > 0 {
			ours.XYs, ours.Labels = append(ours.XYs, c[beam]), append(ours.Labels, " "+strconv.Itoa(beam))
		}
	}
	line, dots, lineErr := plotter.NewLinePoints(ours)
	labels, labelsErr := plotter.NewLabels(ours)
	theirs, theirsErr := plotter.NewScatter(plotter.XYs{c[0]})
	if err := errors.Join(lineErr, labelsErr, theirsErr); err != nil {
		return err
	}
	line.Color = plotutil.DarkColors[number%len(plotutil.DarkColors)]
	dots.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 2, Shape: draw.CircleGlyph{}}
	theirs.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 5, Shape: draw.BoxGlyph{}}
	p.Add(line, dots, labels, theirs)
	p.Legend.Add(name, line, dots)
	return nil
}

func run() error {
	curves, err := read(os.Stdin)
	if err != nil {
		return err
	}
	p := plot.New()
	p.Title.Text, p.Legend.Top = "Our search at each beam, and as squares the standards' own", true
	p.X.Label.Text, p.Y.Label.Text = "time for a subframe, µs", "mean error above the standard's, dB"
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.Add(plotter.NewGrid())
	for i, name := range slices.Sorted(maps.Keys(curves)) {
		if curves[name][0].X == 0 {
			return errors.New(name + " has no time of the standard's routine")
		}
		if err := curves[name].addTo(p, name, i); err != nil {
			return err
		}
	}
	picture, err := p.WriterTo(18*vg.Centimeter, 12*vg.Centimeter, "svg")
	if err == nil {
		_, err = picture.WriteTo(os.Stdout)
	}
	return err
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}
