layout(location = 0) in ivec3 high;
layout(location = 1) in vec3 low;
layout(location = 5) in vec4 colour;
flat out vec4 baseColour;

void main() {
    ScreenPoint point = project(high, low);
    baseColour = vec4(filterForEye(colour.rgb), colour.a);
    gl_Position = clipPosition(point.position, point.depth, 0.0);
}
