package mpexc

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/internal/wavio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

var mono8k = &audio.Format{NumChannels: 1, SampleRate: 8000}

func analyze(t *testing.T, b *pulsepos.Codebook, buffers ...audio.Buffer) (all []Block) {
	a, err := NewAnalyzer(b, 8000)
	if err != nil {
		t.Fatal(err)
	}
	for _, buffer := range buffers {
		blocks, err := a.Analyze(buffer)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, blocks...)
	}
	blocks, err := a.Flush()
	if err != nil {
		t.Fatal(err)
	}
	return append(all, blocks...)
}

func sample(t *testing.T) *audio.IntBuffer {
	pcm, err := wavio.ReadFile("../samples/speech.wav")
	if err != nil {
		t.Fatal(err)
	}
	buffer := &audio.IntBuffer{Format: mono8k, SourceBitDepth: 16}
	for _, x := range pcm[:8011] {
		buffer.Data = append(buffer.Data, int(x))
	}
	return buffer
}

// A block's index, gain and filter are all that its synthesis takes.
func TestBlocksDescribeTheirSynthesis(t *testing.T) {
	speech, previous := sample(t), 0.0
	for _, pulses := range []int{3, 8, 20} {
		b := book(pulsepos.NewPulses(60, pulses, 4))
		output, vector := make([]float64, 10), make([]int, 60)
		var signal, noise float64
		for _, block := range analyze(t, b, speech) {
			if err := b.UnrankBig(vector, block.Index); err != nil || int(block.Start) != len(output)-10 {
				t.Fatalf("block at %d: %v", block.Start, err)
			}
			var blockSignal, blockNoise float64
			for i, got := range block.Synthesis {
				y := block.Gain * float64(vector[i])
				for k, a := range block.LPC[1:] {
					y -= float64(a) * output[len(output)-1-k]
				}
				output = append(output, y)
				if math.Abs(y-float64(got)) > 1e-4 {
					t.Fatalf("sample %d is %g, want %g", len(output)-11, got, y)
				}
				x := float64(speech.Data[len(output)-11]) / 32768
				blockSignal, blockNoise = blockSignal+x*x, blockNoise+(x-y)*(x-y)
			}
			if want := 10 * math.Log10(blockSignal/blockNoise); blockSignal > 1e-4 && math.Abs(block.SNR-want) > 0.05 {
				t.Fatalf("block at %d: SNR %g, want %g", block.Start, block.SNR, want)
			}
			signal, noise = signal+blockSignal, noise+blockNoise
		}
		snr := 10 * math.Log10(signal/noise)
		if len(output)-10 != len(speech.Data) || snr < previous+3 {
			t.Errorf("%d pulses: %d samples at %.1f dB, after %.1f dB with fewer", pulses, len(output)-10, snr, previous)
		}
		previous = snr
	}
}

func snrOf(blocks []Block) float64 {
	var signal, noise float64
	for _, b := range blocks {
		for i, x := range b.Speech {
			signal, noise = signal+math.Pow(float64(x), 2), noise+math.Pow(float64(x-b.Synthesis[i]), 2)
		}
	}
	return 10 * math.Log10(signal/noise)
}

func TestCodebooksScoreByTheirVectors(t *testing.T) {
	const n = 24
	speech := sample(t)
	score := func(b *pulsepos.Codebook, err error) float64 { return snrOf(analyze(t, book(b, err), speech)) }
	stacked, twoSizes, units := score(pulsepos.NewStacked(n, 3)), score(pulsepos.NewPulses(n, 3, 2)), score(pulsepos.NewPulses(n, 3, 1))
	for name, pair := range map[string][2]float64{
		"pvq":        {stacked, score(pulsepos.NewPVQ(n, 3))},
		"one track":  {stacked, score(pulsepos.NewInterleaved(n, 3))},
		"sums":       {stacked, score(pulsepos.NewCodebook(n, pulsepos.Histogram{1: 3}, pulsepos.Histogram{3: 1}, pulsepos.Histogram{1: 1, 2: 1}))},
		"every slot": {score(pulsepos.NewPulses(8, 8, 1)), score(pulsepos.NewInterleaved(8, 1, 1, 1, 1, 1, 1, 1, 1))},
		"units":      {units, score(pulsepos.NewCodebook(n, pulsepos.Histogram{1: 3}))},
		"sizes": {twoSizes, score(pulsepos.NewCodebook(n,
			pulsepos.Histogram{1: 3}, pulsepos.Histogram{1: 2, 2: 1}, pulsepos.Histogram{1: 1, 2: 2}, pulsepos.Histogram{2: 3}))},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: the same vectors score %.2f and %.2f dB", name, pair[0], pair[1])
		}
	}
	if onTracks := score(pulsepos.NewInterleaved(n, 2, 1)); stacked < max(onTracks, units)-0.1 || twoSizes < units-0.1 || units < stacked-0.5 {
		t.Errorf("stacked %.2f, on tracks %.2f, units %.2f, two sizes %.2f dB", stacked, onTracks, units, twoSizes)
	}
}

