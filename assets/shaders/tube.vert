uniform float fixedUnit; // if not 0, this is a flat line whose width ignores zoom and depth
out vec4 localPosition; // along, across and radius, in pixels; and fogDepth
flat out vec4 tubeParams; // length, offset of the highlight, shading strength and maximum fog
flat out vec4 baseColour;
flat out uvec2 endpointIds;

void main() {
    Segment s = projectSegment();
    vec2 corner = quadCorner();
    ScreenPoint end = s.a;
    if (corner.x > 0.0) end = s.b;
    bool isLine = fixedUnit > 0.0;
    float pixelRadius = isLine ? max(minRadius, radius * fixedUnit) : projectRadius(radius, end);
    vec2 offset = corner * (pixelRadius + 0.5);
    localPosition = vec4(max(corner.x, 0.0) * s.pixelLength + offset.x, offset.y, pixelRadius, fogDepth(end));
    float shading = isLine ? 0.0 : smoothstep(0.6, 2.0, projectRadius(radius, s.a));
    tubeParams = vec4(s.pixelLength, dot(s.normal, vec2(-0.3, 0.36)), shading, fogFactor * fog.z);
    endpointIds = computeEndpointIds();
    baseColour = vec4(filterForEye(colour.rgb), edgeOpacity(fogFactor));
    vec2 position = end.position + s.direction * offset.x + s.normal * offset.y;
    gl_Position = clipPosition(position, end.depth, isLine ? 0.0 : pixelRadius);
}
