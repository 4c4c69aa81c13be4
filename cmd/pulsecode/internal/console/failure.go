package console

import "errors"

// ErrReported ends a command that has already said what failed.
var ErrReported = errors.New("failed")

// A Failure is bad input or a failed check. Every other error that reaches main is
// wrong usage, since that is all that cobra and the commands' own checks return.
type Failure struct{ error }

// Unwrap returns the cause.
func (f Failure) Unwrap() error { return f.error }

// Failed makes an error, if there is one, a Failure.
func Failed(err error) error {
	if err == nil {
		return nil
	}
	return Failure{err}
}
