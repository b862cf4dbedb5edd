#version 330 core

in vec2 place;

out vec2 surface;

void main() { surface = place; }
