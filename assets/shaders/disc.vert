layout(location = 0) in ivec3 high;
layout(location = 1) in vec3 low;
layout(location = 4) in float radius;
layout(location = 5) in vec4 colour;
layout(location = 6) in float fogFactor;
uniform float fixedUnit; // if not 0, pixels per unit of radius, regardless of zoom and depth
out vec2 offset;
flat out float pixelRadius;
flat out vec4 baseColour; // the colour, and in alpha the amount of fog

void main() {
    ScreenPoint point = project(high, low);
    pixelRadius = fixedUnit > 0.0 ? radius * fixedUnit : projectRadius(radius, point);
    offset = quadCorner() * (pixelRadius + 0.5);
    baseColour = vec4(filterForEye(colour.rgb), fogAmount(point, fogFactor));
    gl_Position = clipPosition(point.position + offset, point.depth, pixelRadius);
}
