package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestComparePlaysWhatDecodeGives(t *testing.T) {
	d := newDesk(t)
	d.write("loss.txt", []byte(strings.Repeat("0\n", 60)+"1\n"))
	d.run("compare speech.wav --effort fast --dtx --loss loss.txt", 0, "speech.wav -> speech.html: all 4.60 s")
	page := string(d.read("speech.html"))
	_, data, _ := strings.Cut(page, `type="application/json">`)
	var shown struct{ Versions []struct{ PCM []byte } }
	if err := json.NewDecoder(strings.NewReader(data)).Decode(&shown); err != nil || len(shown.Versions) != 5 || len(page) > 3e6 {
		t.Fatalf("%d versions in %d bytes, %v", len(shown.Versions), len(page), err)
	}
	for i, rate := range []string{"5200", "6400", "8000", "12000"} {
		coded := d.run("encode speech.wav -o - --effort fast --dtx --rate "+rate, 0)
		d.expect(page, fmt.Sprint(len(coded), " bytes"))
		if d.feed("decode - --raw --loss loss.txt", coded, 0) != string(shown.Versions[1+i].PCM) {
			t.Errorf("%s sounds otherwise on the page", rate)
		}
	}
	if !bytes.Equal(shown.Versions[0].PCM, d.speech[44:]) {
		t.Error("the input is changed")
	}
}

func TestCompareSaysWhatItTakes(t *testing.T) {
	d := newDesk(t)
	d.expect(d.feed("compare --raw --effort fast -", strings.Repeat("\x00", 31*16000), 0, "only the first 30 s"), "only the first 30 s")
	d.run("compare speech.wav --start 4 --duration 2 -o page.html", 0, "from 4.00 s to 4.60 s")
	d.run("compare speech.wav -o page.html", exitFailure, "--force")
	d.run("compare speech.wav -fo speech.wav", exitFailure, "never overwritten")
	d.run("compare speech.wav --start 9", exitFailure, "the recording has 4.60 s")
	d.run("compare speech.wav --duration 1000", exitUsage, "0.02 to 300 seconds")
	if d.files() != "page.html speech.wav" {
		t.Errorf("it leaves %s", d.files())
	}
}

func TestAnOffsetIsNoNoise(t *testing.T) {
	d := newDesk(t)
	snr := func(offset int16) (dB float64) {
		pcm := d.pcm("speech.wav")
		for i := range pcm {
			pcm[i] = pcm[i]/4 + offset
		}
		raw, _ := binary.Append(nil, binary.LittleEndian, pcm)
		_, figure, _ := strings.Cut(d.feed("compare --raw - -o -", string(raw), 0), "segmental SNR ")
		_, _ = fmt.Sscan(figure, &dB)
		return dB
	}
	if without, with := snr(0), snr(1000); without < 5 || math.Abs(with-without) > 0.5 {
		t.Errorf("%g dB without an offset, and %g dB with one", without, with)
	}
}
