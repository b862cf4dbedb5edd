#version 330 core

layout(location = 0) in ivec3 steps;

uniform ivec3 anchor;
uniform vec3 step_metres;
uniform mat4 to_clip;
uniform vec3 towards_eye;

out vec2 place;  // Metres from the anchor: up, and towards the eye.

invariant gl_Position;

void main() {
  vec3 position = vec3(steps - anchor) * step_metres;
  place = vec2(position.z, dot(position, towards_eye));
  gl_Position = to_clip * vec4(position, 1.0);
}
