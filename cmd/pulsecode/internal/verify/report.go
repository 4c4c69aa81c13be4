package verify

import (
	"fmt"
	"strings"
	"time"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// A Report prints the outcome of each set as it comes, and keeps it for [Report.WriteJUnit].
type Report struct {
	console  *console.Console
	outcomes []outcome
	last     time.Time // when the set in hand began
}

// NewReport returns a Report whose first set begins now.
func NewReport(c *console.Console) *Report { return &Report{console: c, last: time.Now()} }

type state int

const (
	passed state = iota
	failed
	notRun
)

// An outcome is how one set went.
type outcome struct {
	name    string
	state   state
	summary string
	details []string // lines below the summary
	took    time.Duration
}

func (r *Report) pass(name, summary string) {
	console.Stdout.Print(fmt.Sprintf("ok    %s: %s", name, summary))
	r.add(outcome{name: name, state: passed, summary: summary})
}

func (r *Report) fail(name, summary string, details ...string) {
	console.Stdout.Print(strings.Join(append([]string{fmt.Sprintf("FAIL  %s: %s", name, summary)}, details...), "\n      "))
	r.add(outcome{name: name, state: failed, summary: summary, details: details})
}

func (r *Report) skip(name, why string) { r.add(outcome{name: name, state: notRun, summary: why}) }

func (r *Report) add(o outcome) {
	now := time.Now()
	o.took, r.last = now.Sub(r.last), now
	r.outcomes = append(r.outcomes, o)
}

func (r *Report) count(s state) (count int) {
	for _, o := range r.outcomes {
		if o.state == s {
			count++
		}
	}
	return count
}

// summarize prints how many sets passed and failed.
func (r *Report) summarize() {
	summary := fmt.Sprintf("%d passed, %d failed", r.count(passed), r.count(failed))
	if left := r.count(notRun); left > 0 {
		summary += fmt.Sprintf(", %d not run", left)
	}
	r.console.Summary(summary)
}

// Err returns [console.ErrReported] if a set has failed.
func (r *Report) Err() error {
	if r.count(failed) > 0 {
		return console.ErrReported
	}
	return nil
}
