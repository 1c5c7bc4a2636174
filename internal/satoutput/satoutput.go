// Package satoutput parses the output of a SAT solver: the format of the SAT competition ("s SATISFIABLE" and "v"
// lines), MiniSat's result file ("SAT" and a line of literals), or the literals alone.
package satoutput

import (
	"fmt"
	"iter"
	"strconv"
	"strings"
)

// Answer is the verdict of a solver.
type Answer struct {
	Satisfiable bool
	Literals    []int // the true literals; no variable occurs with both signs
}

// Error is a parse error.
type Error struct {
	Position int // the value that accompanied the line, or −1 if the input has no line
	Cause    string
}

func (e *Error) Error() string { return e.Cause }

func newError(position int, format string, args ...any) *Error {
	return &Error{position, fmt.Sprintf(format, args...)}
}

type numberedLine struct {
	position int
	text     string
}

// Parse reads lines, each with its position. It skips comments and any other log messages. It does not check the
// literals against a formula.
func Parse(lines iter.Seq2[int, string]) (Answer, *Error) {
	var valueLines, bareLines []numberedLine
	var isSatisfiable, isUnsatisfiable bool
	lastPosition := -1
	for position, line := range lines {
		lastPosition = position
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		switch status := strings.ToUpper(strings.Join(words, " ")); strings.TrimPrefix(status, "S ") {
		case "SATISFIABLE", "SAT":
			isSatisfiable = true
		case "UNSATISFIABLE", "UNSAT":
			isUnsatisfiable = true
		case "UNKNOWN", "INDETERMINATE", "INDET":
			return Answer{}, newError(position, "the solver stopped without a result (%s)", status)
		}
		if _, err := strconv.Atoi(words[0]); err == nil {
			bareLines = append(bareLines, numberedLine{position, line})
		} else if strings.EqualFold(words[0], "v") {
			valueLines = append(valueLines, numberedLine{position, strings.Join(words[1:], " ")})
		} else if len(words) > 1 && words[0] == "p" && words[1] == "cnf" {
			return Answer{}, newError(position, "this is a formula, not a solver's output")
		}
		if isUnsatisfiable && (isSatisfiable || valueLines != nil) {
			return Answer{}, newError(position, "the output reports both a solution and that there is none")
		}
	}
	switch {
	case isUnsatisfiable:
		return Answer{}, nil
	case valueLines != nil:
		return parseLiterals(valueLines)
	case bareLines != nil:
		return parseLiterals(bareLines)
	case isSatisfiable:
		return Answer{}, newError(lastPosition, `the solver reports a solution, but there is no "v" line of literals`)
	}
	return Answer{}, newError(lastPosition, `expected a result line, "s SATISFIABLE" or "s UNSATISFIABLE"`)
}

// parseLiterals parses one list of literals that ends with 0, from at least one line.
func parseLiterals(lines []numberedLine) (Answer, *Error) {
	answer, isTrue, isTerminated := Answer{Satisfiable: true}, map[int]bool{}, false
	for _, line := range lines {
		for word := range strings.FieldsSeq(line.text) {
			value, err := strconv.ParseInt(word, 10, 32)
			switch literal := int(value); {
			case err != nil:
				return Answer{}, newError(line.position, "expected a literal, but found %.20q", word)
			case isTerminated:
				return Answer{}, newError(line.position, "the literal %d follows the 0 that ends the solution", literal)
			case isTrue[-literal]:
				return Answer{}, newError(line.position, "variable %d is both true and false", max(literal, -literal))
			case literal == 0:
				isTerminated = true
			default:
				isTrue[literal], answer.Literals = true, append(answer.Literals, literal)
			}
		}
	}
	if !isTerminated {
		return Answer{}, newError(lines[len(lines)-1].position, "the solution is truncated: it does not end with 0")
	}
	return answer, nil
}
