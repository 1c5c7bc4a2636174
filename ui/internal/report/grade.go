package report

import (
	"fmt"
	"strings"

	"grid3d/algos/verify"
	"grid3d/internal/english"
)

// TargetKey returns the name of the flag, and of the key in a link, that limits target.
func TargetKey(target verify.Target) string { return "max-" + string(target) }

// TargetTitle returns the name of the measure that target limits.
func TargetTitle(target verify.Target) string {
	if target == verify.TargetBends {
		return "bends on an edge"
	}
	return string(target)
}

// Requirement is the result of one requirement of an exercise.
type Requirement struct {
	Text  string
	IsMet bool
}

// ListRequirements describes grade: each kind of mismatch, with at most maxNames elements, the faults, and each target.
func ListRequirements(grade *verify.Grade, maxNames int) (requirements []Requirement) {
	addMismatch := func(adjective, noun string, names []string) {
		if len(names) == 0 {
			return
		}
		count, nouns, _ := strings.Cut(english.FormatCount(len(names), noun), " ")
		if len(names) > maxNames {
			names = append(names[:maxNames:maxNames], "…")
		}
		text := fmt.Sprintf("%s %s %s: %s", count, adjective, nouns, strings.Join(names, ", "))
		requirements = append(requirements, Requirement{Text: text})
	}
	addMismatch("missing", "vertex", grade.MissingVertices)
	addMismatch("extra", "vertex", grade.ExtraVertices)
	addMismatch("missing", "edge", formatEdgeIDs(grade.MissingEdges))
	addMismatch("extra", "edge", formatEdgeIDs(grade.ExtraEdges))
	verdict := FormatVerdict(&verify.Report{FaultCount: grade.FaultCount})
	requirements = append(requirements, Requirement{verdict, grade.FaultCount == 0})
	for _, result := range grade.Targets {
		value := "undefined with bends or boxes"
		if result.Value != nil {
			value = result.Value.String()
		}
		text := fmt.Sprintf("%s: %s (at most %d)", TargetTitle(result.Target), value, result.Limit)
		requirements = append(requirements, Requirement{text, result.IsMet()})
	}
	return requirements
}

func formatEdgeIDs(edges [][2]string) []string {
	names := make([]string, len(edges))
	for i, ends := range edges {
		names[i] = ends[0] + "–" + ends[1]
	}
	return names
}
