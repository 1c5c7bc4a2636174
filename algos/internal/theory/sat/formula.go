package sat

import (
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"strconv"
)

// Literal is a variable, numbered from 1, or the negative of one for its negation.
type Literal int32

// False is the constant false in AddClause, AddNegatedClause and Assignment.IsTrue.
const False Literal = 0

// Formula is a conjunction of clauses. Its zero value is the empty formula.
type Formula struct {
	variableCount Literal
	clauseCount   int
	clauses       []byte // as sent to the child: varints, with 0 ending each clause
}

// NewVariable adds a variable to f, and returns its positive literal.
func (f *Formula) NewVariable() Literal {
	f.variableCount++
	return f.variableCount
}

// AddClause requires at least one of literals to be true.
func (f *Formula) AddClause(literals ...Literal) {
	for _, l := range literals {
		if l != False {
			f.clauses = binary.AppendVarint(f.clauses, int64(l))
		}
	}
	f.clauses, f.clauseCount = append(f.clauses, 0), f.clauseCount+1
}

// AddNegatedClause requires at least one of literals to be false.
func (f *Formula) AddNegatedClause(literals ...Literal) {
	start := len(f.clauses)
	for _, l := range literals {
		if l == False {
			f.clauses = f.clauses[:start]
			return
		}
		f.clauses = binary.AppendVarint(f.clauses, int64(-l))
	}
	f.clauses, f.clauseCount = append(f.clauses, 0), f.clauseCount+1
}

// Size returns the number of variables and of clauses.
func (f *Formula) Size() (variableCount, clauseCount int) { return int(f.variableCount), f.clauseCount }

// literals yields the literals of each clause, followed by False.
func (f *Formula) literals() iter.Seq[Literal] {
	return func(yield func(Literal) bool) {
		for data := f.clauses; len(data) > 0; {
			value, byteCount := binary.Varint(data)
			if data = data[byteCount:]; !yield(Literal(value)) {
				return
			}
		}
	}
}

// WriteDIMACS writes f in the DIMACS CNF format.
func (f *Formula) WriteDIMACS(w io.Writer) error {
	const chunkSize = 32 << 10
	chunk := fmt.Appendf(nil, "p cnf %d %d\n", f.variableCount, f.clauseCount)
	for l := range f.literals() {
		if l != False {
			chunk = append(strconv.AppendInt(chunk, int64(l), 10), ' ')
		} else if chunk = append(chunk, "0\n"...); len(chunk) >= chunkSize {
			if _, err := w.Write(chunk); err != nil {
				return err
			}
			chunk = chunk[:0]
		}
	}
	_, err := w.Write(chunk)
	return err
}

// NewModel returns the assignment in which literals are true and all other variables false. It fails if that does not
// satisfy f.
func (f *Formula) NewModel(literals []int) (Assignment, error) {
	a := make(Assignment, f.variableCount)
	for _, l := range literals {
		if l == 0 || l > len(a) || l < -len(a) {
			return nil, fmt.Errorf("the literal %d is out of range: the formula has %d variables", l, len(a))
		}
		a[max(l, -l)-1] = l > 0
	}
	return a, f.checkModel(a)
}

func (f *Formula) checkModel(a Assignment) error {
	clauseNumber, isSatisfied := 1, false
	for l := range f.literals() {
		switch {
		case l != False:
			isSatisfied = isSatisfied || a.IsTrue(l)
		case isSatisfied:
			clauseNumber, isSatisfied = clauseNumber+1, false
		default:
			return fmt.Errorf("the assignment does not satisfy clause %d of %d", clauseNumber, f.clauseCount)
		}
	}
	return nil
}

// Assignment gives the value of each variable, the first at index 0.
type Assignment []bool

// IsTrue reports whether l is true.
func (a Assignment) IsTrue(l Literal) bool {
	if l < 0 {
		return !a[-l-1]
	}
	return l != False && a[l-1]
}
