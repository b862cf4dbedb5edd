#pragma once

#include <epoxy/gl.h>

#include <glm/vec2.hpp>

namespace leadline::viewer {

/// Dear ImGui, on the current OpenGL context.
class Gui {
 public:
  /// `scale` is the size of text and furniture; 1 suits a picture 720 pixels high.
  explicit Gui(double scale);
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;
  ~Gui();

  double scale() const { return scale_; }

  static void begin_frame(const glm::dvec2& size);
  static void draw(GLuint framebuffer);

 private:
  double scale_;
};

}  // namespace leadline::viewer
