module github.com/pulsecode/pulsecode

go 1.23.0

require golang.org/x/sys v0.30.0 // indirect