// A block says all that the predictor does, whether its lag is shorter than the block or longer.
func TestPitchPredictor(t *testing.T) {
	speech, b := sample(t), book(pulsepos.NewStacked(60, 6))
	a, _ := NewAnalyzer(b, 8000)
	a.SetPitch(true)
	blocks, err := a.Analyze(speech)
	if gain := snrOf(blocks) - snrOf(analyze(t, b, speech)); err != nil || gain < 2 {
		t.Errorf("the predictor gains %.1f dB, %v", gain, err)
	}
	const before = 150
	input, output, short := make([]float64, before), make([]float64, before), 0
	for _, block := range blocks {
		if block.Lag < 60 && block.PitchGain > 0 {
			short++
		}
		period := input[len(input)-block.Lag:]
		for i, got := range block.Synthesis {
			y := block.Gain*float64(block.Pulses[i]) + block.PitchGain*period[i%block.Lag]
			input = append(input, y)
			for k, a := range block.LPC[1:] {
				y -= float64(a) * output[len(output)-1-k]
			}
			output = append(output, y)
			if math.Abs(y-float64(got)) > 1e-3 {
				t.Fatalf("sample %d is %g, want %g", len(output)-before-1, got, y)
			}
		}
	}
	if short == 0 || short == len(blocks) {
		t.Errorf("%d of %d lags are short", short, len(blocks))
	}
}

func TestAnalyzerTakesAnyBuffers(t *testing.T) {
	b, speech := book(pulsepos.NewStacked(40, 6)), sample(t)
	var pieces []audio.Buffer
	for piece := range slices.Chunk(speech.Data, 77) {
		stereo := &audio.FloatBuffer{Format: &audio.Format{NumChannels: 2, SampleRate: 8000}}
		for _, x := range piece {
			stereo.Data = append(stereo.Data, float64(x)/16384, 0)
		}
		pieces = append(pieces, stereo)
	}
	if !reflect.DeepEqual(analyze(t, b, speech), analyze(t, b, pieces...)) {
		t.Error("stereo floats in pieces give other blocks than mono integers at once")
	}
	silence := analyze(t, b, &audio.IntBuffer{Format: mono8k, Data: slices.Repeat([]int{128}, 50), SourceBitDepth: 8})
	if len(silence) != 2 || silence[0].SNR != 0 || silence[0].Gain > 1e-9 || len(analyze(t, b)) != 0 {
		t.Errorf("silence gives %+v", silence)
	}
}

func TestAnalyzerRefusesBadBuffers(t *testing.T) {
	a, _ := NewAnalyzer(book(pulsepos.NewStacked(40, 6)), 8000)
	for buffer, want := range map[audio.Buffer]error{
		nil: ErrShape, (*audio.IntBuffer)(nil): ErrShape, (*audio.FloatBuffer)(nil): ErrShape,
		&audio.IntBuffer{Format: mono8k, SourceBitDepth: 99}: ErrShape,
		&audio.IntBuffer{}: ErrShape, &audio.Float32Buffer{Data: []float32{1}}: ErrShape, &audio.PCMBuffer{DataType: audio.DataTypeF64}: ErrShape,
		&audio.IntBuffer{Format: audio.FormatMono44100}:                 ErrShape,
		&audio.FloatBuffer{Format: mono8k, Data: []float64{math.NaN()}}: ErrSignal,
	} {
		if _, err := a.Analyze(buffer); !errors.Is(err, want) {
			t.Errorf("%+v: %v", buffer, err)
		}
	}
	deep := &audio.IntBuffer{Format: mono8k, Data: []int{1 << 22}, SourceBitDepth: 24}
	if _, err := a.Analyze(deep.AsFloatBuffer()); err == nil || !strings.Contains(err.Error(), "the limit is ±65536") {
		t.Errorf("24 bits as floats give %v, want an error that names the limit", err)
	}
}

func TestHalfOfFullScaleInEveryBuffer(t *testing.T) {
	for _, buffer := range []audio.Buffer{
		&audio.IntBuffer{Format: mono8k, Data: []int{1 << 14}},
		&audio.IntBuffer{Format: mono8k, Data: []int{192}, SourceBitDepth: 8},
		&audio.IntBuffer{Format: mono8k, Data: []int{1 << 30}, SourceBitDepth: 32},
		&audio.Float32Buffer{Format: mono8k, Data: []float32{0.5}},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI8, I8: []int8{64}},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI16, I16: []int16{1 << 14}, SourceBitDepth: 2},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI32, I32: []int32{1 << 22}, SourceBitDepth: 3},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI32, I32: []int32{1 << 14}, SourceBitDepth: 2},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI32, I32: []int32{1 << 14}, SourceBitDepth: 16},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI32, I32: []int32{1 << 30}},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI32, I32: []int32{1 << 30}, SourceBitDepth: 4},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI16, I16: []int16{64}, SourceBitDepth: 1},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeI32, I32: []int32{1 << 30}, SourceBitDepth: 8},
		&audio.PCMBuffer{Format: mono8k, DataType: audio.DataTypeF32, F32: []float32{0.5}},
	} {
		if got := analyze(t, book(pulsepos.NewStacked(4, 1)), buffer)[0].Speech[0]; got != 0.5 {
			t.Errorf("%+v gives %g", buffer, got)
		}
	}
}
