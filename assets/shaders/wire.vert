layout(location = 0) in ivec3 high;
layout(location = 1) in vec3 low;
layout(location = 2) in ivec3 otherHigh;
layout(location = 3) in vec3 otherLow;
layout(location = 5) in vec4 colour;
layout(location = 6) in float fogFactor;
out float fogCoord;
flat out vec4 baseColour;
flat out vec3 farColour; // the colour at the far end of the fog range

// Draws a tube as a line primitive, which is much cheaper.
void main() {
    ScreenPoint point = project(gl_VertexID == 0 ? high : otherHigh, gl_VertexID == 0 ? low : otherLow);
    baseColour = vec4(filterForEye(colour.rgb), edgeOpacity(fogFactor));
    farColour = mix(baseColour.rgb, background, fogFactor * fog.z);
    fogCoord = fogDepth(point);
    gl_Position = clipPosition(point.position, point.depth, 0.0);
}
