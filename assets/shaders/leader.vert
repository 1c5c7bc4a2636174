layout(location = 1) in vec3 start; // x and y in the viewport, y down
layout(location = 3) in vec3 end;
layout(location = 4) in float radius; // half the line's width, in pixels
layout(location = 5) in vec4 colour;
out float lateralOffset; // from the axis, in pixels
flat out float halfWidth;
flat out vec4 baseColour;

void main() {
    vec2 corner = quadCorner(), axis = normalize(end.xy - start.xy);
    lateralOffset = corner.y * (radius + 1.0);
    halfWidth = radius;
    baseColour = vec4(filterForEye(colour.rgb), colour.a);
    vec2 position = mix(start.xy, end.xy, corner.x * 0.5 + 0.5) + lateralOffset * vec2(-axis.y, axis.x);
    gl_Position = vec4((2.0 * position / viewportSize - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
