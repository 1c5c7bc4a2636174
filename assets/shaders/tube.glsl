// Prepended to the vertex shaders of a tube and of its halo.
layout(location = 0) in ivec3 high;
layout(location = 1) in vec3 low;
layout(location = 2) in ivec3 otherHigh;
layout(location = 3) in vec3 otherLow;
layout(location = 4) in float radius;
layout(location = 5) in vec4 colour;
layout(location = 6) in float fogFactor;

struct Segment { ScreenPoint a, b; float pixelLength; vec2 direction, normal; };

ScreenPoint interpolate(ScreenPoint a, ScreenPoint b, float t) {
    return ScreenPoint(mix(a.position, b.position, t), mix(a.depth, b.depth, t), mix(a.perspective, b.perspective, t));
}

uint hashBits(uvec3 bits) {
    uint hash = 0u;
    for (int i = 0; i < 3; i++) {
        hash = (hash ^ bits[i]) * 2654435761u;
        hash ^= hash >> 15;
    }
    return hash;
}

// Hashes a position to a non-zero 16-bit ID, so that tubes that share an endpoint get the same ID for it.
uint computeEndpointId(ivec3 high, vec3 low) {
    return 1u + (hashBits(uvec3(high)) + 3u * hashBits(floatBitsToUint(low))) % 65535u;
}

uvec2 computeEndpointIds() { return uvec2(computeEndpointId(high, low), computeEndpointId(otherHigh, otherLow)); }

Segment projectSegment() {
    ScreenPoint a = project(high, low), b = project(otherHigh, otherLow);
    if (length(b.position) < length(a.position)) { ScreenPoint swapped = b; b = a; a = swapped; }
    float pixelLength = length(b.position - a.position);
    vec2 direction = pixelLength > 1e-4 ? (b.position - a.position) / pixelLength : vec2(1.0, 0.0);

    // At a high zoom a tube is too long to rasterise with float precision: clip it to the vicinity of the viewport.
    float clipRadius = length(viewportSize);
    if (pixelLength > 2.0 * clipRadius) {
        float nearest = -dot(a.position, direction);
        ScreenPoint from = interpolate(a, b, clamp((nearest - clipRadius) / pixelLength, 0.0, 1.0));
        b = interpolate(a, b, clamp((nearest + clipRadius) / pixelLength, 0.0, 1.0));
        a = from;
        pixelLength = length(b.position - a.position);
    }
    return Segment(a, b, pixelLength, direction, vec2(-direction.y, direction.x));
}
