package group

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"grid3d/model"
)

// Group is a group of motions.
type Group struct {
	Set
	// Generators are few, and the first has the longest period: a search must guess once for each.
	Generators []Motion
	// Prefix is the subgroup of all the generators but the last; or nil, if that is trivial.
	Prefix *Group
	// Members begin with the identity, and the subgroup of the first few generators comes before the rest.
	Members []Member
	// Stabilisers are those that points have, the smallest first.
	Stabilisers []Set
	// Samples has, by stabiliser, a point from each of the pieces into which the mirrors cut space.
	Samples map[Set][]model.Point
}

// Member is a motion of a group. Unless it is the identity, it is a generator after an earlier member.
type Member struct {
	Motion
	Generator, Earlier int
}

// Groups lists one from each of the 33 classes of conjugate groups, the largest first. A main axis is upright.
var Groups = sync.OnceValue(func() (groups []*Group) {
	all := []Set{1 << Identity}
	for next := 0; next < len(all); next++ {
		for m := range Motion(Count) {
			if larger := all[next].with(m); !slices.Contains(all, larger) {
				all = append(all, larger)
			}
		}
	}
	up := model.Point{0, 0, 1}
	upright, keepingUp := where(func(m Motion) bool { return Apply(m&^7, up) == up }), Set(1<<Count-1).Fixing(up)
	slices.SortStableFunc(all, func(s, t Set) int {
		return cmp.Or(t.Size()-s.Size(), (t&upright).Size()-(s&upright).Size(),
			(t&keepingUp).Size()-(s&keepingUp).Size())
	})
	seen := map[Set]bool{}
	for _, s := range all {
		if !seen[s] {
			groups = append(groups, newGroup(s))
			for m := range Motion(Count) {
				seen[s.Conjugate(m)] = true
			}
		}
	}
	return groups
})

// with is the least group that holds the group s and m.
func (s Set) with(m Motion) Set {
	closed := s | 1<<m
	for before := s; closed != before; {
		before = closed
		for a := range before.All() {
			for b := range (s | 1<<m).All() {
				closed |= 1 << a.After(b)
			}
		}
	}
	return closed
}

func newGroup(s Set) *Group {
	g := &Group{Set: 1 << Identity, Members: []Member{{}}, Samples: map[Set][]model.Point{}}
	for g.Set != s {
		g.Generators = append(g.Generators, slices.MaxFunc(slices.Collect((s&^g.Set).All()), func(a, b Motion) int {
			return g.with(a).Size() - g.with(b).Size()
		}))
		g.close()
		if g.Set != s {
			g.Prefix = newGroup(g.Set)
		}
	}
	const side = 7 // from −3 to 3: enough for three different sizes with any signs
	for i := range int64(side * side * side) {
		p := model.Point{i%side - 3, i/side%side - 3, i/side/side - 3}
		fixing := s.Fixing(p)
		if g.Samples[fixing] == nil {
			g.Stabilisers = append(g.Stabilisers, fixing)
		}
		g.Samples[fixing] = append(g.Samples[fixing], p)
	}
	slices.SortStableFunc(g.Stabilisers, func(a, b Set) int { return a.Size() - b.Size() })
	return g
}

// close adds members by the first generator that gives a new one, so that a search soon meets the group's relations.
func (g *Group) close() {
	for i, generator := range g.Generators {
		for earlier, member := range g.Members {
			if m := generator.After(member.Motion); !g.Has(m) {
				g.Set, g.Members = g.Set|1<<m, append(g.Members, Member{m, i, earlier})
				g.close()
				return
			}
		}
	}
}

// Name is the Schoenflies symbol, such as D4h.
func (g *Group) Name() string {
	turns, mirrors, period := 1+(g.Set&Rotations).Size(), (g.Set & Mirrors).Size(), 1
	for m := range (g.Set & Rotations).All() {
		period = max(period, m.Period())
	}
	name, dMirrors := fmt.Sprint("D", period), period
	switch turns {
	case 24:
		name = "O"
	case 12:
		name, dMirrors = "T", 6
	case period:
		return cyclicName(period, mirrors, turns == g.Size())
	}
	switch {
	case turns == g.Size():
		return name
	case mirrors == dMirrors:
		return name + "d"
	}
	return name + "h"
}

func cyclicName(period, mirrors int, turnsOnly bool) string {
	switch {
	case turnsOnly:
		return fmt.Sprint("C", period)
	case period == 1:
		return []string{"Ci", "Cs"}[mirrors]
	case mirrors == 0:
		return fmt.Sprint("S", 2*period)
	case mirrors == 1:
		return fmt.Sprintf("C%dh", period)
	}
	return fmt.Sprintf("C%dv", period)
}

// Axes counts the axes of rotation.
func (g *Group) Axes() (axes int) {
	for _, s := range g.Stabilisers {
		if s&Rotations != 0 && len(s.Fixed()) == 1 {
			axes++
		}
	}
	return axes
}

// Inverts reports whether the group reflects in the centre.
func (g *Group) Inverts() bool { return g.Has(inversion) }

func (m Motion) String() string {
	turn := []string{2: "a half turn", 3: "a third of a turn", 4: "a quarter turn", 6: "a sixth of a turn"}[m.Period()]
	switch {
	case m == Identity:
		return "the identity"
	case m == inversion:
		return "the reflection in the centre"
	case Mirrors.Has(m):
		return "a mirror"
	case Rotations.Has(m):
		return turn
	}
	return turn + " with a reflection"
}
