package sat

import (
	"encoding/binary"
	"io"

	"github.com/crillab/gophersat/solver"
)

// The parent starts the child with childArgument and sends a requestHeader and the clauses. The child writes
// replyUnsatisfiable, or replySatisfiable and one digit for each variable.
const (
	childArgument      = "--grid3d-sat-solver"
	replySatisfiable   = "grid3d-sat: yes "
	replyUnsatisfiable = "grid3d-sat: no"
)

type requestHeader struct{ VariableCount, ByteCount int64 }

func writeProblem(w io.Writer, f *Formula) error {
	if err := binary.Write(w, binary.LittleEndian, requestHeader{
		int64(f.variableCount), int64(len(f.clauses)),
	}); err != nil {
		return err
	}
	_, err := w.Write(f.clauses)
	return err
}

func readProblem(r io.Reader) (*solver.Problem, error) {
	var h requestHeader
	if err := binary.Read(r, binary.LittleEndian, &h); err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, h.ByteCount))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) != h.ByteCount {
		return nil, io.ErrUnexpectedEOF
	}
	var clauses [][]int
	literals := make([]int, 0, len(data)/2)
	for start := 0; len(data) > 0; {
		literal, byteCount := binary.Varint(data)
		if byteCount <= 0 {
			return nil, io.ErrUnexpectedEOF
		}
		data = data[byteCount:]
		if literal != 0 {
			literals = append(literals, int(literal))
		} else {
			clauses, start = append(clauses, literals[start:]), len(literals)
		}
	}
	return solver.ParseSliceNb(clauses, int(h.VariableCount)), nil
}

func solveProblem(problem *solver.Problem) []byte {
	s := solver.New(problem)
	if s.Solve() != solver.Sat {
		return []byte(replyUnsatisfiable)
	}
	reply := []byte(replySatisfiable)
	for _, value := range s.Model() {
		digit := byte('0')
		if value {
			digit = '1'
		}
		reply = append(reply, digit)
	}
	return reply
}
