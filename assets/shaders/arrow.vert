layout(location = 0) in ivec3 high;
layout(location = 1) in vec3 low;
layout(location = 2) in ivec3 otherHigh;
layout(location = 3) in vec3 otherLow;
layout(location = 4) in float radius;
layout(location = 5) in vec4 colour;
layout(location = 6) in float fogFactor;
uniform float arrowLength;
flat out vec4 baseColour;

// Mirrors scene.Projection.Arrowhead.
void main() {
    vec2 delta = project(otherHigh, otherLow).position - project(high, low).position;
    ivec3 sum = high + otherHigh;
    ScreenPoint midpoint = project(sum >> 1, 0.5 * (vec3(sum & 1) * fixedPointUnit + low + otherLow));
    float pixelRadius = projectRadius(radius, midpoint);
    vec2 direction = length(delta) < pixelRadius * arrowLength ? vec2(0.0) : normalize(delta) * pixelRadius;
    vec2 corner = gl_VertexID == 0 ? vec2(0.5, 0.0) : vec2(-0.5, float(2 * gl_VertexID - 3));
    vec3 fogged = mix(filterForEye(colour.rgb) * 0.85, background, fogAmount(midpoint, fogFactor));
    baseColour = vec4(fogged, edgeOpacity(fogFactor));
    vec2 normal = vec2(-direction.y, direction.x);
    vec2 position = midpoint.position + direction * corner.x * arrowLength + normal * corner.y;
    gl_Position = clipPosition(position, midpoint.depth, 2.0 * pixelRadius);
}
