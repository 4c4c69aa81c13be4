package verify

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
)

// These types are the parts of JUnit's XML that CI servers read.

type junitReport struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suite   junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Time    string     `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Skipped *junitNote `xml:"skipped"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes a test suite with the given name to path, with a test for each set. It makes
// the folder and replaces an earlier report, since a CI job writes to the same place each time.
func (r *Report) WriteJUnit(path, name string) error {
	suite := junitSuite{Name: name, Tests: len(r.outcomes), Failures: r.count(failed), Skipped: r.count(notRun)}
	var seconds float64
	for _, o := range r.outcomes {
		seconds += o.took.Seconds()
		c := junitCase{Name: o.name, Class: name, Time: fmt.Sprintf("%.3f", o.took.Seconds())}
		switch o.state {
		case failed:
			// Some servers show only the text, so that starts with the message.
			c.Failure = &junitNote{o.summary, strings.Join(append([]string{o.summary}, o.details...), "\n")}
		case notRun:
			c.Skipped = &junitNote{Message: o.summary}
		}
		suite.Cases = append(suite.Cases, c)
	}
	suite.Time = fmt.Sprintf("%.3f", seconds)
	text, err := xml.MarshalIndent(junitReport{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return output.Target{Path: path, Force: true}.Write(func(file *os.File) error {
		_, err := fmt.Fprintf(file, "%s%s\n", xml.Header, text)
		return err
	})
}
