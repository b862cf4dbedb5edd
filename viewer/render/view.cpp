#include "viewer/render/view.h"

namespace leadline::viewer {

View::View(const Scene& shown, size_t memory_limit, int samples)
    : scene(shown),
      look(default_look(scene)),
      surface(scene, samples),
      terrain(scene, memory_limit) {
  camera.exaggeration = default_exaggeration(scene);
}

void View::update(double seconds) {
  terrain.stream().update(camera, look.detail, seconds);
  terrain.upload();
}

void View::settle() {
  Detail per_sample = look.detail;
  per_sample.pixel_error /= surface.samples();
  terrain.stream().settle(camera, per_sample);
  terrain.upload();
}

void View::draw(GLuint framebuffer, const std::optional<Rectangle>& area) {
  surface.begin(camera, area);
  terrain.draw_surface(surface);
  surface.shade(look);
  terrain.paint(surface, look);
  surface.present(framebuffer);
}

std::optional<Pick> View::pick(const glm::dvec2& pixel) const {
  const glm::ivec2 sample = glm::floor(pixel * static_cast<double>(surface.samples()));
  const std::optional<glm::dvec3> seen = surface.read(sample, {1, 1})[0];
  if (!seen) return std::nullopt;
  return Pick{*seen, terrain.error_at(*seen)};
}

}  // namespace leadline::viewer
