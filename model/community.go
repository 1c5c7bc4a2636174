package model

import "strconv"

// Community is the name of the vertex attribute that shows Drawing.Communities, unless the drawing has an attribute of
// that name. Its values start at 1.
const Community = "community"

// LacksCommunities reports whether the attribute Community is unavailable until Communities is set.
func (d *Drawing) LacksCommunities() bool {
	return d.Communities == nil && FindAttribute(d.Attributes, Community) < 0
}

// ShowsCommunities reports whether a channel of the vertices shows the attribute Community.
func (v View) ShowsCommunities() bool {
	return v.ColourAttribute == Community || v.SizeAttribute == Community
}

// NeedsCommunities reports whether condition, as for MatchCondition, refers to communities that d lacks.
func (d *Drawing) NeedsCommunities(condition string) bool {
	if !d.LacksCommunities() {
		return false
	}
	probe := Drawing{Attributes: d.Attributes, EdgeAttributes: d.EdgeAttributes, Communities: []int{}}
	c, err := probe.parseCondition(condition)
	return err == nil && c.kind == VertexElement && c.attribute.Name == Community
}

func newCommunityAttribute(communities []int) Attribute {
	a := Attribute{Name: Community, Type: IntegerAttribute, Values: make([]string, len(communities))}
	for v, community := range communities {
		a.Values[v] = strconv.Itoa(community + 1)
	}
	return a
}
