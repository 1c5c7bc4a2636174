uniform sampler2D image; // linear light, premultiplied
out vec4 fragColour;

void main() {
    vec4 texel = texelFetch(image, ivec2(gl_FragCoord.xy), 0);
    vec3 linear = texel.rgb / max(texel.a, 1e-3);
    // A least-squares fit of the sRGB curve, accurate to one 8-bit level: pow is slow in software rendering.
    vec3 root = sqrt(linear);
    vec3 curve = 0.81605 * root + 0.31324 * sqrt(root) - 0.04948 * linear - 0.08019;
    fragColour = vec4(mix(12.92 * linear, curve, step(0.0031308, linear)), texel.a);
}
