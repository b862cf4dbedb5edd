#version 330 core

in vec3 position;

uniform float part;

out vec4 surface;

void main() { surface = vec4(position, part); }
