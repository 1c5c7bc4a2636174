flat in vec4 baseColour;
out vec4 fragColour;

void main() { fragColour = baseColour; }
