#pragma once

#include <optional>
#include <span>
#include <vector>

#include "viewer/gl/objects.h"
#include "viewer/scene/camera.h"
#include "viewer/scene/look.h"

namespace leadline::viewer {

inline constexpr glm::dvec3 kBackground(1, 1, 1);

/// Layers draw what ground each pixel sees into this; it then shades every pixel once, and answers
/// what lies under the cursor.
class SurfaceBuffer {
 public:
  struct Sample {
    glm::dvec3 position;
    size_t part;  ///< As numbered by the layer, from 1.
  };

  /// Each pixel of the picture is the mean of `samples` by `samples`.
  SurfaceBuffer(const Scene& scene, int samples);

  /// Clears the buffer and binds it for drawing.
  void begin(const Camera& camera);
  /// Puts a program with terrain.vert.glsl in use, for the camera given to begin().
  void use(const gl::Program& program) const;
  int samples() const { return samples_; }

  /// Shades, and leaves the result bound, with the surface's depth, for lines to be drawn over it.
  /// `part_colours`, from part 1, take the place of elevation colours unless empty.
  void shade(const Look& look, std::span<const glm::vec3> part_colours);
  /// Copies the result into a framebuffer of the camera's size, and leaves that bound.
  void present(GLuint framebuffer) const;

  /// What each sample of a rectangle saw, by rows from the top.
  std::vector<std::optional<Sample>> read(glm::ivec2 corner, glm::ivec2 size) const;

 private:
  void fill_palette(const Look& look, std::span<const glm::vec3> part_colours);

  const Scene& scene_;
  int samples_;
  Camera camera_;
  glm::ivec2 size_{0};
  glm::ivec3 anchor_{0};
  std::optional<glm::dvec2> ramp_range_;  // What `palette_` holds, if the elevation ramp.

  gl::Program shading_;
  gl::VertexArray no_vertices_;
  gl::Texture positions_, depths_, colours_, palette_;
  gl::Framebuffer surface_, shaded_;
};

}  // namespace leadline::viewer
