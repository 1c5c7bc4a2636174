package document

import (
	"cmp"
	"fmt"

	"grid3d/model"
)

// vertexNames maps between the vertices of a graph and their names in an edge list. The name of a vertex is the one on
// screen: the user's label, else the file's, else the id. Vertices that share it get their id as a suffix, "Ann (7)".
type vertexNames struct {
	graph     *model.Graph
	byVertex  []string
	byName    map[string]int // also has the ids and the file's labels that are not names
	ambiguous map[string]int // for each shared name, the first vertex that has it
}

func newVertexNames(g *model.Graph, annotations model.Annotations) vertexNames {
	n := vertexNames{g, make([]string, g.Order()), map[string]int{}, map[string]int{}}
	userLabels, useCounts := collectVertexLabels(annotations), map[string]int{}
	for v := range n.byVertex {
		n.byVertex[v] = cmp.Or(userLabels[g.ID(v)], g.Name(v))
		useCounts[n.byVertex[v]]++
	}
	for v, name := range n.byVertex {
		if useCounts[name] > 1 && name != g.ID(v) {
			setIfAbsent(n.ambiguous, name, v)
			for useCounts[name] > 0 {
				name += " (" + g.ID(v) + ")"
			}
			useCounts[name]++
		}
		n.byVertex[v], n.byName[name] = name, v
	}
	for v := range g.Order() {
		if _, isAmbiguous := n.ambiguous[g.ID(v)]; !isAmbiguous {
			setIfAbsent(n.byName, g.ID(v), v)
		}
	}
	for v := range g.Order() {
		if _, isAmbiguous := n.ambiguous[g.Name(v)]; !isAmbiguous {
			setIfAbsent(n.byName, g.Name(v), v)
		}
	}
	return n
}

func setIfAbsent(vertices map[string]int, name string, v int) {
	if _, exists := vertices[name]; !exists {
		vertices[name] = v
	}
}

// collectVertexLabels returns the labels that annotations give to vertices, by vertex id.
func collectVertexLabels(annotations model.Annotations) map[string]string {
	labels := map[string]string{}
	for _, a := range annotations {
		if a.Kind == model.VertexElement && a.Label != "" {
			labels[a.ID] = a.Label
		}
	}
	return labels
}

// has reports whether name refers to at least one vertex.
func (n vertexNames) has(name string) bool {
	_, isUnique := n.byName[name]
	_, isAmbiguous := n.ambiguous[name]
	return isUnique || isAmbiguous
}

// resolveID returns the id of the vertex that name refers to. An unknown name is the id of a new vertex.
func (n vertexNames) resolveID(name string) (string, error) {
	if v, ok := n.byName[name]; ok {
		return n.graph.ID(v), nil
	}
	if v, ok := n.ambiguous[name]; ok {
		return "", fmt.Errorf("several vertices are called %s: add the id, as in %q", name, n.byVertex[v])
	}
	return name, nil
}
