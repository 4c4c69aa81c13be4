package browser

import (
	"flag"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

var screenshots = flag.String("screenshots", "", "`folder` for pictures of the page")

// listener runs before the page. It taps each gain that reaches the speakers, so that a test can hear.
const listener = `
const taps = [], connect = AudioNode.prototype.connect;
AudioNode.prototype.connect = function (to) {
	if (to instanceof AudioDestinationNode) taps.push(connect.call(this, new AnalyserNode(this.context)));
	return connect.call(this, to);
};
window.audible = () => taps.flatMap((tap, i) => {
	const samples = new Float32Array(tap.fftSize);
	tap.getFloatTimeDomainData(samples);
	return samples.some(sample => Math.abs(sample) > 0.01) ? [i] : [];
}).join();`

// A tab has a page open. At the end of the test, the page must have complained of nothing and asked for nothing.
type tab struct {
	*rod.Page
	t *testing.T
}

func open(t *testing.T, path string) tab {
	chromium := launcher.New().Bin(testenv.Program(t, "chromium")).NoSandbox(true).Leakless(false).Set("host-resolver-rules", "MAP * ~NOTFOUND")
	browser := rod.New().ControlURL(chromium.MustLaunch()).MustConnect()
	page := browser.MustPage().Timeout(2 * time.Minute)
	var mutex sync.Mutex
	var complaints []string
	complain := func(text string) {
		mutex.Lock()
		defer mutex.Unlock()
		complaints = append(complaints, text)
	}
	go page.EachEvent(
		func(e *proto.RuntimeExceptionThrown) { complain(e.ExceptionDetails.Exception.Description) },
		func(e *proto.RuntimeConsoleAPICalled) { complain("console." + string(e.Type)) },
		func(e *proto.LogEntryAdded) { complain(e.Entry.Text) },
		func(e *proto.NetworkRequestWillBeSent) {
			if e.Type != proto.NetworkResourceTypeDocument && !strings.HasPrefix(e.Request.URL, "data:") {
				complain("a request for " + e.Request.URL)
			}
		},
	)()
	t.Cleanup(func() {
		browser.MustClose()
		chromium.Cleanup()
		mutex.Lock()
		defer mutex.Unlock()
		if len(complaints) > 0 {
			t.Errorf("the browser says %q", complaints)
		}
	})
	page.MustEvalOnNewDocument(listener)
	page.MustSetViewport(1200, 900, 1, false).MustNavigate((&url.URL{Scheme: "file", Path: path}).String()).MustWaitLoad()
	return tab{page, t}
}

// await waits until an expression is true.
func (p tab) await(expression string) {
	p.t.Helper()
	if err := p.Wait(rod.Eval("() => " + expression)); err != nil {
		p.t.Fatalf("%s: %v", expression, err)
	}
}

func (p tab) expect(expression string) {
	p.t.Helper()
	if !p.MustEval("() => " + expression).Bool() {
		p.t.Errorf("not so: %s", expression)
	}
}

// shows checks the text that can be seen.
func (p tab) shows(parts ...string) {
	p.t.Helper()
	text := p.MustElement("body").MustText()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			p.t.Errorf("want %q in: %s", part, text)
		}
	}
}

func (p tab) picture(name string) {
	if *screenshots != "" {
		if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), p.MustScreenshotFullPage(), 0o666); err != nil {
			p.t.Error(err)
		}
	}
}
