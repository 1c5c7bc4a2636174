package algos

import (
	"context"

	"grid3d/algos/internal/theory/community"
	"grid3d/model"
)

// DetectCommunities returns the value for d.Communities: the community of each vertex by the Louvain method, numbered
// from 0 in order of decreasing size. It uses the weights of [model.Graph.EdgeWeights] that are positive. Its seed is
// fixed, so every drawing of a graph gets the same communities.
func DetectCommunities(ctx context.Context, d *model.Drawing) ([]int, error) {
	g, _ := d.Graph()
	communities, err := community.Detect(ctx, g)
	if err != nil || g.Order() == len(d.Vertices) {
		return communities, err
	}
	byVertex := make([]int, len(d.Vertices)) // vertices that share an id are one vertex of g
	for v := range d.Vertices {
		index, _ := g.Index(d.Vertices[v].ID)
		byVertex[v] = communities[index]
	}
	return byVertex, nil
}

// Clear is the name of the construction that minimises stress, or with [CommunitySettings] separates communities.
const Clear = "clear"

const objectiveKey, communitiesObjective = "objective", "communities"

// CommunitySettings returns the settings with which [Clear] separates communities.
func CommunitySettings() map[string]string {
	return map[string]string{objectiveKey: communitiesObjective}
}

// HasHiddenCommunities reports whether [CommunitySettings] would show communities of g that a stress layout mixes: g is
// a small world, is not planar, and has a much higher modularity than a random graph with the same degrees.
func HasHiddenCommunities(ctx context.Context, g *model.Graph) (bool, error) {
	return community.HasHiddenCommunities(ctx, g)
}

// SeparatesCommunities reports whether the named construction is [Clear], and settings include [CommunitySettings].
func SeparatesCommunities(name string, settings map[string]string) bool {
	return name == Clear && settings[objectiveKey] == communitiesObjective
}
