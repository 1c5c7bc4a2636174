package sidecar

import (
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

type constraintsReader struct {
	*source.Source
	resolver    builder.VertexResolver
	kinds       []model.LayoutKind
	constraints model.LayoutConstraints
	edgeByEnds  map[[2]int]int // both directions; built on first use
}

// ReadConstraints reads one constraint per line, with ids written as in a track layout. Each must apply to one of
// kinds.
func ReadConstraints(s *source.Source, g *model.Graph, kinds []model.LayoutKind) (model.LayoutConstraints, error) {
	r := constraintsReader{
		Source: s, resolver: builder.VertexResolver{Graph: g}, kinds: kinds,
		constraints: model.LayoutConstraints{Pages: map[int]int{}, Tracks: map[int]int{}},
	}
	for offset, line := range s.Lines("") {
		if words := splitTrackIDs(s, offset, line, g); len(words) > 0 && s.Err == nil {
			r.readConstraint(offset, line, words)
		}
	}
	if s.Err != nil {
		return model.LayoutConstraints{}, s.Err
	}
	return r.constraints, nil
}

func (r *constraintsReader) readConstraint(offset int, line string, words []string) {
	keyword, ids, last := "", words[:max(len(words)-2, 0)], words[len(words)-1]
	if len(words) >= 3 {
		keyword = strings.ToLower(words[len(words)-2])
	}
	if len(ids) == 1 && keyword == "before" {
		r.readOrder(offset, ids[0], last)
		return
	}
	idCount := map[string]int{"track": 1, "page": 2, "stack": 2, "queue": 2}[keyword]
	if len(ids) == idCount+1 && strings.EqualFold(ids[idCount], "on") {
		ids = ids[:idCount]
	}
	switch {
	case idCount == 0 || len(ids) != idCount:
		r.Failf(offset, `expected "U before V", "U V on page N" or "V on track N", but found %s`, source.Quote(line))
	case idCount == 1 && slices.Contains(r.kinds, model.TrackKind):
		r.assignPart(offset, r.constraints.Tracks, r.resolver.Find(r.Source, offset, ids[0]), "track", last)
	case idCount == 2 && (slices.Contains(r.kinds, model.StackKind) || slices.Contains(r.kinds, model.QueueKind)):
		r.assignPart(offset, r.constraints.Pages, r.findEdge(offset, ids[0], ids[1]), "page", last)
	default:
		r.Failf(offset, "the requested layout has no %ss", keyword)
	}
}

func (r *constraintsReader) readOrder(offset int, firstID, secondID string) {
	u, v := r.resolver.Find(r.Source, offset, firstID), r.resolver.Find(r.Source, offset, secondID)
	if u == v {
		r.Failf(offset, "vertex %s cannot be before itself", source.Quote(firstID))
	}
	r.constraints.Before = append(r.constraints.Before, [2]int{u, v})
}

func (r *constraintsReader) findEdge(offset int, firstID, secondID string) int {
	if r.edgeByEnds == nil {
		r.edgeByEnds = map[[2]int]int{}
		for i, e := range r.resolver.Graph.Edges() {
			r.edgeByEnds[[2]int{e.Source, e.Target}], r.edgeByEnds[[2]int{e.Target, e.Source}] = i, i
		}
	}
	ends := [2]int{r.resolver.Find(r.Source, offset, firstID), r.resolver.Find(r.Source, offset, secondID)}
	edge, exists := r.edgeByEnds[ends]
	if !exists {
		r.Failf(offset, "no edge joins %s and %s", source.Quote(firstID), source.Quote(secondID))
	}
	return edge
}

// assignPart sets parts[element] to the number in text. noun is "track" or "page".
func (r *constraintsReader) assignPart(offset int, parts map[int]int, element int, noun, text string) {
	part, err := strconv.Atoi(text)
	if err != nil || part < 0 || part > model.MaxPartIndex {
		r.Failf(offset, "expected a %s from 0 to %d, but found %s", noun, model.MaxPartIndex, source.Quote(text))
	}
	if previous, exists := parts[element]; exists && previous != part {
		r.Failf(offset, "an earlier line requires %s %d instead of %d", noun, previous, part)
	}
	parts[element] = part
}
