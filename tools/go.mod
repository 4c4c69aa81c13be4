module github.com/pulsecode/pulsecode/tools

go 1.23.0

require (
	github.com/pulsecode/pulsecode v0.0.0
	gonum.org/v1/gonum v0.16.0
)

replace github.com/pulsecode/pulsecode => ../
