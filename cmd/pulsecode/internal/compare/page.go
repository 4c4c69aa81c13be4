package compare

import (
	"bufio"
	"cmp"
	"embed"
	"html/template"
	"io"
)

//go:embed page
var files embed.FS

// A page is what the template shows. The script gets the part that is JSON.
type page struct {
	Name, Stretch, Options string `json:"-"`
	// Custom has the flags of the user's own code, if there is one.
	Custom string `json:"-"`
	// Every version is played at the sample rate Rate. Start is the number of its first sample in the recording.
	Rate     int       `json:"rate"`
	Start    int64     `json:"start"`
	Versions []version `json:"versions"`
}

func (p *page) seconds(samples int64) float64 { return float64(samples) / float64(p.Rate) }

func (p *page) write(w io.Writer) error {
	t, err := template.New("page.html").Funcs(template.FuncMap{
		"key":    func(place int) int { return place + 1 },
		"kHz":    func(hz, divisor int) float64 { return float64(hz) / float64(1000*divisor) },
		"style":  include[template.CSS],
		"script": include[template.JS],
	}).ParseFS(files, "page/page.html")
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(w)
	return cmp.Or(t.Execute(buffered, p), buffered.Flush())
}

// include returns one of our own files, which needs no escaping.
func include[Text template.CSS | template.JS](name string) (Text, error) {
	text, err := files.ReadFile("page/" + name)
	return Text(text), err
}
