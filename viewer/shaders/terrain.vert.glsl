#version 330 core

layout(location = 0) in ivec3 steps;

uniform ivec3 anchor;
uniform vec3 step_metres;
uniform mat4 to_clip;

out vec3 position;

void main() {
  position = vec3(steps - anchor) * step_metres;
  gl_Position = to_clip * vec4(position, 1.0);
}
