package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/explain"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/ranking"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

// wrongShown is how many wrong answers are printed.
const wrongShown = 5

// grade reports an exam of which the first questions, up to answered, have their answers. If the
// program did not end well, broken says why.
func (e Exam) grade(report *Report, questions []question, answered int, broken error) {
	name := "unrank " + e.Code.Flags()
	if e.Ranking {
		name = "rank " + e.Code.Flags()
	}
	var wrong []int
	for i, q := range questions[:answered] {
		if q.wrong() {
			wrong = append(wrong, i)
		}
	}
	cases := console.Plural(len(questions), "case")
	if broken == nil && wrong == nil {
		report.pass(name, cases)
		return
	}

	var details []string
	shown := wrong[:min(len(wrong), wrongShown)]
	for _, i := range shown {
		details = append(details, e.show(i+1, questions[i])...)
	}
	summary := console.Plural(len(wrong), "wrong answer") + " in " + cases
	if broken != nil {
		summary = broken.Error()
		progress := fmt.Sprintf("It answered %d of %s, %d of them wrongly.", answered, cases, len(wrong))
		if answered < len(questions) {
			progress += " The next was: " + e.showQuestion(questions[answered])
		}
		details = append(details, progress)
	}
	if hint := e.diagnose(questions[:answered]); hint != "" {
		details = append(details, hint)
	}
	for _, i := range shown {
		if command := e.explainCommand(questions[i]); command != "" {
			details = append(details, fmt.Sprintf("To see how the index of case %d comes about:", i+1), "  "+command)
			break
		}
	}
	report.fail(name, summary, details...)
}

// show returns the lines about one wrong answer.
func (e Exam) show(number int, q question) []string {
	want, got := abridge(q.want), abridge(q.got)
	if !e.Ranking {
		want, got = e.showVector(q.want), e.showVector(q.got)
	}
	lines := []string{fmt.Sprintf("case %d: %s", number, e.showQuestion(q)), "  expected " + want, "  got      " + got}
	if !e.Code.Signed() || q.want == refused || q.got == refused {
		return lines
	}
	vector, err := e.vectorMeant(q.got)
	if err != nil {
		return append(lines, "  wrong    "+abridge(err.Error()))
	}
	if e.Ranking {
		lines[2] += ", which stands for " + e.showVector(textio.Format(vector))
	}
	const canonical = "the pulses are right, but these are not the canonical parameters for them"
	return append(lines, "  wrong    "+abridge(cmp.Or(describe(differences(e.Code, q.vector(), vector)), canonical)))
}

func (e Exam) showQuestion(q question) string {
	if e.Ranking {
		return e.showVector(q.line)
	}
	return abridge(q.line)
}

// showVector writes a whole signed vector as slot:value, and leaves any other line as it is.
func (e Exam) showVector(line string) string {
	if vector, err := textio.Ints(line); err == nil && e.Code.Signed() && len(vector) == e.Code.Len() {
		line = cmp.Or(textio.FormatSparse(vector), "no pulses")
	}
	return abridge(line)
}

// vectorMeant returns the vector that a program's answer is, or is the index of.
func (e Exam) vectorMeant(answer string) ([]int, error) {
	if e.Ranking {
		return ranking.VectorOf(e.Code, answer)
	}
	vector, err := textio.Ints(answer)
	if err == nil && len(vector) != e.Code.Len() {
		err = fmt.Errorf("it has %s, and a whole vector has %d", console.Plural(len(vector), "value"), e.Code.Len())
	}
	return vector, err
}

// explainCommand returns the command that explains a case, if it has an index of its own that rank would give.
func (e Exam) explainCommand(q question) string {
	const longest = 2000 // bytes; more is no help on a screen
	vector, values := q.vector(), q.vectorText
	if e.Code.Signed() {
		values = "--sparse " + textio.FormatSparse(vector)
	}
	if q.Kind != testvectors.BothWays || len(values) > longest || len(vector) > explain.MaxLength {
		return ""
	}
	return strings.TrimSpace("pulsecode rank --explain " + e.Code.Flags() + " " + values)
}

// diagnose says what all the wrong answers to valid cases have in common, if it finds anything.
func (e Exam) diagnose(answered []question) string {
	valid := slices.DeleteFunc(slices.Clone(answered), func(q question) bool { return q.Kind != testvectors.BothWays })
	first := slices.IndexFunc(valid, question.wrong)
	switch {
	case first < 0:
		return ""
	case valid[first].unsorted:
		return "It is right wherever the slots ascend. Slots may come in any order, so sort them first."
	}
	valid = slices.DeleteFunc(valid, func(q question) bool { return q.unsorted })
	for _, m := range mistakesFor(e.Code) {
		if m.explains(valid, e.Ranking) {
			return m.says
		}
	}
	return cmp.Or(narrowIndex(valid), e.commonPart(valid))
}

// narrowIndex recognizes a program that is right for as long as the index fits one of the usual types.
func narrowIndex(questions []question) string {
	types := []struct {
		bits int
		name string
	}{
		{64, "cut to 64 bits"}, {63, "held in a signed 64-bit integer"}, {53, "held in a double"},
		{32, "cut to 32 bits"}, {31, "held in a signed 32-bit integer"}, {24, "held in a float"},
		{16, "cut to 16 bits"}, {15, "held in a signed 16-bit integer"},
	}
	for _, t := range types {
		var wrongBelow, rightAtTop, above, wrongAbove int
		for _, q := range questions {
			switch {
			case q.Index == nil:
			case q.Index.BitLen() > t.bits && q.wrong():
				wrongAbove++
				above++
			case q.Index.BitLen() > t.bits:
				above++
			case q.wrong():
				wrongBelow++
			case q.Index.BitLen() == t.bits:
				rightAtTop++
			}
		}
		// A double still holds every second index above its limit, so a third is enough.
		if wrongBelow == 0 && rightAtTop > 0 && wrongAbove >= 2 && 3*wrongAbove >= above {
			return fmt.Sprintf("It is right for every index below 2^%d, and goes wrong from there on. That fits an index that is %s.", t.bits, t.name)
		}
	}
	return ""
}

// commonPart names the parts that are wrong in any answer, if that rules out a track or a kind of part.
func (e Exam) commonPart(questions []question) string {
	if !e.Code.Signed() {
		return ""
	}
	var parts part
	var tracks []string
	wrong := slices.DeleteFunc(slices.Clone(questions), func(q question) bool { return !q.wrong() })
	for _, q := range wrong {
		vector, err := e.vectorMeant(q.got)
		if err != nil {
			return ""
		}
		for _, d := range differences(e.Code, q.vector(), vector) {
			parts |= d.parts
			tracks = append(tracks, d.track)
		}
	}
	tracks = slices.Compact(tracks)
	switch {
	case len(wrong) < 2 || parts == 0:
		return ""
	case len(tracks) == 1 && tracks[0] != "":
		return "In all its wrong answers, nothing differs but " + describe([]difference{{tracks[0], parts}}) + "."
	case parts != allParts:
		return "In all its wrong answers, nothing differs but " + parts.String() + "."
	}
	return ""
}
