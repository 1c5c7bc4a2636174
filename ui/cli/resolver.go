package cli

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/internal/english"
	"grid3d/internal/graphpath"
	"grid3d/model"
)

const (
	// trackPrefix qualifies a track whose name or number is also a vertex name.
	trackPrefix   = "track:"
	edgeSeparator = "--"
	cyclePrefix   = "cycle:"
)

// trackNamePattern matches the names that a construction may give to a track.
var trackNamePattern = regexp.MustCompile(`^(track:|\d+$|\p{Lu}(_|$))`)

var errNoVertex = errors.New("no vertex has this id or label")

// findVertex returns the index of the vertex whose id is name, or else of the only vertex whose label is name.
func findVertex(d *model.Drawing, name string) (int, error) {
	var labelled []int
	for v := range d.Vertices {
		if d.Vertices[v].ID == name {
			return v, nil
		} else if name != "" && d.Vertices[v].Label == name {
			labelled = append(labelled, v)
		}
	}
	switch len(labelled) {
	case 0:
		return model.None, errNoVertex
	case 1:
		return labelled[0], nil
	}
	return model.None, fmt.Errorf("%d vertices have this label; give an id, such as %s",
		len(labelled), d.Vertices[labelled[0]].ID)
}

// nameResolver resolves the names in flag arguments to vertices, edges and tracks of a drawing.
type nameResolver struct {
	*model.Drawing
	// isPlaceholder is true if the construction has not run yet, so that track names cannot be validated.
	isPlaceholder bool
}

// resolveList resolves a comma-separated list of names by longest match, so that a name may contain commas, as "2,3" in
// a grid does.
func (r nameResolver) resolveList(text string) (elements []model.ElementRef, err error) {
	parts := strings.Split(text, ",")
	for len(parts) > 0 {
		const maxPartsPerName = 16
		count := min(len(parts), maxPartsPerName)
		found, err := r.resolveName(strings.Join(parts[:count], ","), count == 1)
		for err != nil && !errors.Is(err, model.ErrNoMatch) && count > 1 {
			count--
			found, err = r.resolveName(strings.Join(parts[:count], ","), count == 1)
		}
		if err != nil {
			return nil, err
		}
		elements, parts = append(elements, found...), parts[count:]
	}
	return elements, nil
}

// resolveName resolves name as resolveElement does, or else as a condition on an attribute.
func (r nameResolver) resolveName(name string, allowUnknownTrack bool) ([]model.ElementRef, error) {
	name = strings.TrimSpace(name)
	elements, elementErr := r.resolveElement(name, allowUnknownTrack)
	if elementErr == nil {
		return elements, nil
	}
	if _, err := findVertex(r.Drawing, name); !errors.Is(err, errNoVertex) { // an ambiguous label
		return nil, elementErr
	}
	kind, indices, err := r.MatchCondition(name)
	if errors.Is(err, model.ErrNotCondition) || err != nil && strings.Contains(name, edgeSeparator) {
		return nil, elementErr
	}
	return r.ElementRefs(kind, indices), err
}

// resolveElement resolves name to a vertex, or else to the edges of a cycle or path, or else to a track. In a
// placeholder drawing, a possible track name gives no elements and no error if allowUnknownTrack is true.
func (r nameResolver) resolveElement(name string, allowUnknownTrack bool) ([]model.ElementRef, error) {
	v, err := findVertex(r.Drawing, name)
	switch {
	case err == nil:
		return []model.ElementRef{r.ElementRef(model.VertexElement, v)}, nil
	case !errors.Is(err, errNoVertex):
		return nil, fmt.Errorf("%q: %w", name, err)
	case strings.HasPrefix(name, cyclePrefix) && !r.isPath(name):
		return r.resolveCycle(strings.Split(name[len(cyclePrefix):], edgeSeparator))
	case strings.Contains(name, edgeSeparator):
		return r.resolvePath(strings.Split(name, edgeSeparator))
	case r.isPlaceholder && allowUnknownTrack && trackNamePattern.MatchString(name):
		return nil, nil
	}
	track, explicit := strings.CutPrefix(name, trackPrefix)
	switch t := r.findTrack(track); {
	case t >= 0:
		return []model.ElementRef{r.ElementRef(model.TrackElement, t)}, nil
	case explicit:
		return nil, fmt.Errorf("there is no track %q: %s", track, r.describeTracks())
	case trackNamePattern.MatchString(name):
		return nil, fmt.Errorf("%q is neither a vertex nor a track: %s", name, r.describeTracks())
	}
	return nil, fmt.Errorf("%q is not the id or label of a vertex, an edge such as a--b, "+
		"a cycle such as cycle:a, a track such as track:1, or a condition such as degree>2", name)
}

// findTrack returns the index of the track with the given name or displayed number, or a negative value if there is
// none. The number of T_2 is 2, whether numbering starts at 0 or 1.
func (r nameResolver) findTrack(name string) int {
	const namePrefix = "T_"
	t := slices.IndexFunc(r.Tracks, func(t model.Track) bool {
		return name != "" && t.Name == name || t.Name == namePrefix+name
	})
	hasNumberedNames := slices.ContainsFunc(r.Tracks, func(t model.Track) bool {
		return strings.HasPrefix(t.Name, namePrefix)
	})
	if index, err := strconv.Atoi(name); t < 0 && !hasNumberedNames && err == nil && index < len(r.Layout()) {
		return index
	}
	return t
}

func (r nameResolver) describeTracks() string {
	count := len(r.Layout())
	if count == 0 {
		return "the drawing has no tracks"
	}
	return fmt.Sprintf("the drawing has %s, from %s to %s", english.FormatCount(count, "track"),
		r.ElementRef(model.TrackElement, 0).ID, r.ElementRef(model.TrackElement, count-1).ID)
}

func (r nameResolver) resolveVertices(names []string) (found []int, err error) {
	for _, name := range names {
		v, err := findVertex(r.Drawing, strings.TrimSpace(name))
		if err != nil {
			return nil, fmt.Errorf("%q: %w", name, err)
		}
		found = append(found, v)
	}
	return found, nil
}

// isPath reports whether every part of name is a vertex. It distinguishes a cycle from a path whose first vertex name
// starts with cyclePrefix.
func (r nameResolver) isPath(name string) bool {
	_, err := r.resolveVertices(strings.Split(name, edgeSeparator))
	return err == nil
}

func (r nameResolver) resolvePath(names []string) (edges []model.ElementRef, err error) {
	vertices, err := r.resolveVertices(names)
	for i := 1; i < len(vertices); i++ {
		from, to := vertices[i-1], vertices[i]
		e := slices.IndexFunc(r.Edges, func(e model.Route) bool {
			return e.Source == from && e.Target == to || e.Source == to && e.Target == from
		})
		if e < 0 {
			return nil, fmt.Errorf("no edge joins %q and %q; %s%[1]s%[4]s%[2]s looks for a cycle through both",
				names[i-1], names[i], cyclePrefix, edgeSeparator)
		}
		edges = append(edges, r.ElementRef(model.EdgeElement, e))
	}
	return edges, err
}

func (r nameResolver) resolveCycle(names []string) (edges []model.ElementRef, err error) {
	vertices, err := r.resolveVertices(names)
	if err != nil {
		return nil, err
	}
	found, err := graphpath.FindCycle(r.Drawing, vertices)
	return r.ElementRefs(model.EdgeElement, found), err
}
