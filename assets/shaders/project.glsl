// Prepended to every vertex shader. It mirrors scene.Projection, but with y up and the origin at the centre.
uniform ivec3 targetHigh;
uniform vec3 targetLow;
uniform vec3 right, up, toEye;
uniform vec2 viewportSize;
uniform float scale, convergence, unit, unclampedUnit, thinRadius, minRadius;
uniform vec3 fog; // start depth, depth range and strength
uniform vec3 background;
uniform float greyscale; // 1 for the left eye of an anaglyph, which gets only luminance
uniform float opacity; // of edges that are too dense to be drawn opaque

struct ScreenPoint { vec2 position; float depth; float perspective; };

const float fixedPointUnit = 1.0 / 16777216.0;

// A position is a fixed-point value high plus a remainder low. Integers subtract exactly, so near the target every
// term is small, and the sum keeps its precision in whatever order a compiler evaluates it.
ScreenPoint project(ivec3 high, vec3 low) {
    vec3 v = vec3(high - targetHigh) * fixedPointUnit + low - targetLow;
    float depth = -dot(v, toEye);
    float perspective = 1.0 / (1.0 + depth * convergence);
    // depth * perspective, unlike depth, is linear in screen space.
    return ScreenPoint(vec2(dot(v, right), dot(v, up)) * perspective * scale, depth * perspective, perspective);
}

float projectRadius(float radius, ScreenPoint point) {
    return max(minRadius, max(radius * unit, min(radius * unclampedUnit, thinRadius)) * point.perspective);
}

// Maps the fog's depth range to [0, 1], without clamping.
float fogDepth(ScreenPoint point) { return (point.depth / point.perspective - fog.x) / fog.y; }

float fogAmount(ScreenPoint point, float fogFactor) { return fogFactor * fog.z * clamp(fogDepth(point), 0.0, 1.0); }

// A shape with a fogFactor of 0, such as a faulty edge, is always opaque.
float edgeOpacity(float fogFactor) { return fogFactor > 0.0 ? opacity : 1.0; }

vec3 filterForEye(vec3 colour) { return mix(colour, vec3(dot(colour, vec3(0.299, 0.587, 0.114))), greyscale); }

// depthOffset, usually the shape's radius in pixels, moves it towards the eye.
vec4 clipPosition(vec2 position, float depth, float depthOffset) {
    return vec4(2.0 * position / viewportSize, (depth - depthOffset * max(1.0 / scale, 1e-5)) / 10.0, 1.0);
}

// The corner of the square [-1, 1] x [-1, 1] for gl_VertexID, in triangle strip order.
vec2 quadCorner() { return vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0; }
