in vec2 offset;
flat in float pixelRadius;
flat in vec4 baseColour;
uniform vec3 background;
out vec4 fragColour;

void main() {
    float coverage = pixelRadius + 0.5 - length(offset);
    if (coverage < 0.15) discard;
    vec2 p = offset / pixelRadius;
    vec3 normal = vec3(p, sqrt(max(0.0, 1.0 - dot(p, p))));
    float diffuse = max(0.0, dot(normal, vec3(-0.40, 0.48, 0.78)));
    float specular = diffuse * diffuse;
    specular *= specular;
    specular *= specular;
    float highlight = 0.2 * specular + 0.35 * specular * specular * specular;
    vec3 shaded = mix(baseColour.rgb * (0.58 + 0.48 * diffuse), vec3(1.0), highlight);
    fragColour = vec4(mix(shaded, background, baseColour.a), min(coverage, 1.0));
}
