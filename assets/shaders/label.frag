in vec2 texel;
flat in vec4 baseColour;
uniform sampler2D image; // red is the text, green its halo
uniform vec3 background;
out vec4 fragColour;

void main() {
    vec2 coverage = texelFetch(image, ivec2(texel), 0).rg;
    float alpha = max(coverage.r, 0.8 * coverage.g);
    fragColour = vec4(mix(background, baseColour.rgb, coverage.r / max(alpha, 1e-3)), alpha);
}
