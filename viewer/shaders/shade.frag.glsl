#version 330 core

// Colours, hill-shades and contours the surface. Slopes come from the neighbouring pixels, not
// from triangles, so neither slivers nor the seams between blocks show.

uniform sampler2D surface;  // Metres from the anchor, and the part's number; 0 for background.
uniform sampler2D palette;
uniform vec3 to_palette;    // The place in the palette is this, dotted with (z, part, 1).
uniform vec2 to_contours;   // Likewise the contour's number, with (z, 1). Zero for no contours.
uniform float line_width;   // Pixels.
uniform float exaggeration;
uniform vec3 sun;
uniform vec3 background;

out vec4 colour;

// The change in position over one pixel. At a silhouette, only the near side counts.
vec3 change(vec3 here, ivec2 at, ivec2 step) {
  vec4 before = texelFetch(surface, max(at - step, 0), 0);
  vec4 after = texelFetch(surface, min(at + step, textureSize(surface, 0) - 1), 0);
  vec3 back = here - before.xyz;
  vec3 ahead = after.xyz - here;
  float back_size = before.w > 0.0 ? dot(back.xy, back.xy) : 1e30;
  float ahead_size = after.w > 0.0 ? dot(ahead.xy, ahead.xy) : 1e30;
  float back_weight = back_size < 1e30 && back_size <= 36.0 * ahead_size ? 1.0 : 0.0;
  float ahead_weight = ahead_size < 1e30 && ahead_size <= 36.0 * back_size ? 1.0 : 0.0;
  return (back * back_weight + ahead * ahead_weight) / max(back_weight + ahead_weight, 1.0);
}

// Level ground gets 1, so that it has the legend's very colour.
float light(vec3 normal) {
  float direct = max(dot(normal, sun), 0.0) / max(sun.z, 0.3);
  float level = sun.z / max(sun.z, 0.3);
  return 0.5 * (0.75 + 0.25 * normal.z) + 0.5 * (direct + 1.0 - level);
}

// Every fifth contour is heavier. Where they would crowd, they fade.
float contour(float z, float rise_per_pixel) {
  float number = dot(to_contours, vec2(z, 1.0));
  float per_pixel = rise_per_pixel * to_contours.x;
  float nearest = round(number);
  bool heavy = mod(nearest, 5.0) < 0.5;
  float distance = abs(number - nearest) / max(per_pixel, 1e-20);
  float cover = clamp((heavy ? 0.65 : 0.45) * line_width + 0.5 - distance, 0.0, 1.0);
  float room = 1.0 - smoothstep(0.15, 0.4, per_pixel * line_width / (heavy ? 5.0 : 1.0));
  return per_pixel > 1e-6 ? cover * room * (heavy ? 0.7 : 0.5) : 0.0;
}

void main() {
  ivec2 at = ivec2(gl_FragCoord.xy);
  vec4 here = texelFetch(surface, at, 0);
  vec3 across = change(here.xyz, at, ivec2(1, 0));
  vec3 up = change(here.xyz, at, ivec2(0, 1));

  vec3 stretch = vec3(1.0, 1.0, exaggeration);
  vec3 normal = cross(across * stretch, up * stretch);
  normal = abs(normal.z) > 0.0 ? normalize(normal / normal.z) : vec3(0.0, 0.0, 1.0);
  float brightness = light(normal);

  vec3 base = textureLod(palette, vec2(dot(to_palette, vec3(here.zw, 1.0)), 0.5), 0.0).rgb;
  vec3 lit = brightness < 1.0 ? base * brightness : mix(base, vec3(1.0), 0.9 * (1.0 - 1.0 / brightness));
  lit = mix(lit, vec3(0.04, 0.05, 0.1), contour(here.z, length(vec2(across.z, up.z))));
  colour = vec4(here.w > 0.0 ? lit : background, 1.0);
}
