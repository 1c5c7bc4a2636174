package algos

import (
	"context"
	"fmt"
	"io"

	"grid3d/algos/internal/theory/layoutsat"
	"grid3d/internal/english"
	"grid3d/model"
)

// maxFormulaClauses allows a sparse graph of about 500 vertices, whose DIMACS file has about a gigabyte.
const maxFormulaClauses = 50_000_000

// Formula is a CNF formula for an external SAT solver. It is satisfiable if and only if a graph has a layout on a given
// number of tracks or pages, so a proof that it is not certifies a lower bound.
type Formula struct {
	encoding  *layoutsat.Encoding
	partCount int
}

// NewFormula returns the formula for a layout of g on at most partCount tracks or pages that satisfies constraints. The
// same arguments give the same formula. One of more than 50 million clauses is refused before it is allocated.
func NewFormula(
	ctx context.Context, g *model.Graph, kind model.LayoutKind, partCount int, constraints model.LayoutConstraints,
) (*Formula, error) {
	problem := layoutsat.Problem{Graph: g, Kind: kind, Constraints: constraints}
	if err := problem.Validate(); err != nil {
		return nil, err
	} else if partCount < 0 {
		return nil, fmt.Errorf("the number of %s is negative: %d", kind, partCount)
	}
	encoding, err := problem.Encode(ctx, partCount, 0, maxFormulaClauses)
	if err != nil {
		return nil, err
	}
	return &Formula{encoding, partCount}, nil
}

// CheckFormulaSize returns an error if [NewFormula] refuses every graph with that many vertices.
func CheckFormulaSize(vertexCount int) error {
	return layoutsat.CheckOrder(vertexCount, maxFormulaClauses)
}

// Size returns the number of variables and of clauses.
func (f *Formula) Size() (variableCount, clauseCount int) { return f.encoding.Size() }

// WriteDIMACS writes f in the DIMACS CNF format.
func (f *Formula) WriteDIMACS(w io.Writer) error {
	g := f.encoding.Graph
	_, err := fmt.Fprintf(w, "c grid3d: %s=%d for %s\n", f.encoding.Kind, f.partCount,
		english.FormatGraphSize(g.Order(), g.Size()))
	if err != nil {
		return err
	}
	return f.encoding.WriteDIMACS(w)
}

// Draw checks that the true literals of a solution satisfy every clause, and draws their layout as [Run] does, with the
// construction that [DefaultForLayout] names. A variable that literals omits is false.
func (f *Formula) Draw(ctx context.Context, literals []int, options Options) (*Result, error) {
	assignment, err := f.encoding.NewModel(literals)
	if err != nil {
		return nil, fmt.Errorf("not a solution of this formula: %w", err)
	}
	layout, err := f.encoding.Decode(assignment)
	if err != nil {
		return nil, err
	}
	options.solution, options.Constraints = &layout, f.encoding.Constraints
	return Run(ctx, DefaultForLayout(f.encoding.Kind), f.encoding.Graph, options)
}
