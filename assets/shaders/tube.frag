in vec4 localPosition;
flat in vec4 tubeParams;
flat in vec4 baseColour;
flat in uvec2 endpointIds;
uniform vec3 background;
layout(location = 0) out vec4 fragColour;
layout(location = 1) out uvec4 fragIds; // for halo.frag; written twice, as each eye masks some channels

void main() {
    vec2 fromAxis = vec2(localPosition.x - clamp(localPosition.x, 0.0, tubeParams.x), localPosition.y);
    float coverage = localPosition.z + 0.5 - length(fromAxis);
    if (coverage < 0.15) discard;
    fragIds = uvec4(endpointIds, endpointIds);
    float lightOffset = localPosition.y / localPosition.z - tubeParams.y;
    float diffuse = max(0.0, 1.0 - 0.7 * lightOffset * lightOffset);
    vec3 shaded = mix(baseColour.rgb * (0.68 + 0.36 * diffuse), vec3(1.0), 0.2 * diffuse * diffuse * diffuse);
    float fogAmount = tubeParams.w * clamp(localPosition.w, 0.0, 1.0);
    vec3 fogged = mix(mix(baseColour.rgb, shaded, tubeParams.z), background, fogAmount);
    fragColour = vec4(fogged, baseColour.a * min(coverage, 1.0));
}
