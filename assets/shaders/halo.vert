out vec2 localPosition; // along and across the tube, in pixels
flat out vec3 tubeParams; // length, radius and halo margin, in pixels
flat out uvec2 endpointIds;

// A halo is offset behind its tube, so that it does not overdraw a tube that this one touches.
void main() {
    Segment s = projectSegment();
    vec2 corner = quadCorner();
    ScreenPoint end = s.a;
    if (corner.x > 0.0) end = s.b;
    float pixelRadius = projectRadius(radius, interpolate(s.a, s.b, 0.5));
    float margin = min(1.1 * pixelRadius + minRadius, 0.004 * viewportSize.y + minRadius);
    float halfWidth = projectRadius(radius, end) + margin + 0.5;
    localPosition = vec2(max(corner.x, 0.0) * s.pixelLength, corner.y * halfWidth);
    endpointIds = computeEndpointIds();
    tubeParams = vec3(s.pixelLength, pixelRadius, margin);
    gl_Position = clipPosition(end.position + s.normal * localPosition.y, end.depth, -2.0 * (pixelRadius + margin));
}
