in vec2 offset;
flat in float pixelRadius;
flat in vec4 baseColour;
uniform vec3 background;
out vec4 fragColour;

float bandCoverage(float inner, float outer, float radius) {
    return clamp(min(radius - inner, outer - radius) + 0.5, 0.0, 1.0);
}

// A ring and a centre dot, outlined in the background colour so that they stand out on red edges too.
void main() {
    float radius = length(offset);
    float fillCoverage = max(bandCoverage(0.68 * pixelRadius, 0.9 * pixelRadius, radius),
                             bandCoverage(-1.0, 0.2 * pixelRadius, radius));
    float outlineCoverage = max(bandCoverage(0.58 * pixelRadius, pixelRadius, radius),
                                bandCoverage(-1.0, 0.3 * pixelRadius, radius));
    fragColour = vec4(mix(background, baseColour.rgb, fillCoverage), outlineCoverage);
}
