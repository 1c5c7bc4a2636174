package batch

import (
	"fmt"

	"grid3d/algos"
	"grid3d/model"
)

// The values of the field status.
const (
	StatusOK      = "ok"      // the drawing is crossing-free
	StatusFaults  = "faults"  // it has faults that its construction allows
	StatusRefused = "refused" // the construction does not apply; the field reason says why
	StatusError   = "error"   // Row.Err is set
)

// drawingFields are the fields that run the construction of Draw.
var drawingFields = []field{
	{name: "status", kind: textKind, toleratesError: true, compute: (*evaluator).findStatus},
	newResultField("fault_count", numberKind, func(r *algos.Result) any { return int(r.Report.FaultCount) }),
	newResultField("box", sizeKind, func(r *algos.Result) any { return r.Measures.Box }),
	newResultField("volume", numberKind, func(r *algos.Result) any { return r.Measures.Volume }),
	newResultField("aspect_ratio", numberKind, func(r *algos.Result) any { return r.Measures.AspectRatio }),
	newResultField("bends", numberKind, func(r *algos.Result) any { return r.Measures.Bends }),
	newResultField("max_bends", numberKind, func(r *algos.Result) any { return r.Measures.MaxBends }),
	newResultField("tracks", numberKind, func(r *algos.Result) any { return r.Measures.Tracks }),
	newResultField("lower_bound", numberKind, func(r *algos.Result) any { return r.VolumeLowerBound() }),
	newResultField("promised_box", sizeKind, getPromisedBox),
	newResultField("optimal", booleanKind, func(r *algos.Result) any { return r.Optimal }),
	newResultField("objective", textKind, func(r *algos.Result) any { return r.Objective.Name }),
	newResultField("objective_value", numberKind, func(r *algos.Result) any { return r.Objective.Value }),
	newResultField("objective_bound", numberKind, func(r *algos.Result) any { return r.Objective.LowerBound }),
	newResultField("seconds", numberKind, func(r *algos.Result) any { return r.Elapsed.Seconds() }),
	{name: "reason", kind: textKind, compute: (*evaluator).findRefusalReason},
}

// newResultField returns a field that has no value if there is no drawing.
func newResultField(name string, kind valueKind, getValue func(*algos.Result) any) field {
	return field{name: name, kind: kind, compute: func(e *evaluator) any {
		if e.runConstruction(); e.result == nil {
			return nil
		}
		return getValue(e.result)
	}}
}

func getPromisedBox(r *algos.Result) any {
	if r.Promise.Box == (model.Size{}) {
		return nil
	}
	return r.Promise.Box
}

// runConstruction draws the graph, once for each row.
func (e *evaluator) runConstruction() {
	if e.hasRun || e.row.Err != nil {
		return
	}
	e.hasRun = true
	switch result, err := algos.Run(e.ctx, e.table.construction, e.graph(), e.buildRunOptions()); {
	case algos.AsRefusal(err) != nil:
		e.refusalError = err
	case err != nil:
		e.recordError(err)
	case result.HasUnexpectedFaults():
		e.recordError(fmt.Errorf("%s produced faults that it does not allow; this is a bug", e.table.construction))
	default:
		e.result = result
		for _, text := range result.Notes {
			e.addNote(text)
		}
	}
}

func (e *evaluator) findStatus() any {
	switch e.runConstruction(); {
	case e.row.Err != nil:
		return StatusError
	case e.refusalError != nil:
		return StatusRefused
	case e.result.Report.OK():
		return StatusOK
	default:
		return StatusFaults
	}
}

func (e *evaluator) findRefusalReason() any {
	if e.runConstruction(); e.refusalError == nil {
		return nil
	}
	return e.refusalError.Error()
}
