package main

import (
	"bytes"
	"io"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/testsignal"
)

func TestRoundTrip(t *testing.T) {
	d := newDesk(t)
	speech := testsignal.FromPCM(d.pcm("speech.wav"))
	for options, bytes := range map[string]int{"": 16, "--rate 5200 --effort fast": 13, "--rate 12000 --effort best": 30} {
		d.run("encode speech.wav -f "+options, 0, "speech.wav -> speech.pulse: 4.60 s")
		d.run("decode speech.pulse -f -o heard.wav", 0)
		heard, payload := testsignal.FromPCM(d.pcm("heard.wav")), 231*bytes
		if size := len(d.read("speech.pulse")); size < payload || size > payload+payload/50+64 || len(heard) != len(speech) || speech.SNR(heard) < 7 {
			t.Errorf("%q: %d bytes give %d samples at %.1f dB", options, size, len(heard), speech.SNR(heard))
		}
	}
	d.write("loss.txt", []byte("0\r\n"+strings.Repeat("0\n", 19)+"1\n"))
	d.run("decode speech.pulse --loss loss.txt -o lossy.wav", 0)
	d.run("decode speech.pulse --no-postfilter -o plain.wav", 0)
	const lostAt = 20*160 - 80
	heard, lossy := d.pcm("heard.wav"), d.pcm("lossy.wav")
	if !slices.Equal(heard[:lostAt], lossy[:lostAt]) || slices.Equal(heard[lostAt:][:160], lossy[lostAt:][:160]) || slices.Equal(heard, d.pcm("plain.wav")) {
		t.Error("--loss or --no-postfilter does not act where it should")
	}
	d.write("loss.txt", []byte("0\nlost\n"))
	d.run("decode speech.pulse --loss loss.txt -o x.wav", exitFailure, "loss.txt: line 2")
}

func TestPipesRawAndEmpty(t *testing.T) {
	d := newDesk(t)
	coded := d.feed("encode - -o -", string(d.speech), 0)
	raw := d.feed("decode - --raw", coded, 0)
	if d.feed("encode --raw -", string(d.speech[44:]), 0) != coded || d.feed("decode -", coded, 0)[44:] != raw || len(raw) != len(d.speech)-44 {
		t.Error("raw and WAV give different speech")
	}
	d.feed("decode - -o empty.wav", d.feed("encode --raw -", "", 0), 0)
	d.run("encode empty.wav", 0, "0.00 s")
	if again := d.run("decode empty.pulse -o -", 0); len(again) != 44 || len(d.read("empty.wav")) != 44 {
		t.Errorf("an empty recording comes back as %d bytes", len(again))
	}
	if _, stderr := d.check(d.command("encode speech.wav --quiet -o "+os.DevNull), 0); stderr != "" {
		t.Errorf("--quiet prints %q", stderr)
	}
}

func TestOutputFlowsWhileInputComes(t *testing.T) {
	d := newDesk(t)
	d.checkFlow("")
	d.checkFlow("--dtx") // there is no pause in so little speech
}

func (d *desk) checkFlow(flags string) {
	command := d.shell(`"$PULSECODE" encode ` + flags + ` - -o - | "$PULSECODE" decode - -o -`)
	in, _ := command.StdinPipe()
	out, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		d.Fatal(err)
	}
	// If the output waited for the end of the input, only this would end the test.
	stuck := time.AfterFunc(time.Minute, func() { _ = in.Close() })
	_, _ = in.Write(d.speech[:20000])
	if _, err := io.ReadFull(out, make([]byte, 12000)); err != nil || !stuck.Stop() {
		d.Errorf("no output before the end of the input: %v", err)
	}
	_ = in.Close()
	_, _ = io.Copy(io.Discard, out)
	_ = command.Wait()
}

func TestBetweenFFmpegAndSox(t *testing.T) {
	d := newDesk(t)
	testenv.Program(t, "sox")
	testenv.Run(t, "ffmpeg", "-v", "error", "-i", d.path("speech.wav"), "-ar", "44100", "-ac", "2", d.path("x.mp3"))
	_, complaints := d.check(d.shell(`ffmpeg -v error -i x.mp3 -f wav - | "$PULSECODE" encode -q - -o - | "$PULSECODE" decode -q - -o - | sox -V1 -t wav - y.flac && sox y.flac y.wav`), 0)
	if snr := testsignal.FromPCM(d.pcm("speech.wav")).SNR(testsignal.FromPCM(append(d.pcm("y.wav"), make([]int16, 100)...))); snr < 7 || complaints != "" {
		t.Errorf("%.1f dB: %s", snr, complaints)
	}
	d.run("encode x.mp3", exitFailure, "cannot read MP3", "ffmpeg -i x.mp3")
}

func TestManyFiles(t *testing.T) {
	d := newDesk(t)
	d.write("Ça va.WAV", d.speech)
	d.write("cut.wav", d.speech[:9001])
	d.write("notes.wav", []byte("not audio"))
	d.write("other/speech.wav", d.speech[:5000])
	d.run("encode notes.wav speech.wav missing.wav Ça_va.WAV other/speech.wav cut.wav other -o out/", exitFailure,
		"notes.wav: not a WAV file", "missing.wav: ", "is also that of speech.wav", "cut.wav: warning: the file is cut short", "other: it is a folder")
	if entries, _ := os.ReadDir(d.path("out")); len(entries) != 3 || !bytes.Equal(d.read("out/speech.pulse"), d.read("out/Ça va.pulse")) {
		t.Errorf("the outputs are %v", entries)
	}
	d.run("decode out/cut.pulse out/Ça_va.pulse --jobs 1", 0)
	if len(d.pcm("out/cut.wav")) != (9001-44)/2 || len(d.read("out/Ça va.wav")) != len(d.speech) {
		t.Error("a length is wrong")
	}
}

