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

void View::draw(GLuint framebuffer) {
  surface.begin(camera);
  terrain.draw_surface(surface);
  surface.shade(look, terrain.part_colours(look.colouring));
  if (look.wireframe) terrain.draw_wireframe(surface);
  surface.present(framebuffer);
}

std::optional<Pick> View::pick(const glm::dvec2& pixel) const {
  const glm::ivec2 sample = glm::floor(pixel * static_cast<double>(surface.samples()));
  const std::optional<SurfaceBuffer::Sample> seen = surface.read(sample, {1, 1})[0];
  if (!seen) return std::nullopt;
  return Pick{seen->position, terrain.error_of(seen->part)};
}

}  // namespace leadline::viewer
