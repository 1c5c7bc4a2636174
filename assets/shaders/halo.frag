in vec2 localPosition;
flat in vec3 tubeParams;
flat in uvec2 endpointIds;
uniform highp usampler2D idBuffer; // the endpoint IDs of the tube visible at each pixel, or zeros
uniform vec3 background;
uniform float greyscale;
out vec4 fragColour;

// A halo overdraws only tubes that share no endpoint with its own. It tapers at the ends, where it may meet a rod.
void main() {
    uvec4 texel = texelFetch(idBuffer, ivec2(gl_FragCoord.xy), 0);
    // The left eye has red and alpha, and the right blue and green. Without stereo there are only red and green.
    uvec2 visibleIds = greyscale > 0.0 ? texel.ra : texel.b > 0u ? texel.bg : texel.rg;
    if (visibleIds.y == 0u || visibleIds.x == 0u) discard;
    if (any(equal(visibleIds, endpointIds)) || any(equal(visibleIds.yx, endpointIds))) discard;
    float distanceToEnd = min(localPosition.x, tubeParams.x - localPosition.x);
    float taper = smoothstep(1.0, 3.0, distanceToEnd / (tubeParams.y + tubeParams.z));
    float coverage = tubeParams.y + tubeParams.z * taper + 0.5 - abs(localPosition.y);
    fragColour = vec4(background, clamp(coverage, 0.0, 1.0) * min(1.0, 4.0 * taper));
}