func TestNothingIsOverwritten(t *testing.T) {
	d := newDesk(t)
	d.run("encode speech.wav", 0)
	d.run("decode speech.pulse", exitFailure, "speech.wav exists", "--force")
	d.run("decode speech.wav -f -o speech.pulse", exitFailure, "but a WAV file")
	d.run("encode --raw speech.pulse -o x", exitFailure, "use pulsecode decode")
	d.run("encode speech.wav -f -o ./speech.wav", exitFailure, "never overwritten")
	d.run("analyze speech.wav -f -o speech.wav", exitFailure, "never overwritten")
	if err := os.Link(d.path("speech.wav"), d.path("alias")); err == nil {
		d.run("encode speech.wav -f -o alias", exitFailure, "never overwritten")
	}
	d.check(d.shell(`"$PULSECODE" encode - -f -o speech.wav < speech.wav`), exitFailure, "never overwritten")
	// A limit on file sizes stands in for a full disk.
	d.write("old.wav", []byte("old"))
	d.check(d.shell(`ulimit -f 8; "$PULSECODE" decode speech.pulse -f -o old.wav`), exitFailure, "write old.wav")
	if !bytes.Equal(d.read("speech.wav"), d.speech) || string(d.read("old.wav")) != "old" || strings.Contains(d.files(), ".tmp") {
		t.Errorf("a file has changed, or one is left among %s", d.files())
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a test cannot press Ctrl-C on Windows")
	}
	d := newDesk(t)
	// If the tests run with Ctrl-C ignored, the command must not inherit that.
	if signal.Ignored(os.Interrupt) {
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	command := d.command("encode - -o out.pulse")
	in, _ := command.StdinPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	_, _ = in.Write(d.speech[:20000])
	for tries := 0; !strings.Contains(d.files(), ".tmp") && tries < 6000; tries++ {
		time.Sleep(10 * time.Millisecond)
	}
	_ = command.Process.Signal(os.Interrupt)
	_ = command.Wait()
	if command.ProcessState.Success() || d.files() != "speech.wav" {
		t.Errorf("%v, and leaves %s", command.ProcessState, d.files())
	}
}

func TestClosedPipeLeavesNoFile(t *testing.T) {
	d := newDesk(t)
	_, stderr := d.check(d.shell(`"$PULSECODE" analyze speech.wav -n 8 --json -o again.wav --plot p.png | read -r line; true`), 0)
	if d.files() != "speech.wav" || stderr != "" {
		t.Errorf("it leaves %s, and says %q", d.files(), stderr)
	}
}

func TestDamagedFiles(t *testing.T) {
	d := newDesk(t)
	d.run("encode speech.wav", 0)
	file := d.read("speech.pulse")
	d.write("hole.pulse", slices.Delete(bytes.Clone(file), 1000, 1010))
	d.write("cut.pulse", file[:1000])
	d.write("newer.pulse", []byte("\x89PULSE\n\x04 and whatever follows"))
	d.run("decode hole.pulse", exitFailure, "frames 50 to 74 are lost, from 0.99 s to 1.49 s")
	d.run("decode cut.pulse", exitFailure, "cut short")
	d.run("decode newer.pulse", exitFailure, "newer .pulse format version 4")
	if len(d.read("hole.wav")) != len(d.speech) || len(d.pcm("cut.wav")) != 50*160-80 || strings.Contains(d.files(), "newer.wav") {
		t.Errorf("the outputs are %s", d.files())
	}
	d.expect(d.run("inspect hole.pulse", exitFailure, "frames 50 to 74 are lost"), "206 frames at 6400 bit/s, 25 frames lost")
}

func TestMaxDuration(t *testing.T) {
	d := newDesk(t)
	d.run("encode speech.wav", 0)
	d.run("decode speech.pulse -o long.wav --max-duration 4.60025", exitFailure, "too long: it goes on after 4.60025s")
	d.run("decode speech.pulse -o whole.wav --max-duration 4.600375", 0) // 36803 samples
	if got := d.run("decode speech.pulse --raw -o - --max-duration 1", exitFailure); got != string(d.read("whole.wav")[44:][:16000]) || strings.Contains(d.files(), "long") {
		t.Errorf("a second is %d bytes, and the files are %s", len(got), d.files())
	}
	d.run("decode speech.pulse --max-duration 0", exitUsage, "0.001")
}

func TestSilenceCompression(t *testing.T) {
	d := newDesk(t)
	d.write("call.raw", slices.Concat(d.speech[44:16044], make([]byte, 32002)))
	d.run("encode --raw --dtx call.raw", 0, "a mean of")
	d.run("decode call.pulse", 0)
	if size, samples := len(d.read("call.pulse")), len(d.pcm("call.wav")); size > 1200 || samples != 24001 {
		t.Errorf("%d bytes give %d samples", size, samples)
	}
	d.expect(d.run("inspect call.pulse", 0), "pause  noise of level 0", " in 1 pause with ", "a mean rate of 2")
	d.expect(d.run("inspect --json call.pulse", 0), `{"frame":149,"pause":true}`, `"pause":true,"level":0,"lsf":[`)
}
