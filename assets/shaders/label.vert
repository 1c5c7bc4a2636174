layout(location = 0) in ivec3 atlasRect; // left and top in the atlas; height
layout(location = 1) in vec3 screenRect; // left and top in the viewport, y down; width
layout(location = 5) in vec4 colour;
out vec2 texel;
flat out vec4 baseColour;

void main() {
    vec2 offset = (quadCorner() * 0.5 + 0.5) * vec2(screenRect.z, atlasRect.z);
    texel = vec2(atlasRect.xy) + offset;
    baseColour = vec4(filterForEye(colour.rgb), colour.a);
    gl_Position = vec4((2.0 * (screenRect.xy + offset) / viewportSize - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
