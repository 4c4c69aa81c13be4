package browser

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

const sample = "../../samples/speech.wav"

func TestPage(t *testing.T) {
	testenv.Program(t, "chromium")
	folder := t.TempDir()
	command, page, coded := filepath.Join(folder, "pulsecode"), filepath.Join(folder, "page.html"), filepath.Join(folder, "coded")
	testenv.Run(t, "go", "-C", "../..", "build", "-o", command, "./cmd/pulsecode")
	testenv.Run(t, command, "compare", sample, "-o", page)

	t.Run("it plays, and a switch keeps the place", func(t *testing.T) {
		p := open(t, page)
		p.MustElement("#play").MustClick()
		p.await(`audible() === "0"`)
		p.MustElements(".version button")[2].MustClick()
		p.await(`audible() === "2"`)
		p.Keyboard.MustType(input.Digit5)
		p.await(`audible() === "4"`)
		p.Keyboard.MustType(input.Space)
		p.await(`audible() === ""`)
		place := p.MustEval("() => player.place").Int()
		p.Keyboard.MustType(input.Digit2, input.ArrowLeft)
		p.expect(fmt.Sprintf("player.heard === 1 && player.place === %d", max(place-160, 0)))
	})

	t.Run("a click on a picture plays from there and shows the frame", func(t *testing.T) {
		testenv.Run(t, command, "encode", sample, "-o", coded)
		var record struct{ Subframes []struct{ Index string } }
		if err := json.Unmarshal([]byte(strings.Split(string(testenv.Run(t, command, "inspect", "--json", coded)), "\n")[72]), &record); err != nil {
			t.Fatal(err)
		}
		p := open(t, page)
		box := p.MustElements(".picture")[2].MustShape().Box()
		p.Mouse.MustMoveTo(box.X+box.Width*72*160/36803, box.Y+10).MustClick(proto.InputMouseButtonLeft)
		p.await(`audible() === "2"`)
		p.shows("6400: frame 72", record.Subframes[0].Index, record.Subframes[1].Index, fmt.Sprint(len(testenv.ReadFile(t, coded)), " bytes"), "segmental SNR")
		p.MustEval("() => { player.pause(); player.seek(72 * FRAME); show(); }")
		p.picture("compare")
		// A tone of 1 kHz at half of full scale is in bin 32, at −6 dB.
		p.expect("Math.abs(spectrogram(Float32Array.from({length: 1024}, (_, i) => Math.sin(i * Math.PI / 4) / 2))[16 * BINS + 32] + 6) < 0.1")
	})

	t.Run("the blind test hides, shuffles and counts, by keys alone", func(t *testing.T) {
		p := open(t, page)
		p.Keyboard.MustType(input.KeyB, input.Space)
		p.expect("!/5200|bytes|Subframe/.test(document.body.innerText)")
		p.await("audible() === String(test.order[0])")
		p.picture("blind")
		orders := map[string]bool{}
		for round := range 10 {
			orders[p.MustEval("() => test.order.join()").Str()] = true
			place := p.MustEval("version => test.order.indexOf(version)", round/7*2).Int()
			p.Keyboard.MustType(input.Key('1'+place), input.KeyP)
		}
		p.shows("the input in 7 of 10 rounds", "under 1%", "6400 in 3", "bytes")
		if len(orders) < 2 {
			t.Error("the order is always the same")
		}
	})

	t.Run("after Back the controls show what holds", func(t *testing.T) {
		p := open(t, page)
		p.MustElement("#loop").MustClick()
		p.MustElement("#place").MustFocus().MustType(input.End)
		p.MustEval("() => addEventListener('unload', () => {})") // the page is loaded anew, not kept
		p.MustNavigate("about:blank").MustWaitLoad().MustNavigateBack()
		p.await(`document.readyState === "complete" && document.getElementById("loop")?.checked === false`)
		p.await(`player.loop === false && Number($("place").value) === frameAt(player.place)`)
	})

	t.Run("it tells a phone that it is playback", func(t *testing.T) {
		p := open(t, page)
		p.MustEval(`() => Object.defineProperty(navigator, "audioSession", {value: {type: "auto"}})`)
		p.MustElement("#play").MustClick()
		p.expect(`navigator.audioSession.type === "playback"`)
	})

	t.Run("an odd name, pauses and losses, on a dark phone", func(t *testing.T) {
		const name = `<img src=x onerror="console.log()">&amp;<!--<script>` + "and-on-and-on-and-on.raw"
		speech := testenv.ReadFile(t, sample)[44:]
		raw, loss := filepath.Join(folder, name), filepath.Join(folder, "loss.txt")
		for path, data := range map[string][]byte{raw: append(speech, make([]byte, 32000)...), loss: []byte(strings.Repeat("0\n", 50) + "1\n")} {
			if err := os.WriteFile(path, data, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		testenv.Run(t, command, "compare", "--raw", "--dtx", "--loss", loss, "--start", "1", raw, "-fo", page)
		p := open(t, page)
		light := p.MustEval("() => getComputedStyle(document.body).backgroundColor").Str()
		dark := proto.EmulationSetEmulatedMedia{Features: []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: "dark"}}}
		if err := dark.Call(p.MustSetViewport(340, 700, 1, true)); err != nil {
			t.Fatal(err)
		}
		p.Keyboard.MustType(input.Digit5)
		p.shows(name, "from 1.00 s to 6.60 s", "1 frame lost", "12000: frame 50", "This frame is lost")
		p.expect(fmt.Sprintf("document.documentElement.scrollWidth <= 340 && getComputedStyle(document.body).backgroundColor !== %q", light))
		p.picture("phone")
		p.MustElement("#place").MustFocus().MustType(input.End)
		p.shows("A pause")
	})

	t.Run("a code of one's own has its own frames and sample rate", func(t *testing.T) {
		code := []string{"--code", "amr-wb-36", "--sample-rate", "16000", "-f", sample, "-o"}
		testenv.Run(t, command, slices.Concat([]string{"compare"}, code, []string{page})...)
		testenv.Run(t, command, slices.Concat([]string{"encode"}, code, []string{coded})...)
		var record struct{ Subframes []struct{ Index string } }
		if err := json.Unmarshal([]byte(strings.Split(string(testenv.Run(t, command, "inspect", "--json", coded)), "\n")[60]), &record); err != nil {
			t.Fatal(err)
		}
		p := open(t, page)
		p.MustEval("() => goTo(60 * 384)")
		p.Keyboard.MustType(input.Digit6)
		p.shows("Your code: frame 60, at 1.44 s", record.Subframes[5].Index, "0 to 8 kHz")
		p.picture("custom")
		p.Keyboard.MustType(input.Digit3, input.Space)
		p.shows("6400: frame 72")
		p.await(`audible() === "2"`)
	})
}
