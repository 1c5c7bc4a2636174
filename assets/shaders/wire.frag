in float fogCoord;
flat in vec4 baseColour;
flat in vec3 farColour;
out vec4 fragColour;

void main() { fragColour = vec4(mix(baseColour.rgb, farColour, clamp(fogCoord, 0.0, 1.0)), baseColour.a); }
