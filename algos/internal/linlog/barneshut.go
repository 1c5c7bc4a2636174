package linlog

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// particle is a vertex in a particleTree.
type particle struct {
	position [3]float64
	mass     float64
	vertex   int
}

// treeNode is a set of particles, and a ball around their centre of mass that contains them.
type treeNode struct {
	centre       [3]float64
	mass, radius float64
	start, end   int32 // the particles are particleTree.particles[start:end]
	next         int32 // the first node after its descendants
}

// particleTree is a k-d tree for the Barnes–Hut approximation, with its nodes in preorder. Unlike gonum's barneshut,
// it reuses its memory, accepts coincident particles, and treats all near particles exactly.
type particleTree struct {
	particles []particle
	nodes     []treeNode
}

const (
	maxLeafSize = 6
	// A node acts as one particle from openingRatio times its radius.
	openingRatio = 1.5
)

// rebuild replaces the particles of t with vertices. positions is indexed by vertex, and every mass must be positive.
func (t *particleTree) rebuild(vertices []int, positions []r3.Vec, getMass func(v int) float64) {
	t.particles, t.nodes = t.particles[:0], t.nodes[:0]
	for _, v := range vertices {
		t.particles = append(t.particles, particle{
			[3]float64{positions[v].X, positions[v].Y, positions[v].Z}, getMass(v), v,
		})
	}
	t.appendSubtree(0, len(t.particles))
}

func (t *particleTree) appendSubtree(start, end int) {
	particles, node := t.particles[start:end], treeNode{start: int32(start), end: int32(end)}
	for i := range particles {
		p := &particles[i]
		node.mass += p.mass
		for axis := range 3 {
			node.centre[axis] += p.mass * p.position[axis]
		}
	}
	for axis := range 3 {
		node.centre[axis] /= node.mass
	}
	var variance [3]float64
	for i := range particles {
		p := &particles[i].position
		x, y, z := p[0]-node.centre[0], p[1]-node.centre[1], p[2]-node.centre[2]
		variance[0], variance[1], variance[2] = variance[0]+x*x, variance[1]+y*y, variance[2]+z*z
		if squared := x*x + y*y + z*z; squared > node.radius {
			node.radius = squared
		}
	}
	node.radius = math.Sqrt(node.radius)
	index := len(t.nodes)
	t.nodes = append(t.nodes, node)
	if len(particles) > maxLeafSize {
		widestAxis, lowerCount := 0, 0
		for axis := range 3 {
			if variance[axis] > variance[widestAxis] {
				widestAxis = axis
			}
		}
		for i := range particles {
			if particles[i].position[widestAxis] < node.centre[widestAxis] {
				particles[i], particles[lowerCount] = particles[lowerCount], particles[i]
				lowerCount++
			}
		}
		// The clamp bounds the depth, whatever the positions are.
		middle := start + min(max(lowerCount, 1+len(particles)/16), len(particles)-1-len(particles)/16)
		t.appendSubtree(start, middle)
		t.appendSubtree(middle, end)
	}
	t.nodes[index].next = int32(len(t.nodes))
}

// computeRepulsion returns the sum of mass / distance over the particles other than p, as a vector away from them. It
// calls onContact for each that is nearer than contactDistance, with the vector from it to p.
func (t *particleTree) computeRepulsion(
	p *particle, contactDistance float64, onContact func(vertex int, delta r3.Vec),
) r3.Vec {
	var sumX, sumY, sumZ float64
	for i := 0; i < len(t.nodes); {
		node := &t.nodes[i]
		x, y, z := p.position[0]-node.centre[0], p.position[1]-node.centre[1], p.position[2]-node.centre[2]
		squared, openingDistance, reach := x*x+y*y+z*z, openingRatio*node.radius, node.radius+contactDistance
		if squared > openingDistance*openingDistance && squared > reach*reach {
			factor := node.mass / squared
			sumX, sumY, sumZ, i = sumX+factor*x, sumY+factor*y, sumZ+factor*z, int(node.next)
			continue
		}
		if i++; int(node.next) != i {
			continue
		}
		for k := node.start; k < node.end; k++ {
			q := &t.particles[k]
			x, y, z := p.position[0]-q.position[0], p.position[1]-q.position[1], p.position[2]-q.position[2]
			squared := x*x + y*y + z*z
			if squared < contactDistance*contactDistance {
				if q.vertex != p.vertex {
					onContact(q.vertex, r3.Vec{X: x, Y: y, Z: z})
				}
				squared = contactDistance * contactDistance
			}
			factor := q.mass / squared
			sumX, sumY, sumZ = sumX+factor*x, sumY+factor*y, sumZ+factor*z
		}
	}
	return r3.Vec{X: sumX, Y: sumY, Z: sumZ}
}
