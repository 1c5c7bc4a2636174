layout(location = 0) in ivec3 high;
layout(location = 1) in vec3 low;
layout(location = 4) in float radius;
layout(location = 5) in vec4 colour;
layout(location = 6) in float fogFactor;
uniform vec3 cubeCorners[18]; // the offset (xy) and brightness (z) of each vertex of the visible faces
flat out vec4 baseColour;

void main() {
    ScreenPoint point = project(high, low);
    float pixelRadius = projectRadius(radius, point);
    vec3 corner = cubeCorners[gl_VertexID];
    vec3 fogged = mix(filterForEye(colour.rgb) * corner.z, background, fogAmount(point, fogFactor));
    baseColour = vec4(fogged, edgeOpacity(fogFactor));
    gl_Position = clipPosition(point.position + corner.xy * pixelRadius, point.depth, 1.5 * pixelRadius);
}
