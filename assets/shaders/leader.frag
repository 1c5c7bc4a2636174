in float lateralOffset;
flat in float halfWidth;
flat in vec4 baseColour;
out vec4 fragColour;

void main() { fragColour = vec4(baseColour.rgb, clamp(halfWidth + 0.5 - abs(lateralOffset), 0.0, 1.0)); }
