#include "viewer/render/surface_buffer.h"

#include <cmath>
#include <glm/trigonometric.hpp>

#include "viewer/scene/colour_ramp.h"

namespace leadline::viewer {
namespace {

constexpr std::string_view kScreenShader =
#include "screen.vert.glsl.inc"
    ;
constexpr std::string_view kShadeShader =
#include "shade.frag.glsl.inc"
    ;

constexpr int kRampColours = 1024;

glm::dvec3 towards_sun(const Look& look) {
  const double azimuth = glm::radians(look.sun_azimuth);
  const double altitude = glm::radians(look.sun_altitude);
  return {std::sin(azimuth) * std::cos(altitude), std::cos(azimuth) * std::cos(altitude),
          std::sin(altitude)};
}

}  // namespace

SurfaceBuffer::SurfaceBuffer(const Scene& scene, int samples)
    : scene_(scene), samples_(samples), shading_(kScreenShader, kShadeShader) {}

void SurfaceBuffer::begin(const Camera& camera) {
  camera_ = camera;
  anchor_ = scene_.grid().nearest(camera.target);
  if (const glm::ivec2 size = glm::ivec2(camera.size) * samples_; size != size_) {
    size_ = size;
    gl::define_texture(positions_, GL_RGBA32F, size);
    gl::define_texture(depths_, GL_DEPTH_COMPONENT24, size);
    gl::define_texture(colours_, GL_RGBA8, size);
    gl::attach(surface_, positions_, depths_);
    gl::attach(shaded_, colours_, depths_);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, surface_);
  glViewport(0, 0, size_.x, size_.y);
  glClearColor(0, 0, 0, 0);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glEnable(GL_DEPTH_TEST);
}

void SurfaceBuffer::use(const gl::Program& program) const {
  program.use();
  program.set("anchor", anchor_);
  program.set("step_metres", scene_.grid().step);
  program.set("to_clip", camera_.clip_matrix(scene_.grid().position(anchor_), scene_.bounds()));
}

void SurfaceBuffer::fill_palette(const Look& look, std::span<const glm::vec3> part_colours) {
  if (!part_colours.empty()) {
    const auto count = static_cast<double>(part_colours.size());
    gl::define_texture(palette_, GL_RGBA8, {count, 1}, part_colours.data());
    shading_.set("to_palette", glm::dvec3(0, 1, -0.5) / count);
    ramp_range_.reset();
    return;
  }
  const glm::dvec2 range = look.colour_range;
  if (ramp_range_ != range) {
    std::vector<glm::vec3> ramp(kRampColours);
    for (int i = 0; i < kRampColours; ++i) {
      ramp[i] = elevation_colour(std::lerp(range.x, range.y, (i + 0.5) / kRampColours), range);
    }
    gl::define_texture(palette_, GL_RGBA8, {kRampColours, 1}, ramp.data());
    ramp_range_ = range;
  }
  glBindTexture(GL_TEXTURE_2D, palette_);
  shading_.set("to_palette",
               glm::dvec3(1, 0, scene_.grid().position(anchor_).z - range.x) / (range.y - range.x));
}

void SurfaceBuffer::shade(const Look& look, std::span<const glm::vec3> part_colours) {
  glBindFramebuffer(GL_FRAMEBUFFER, shaded_);
  glDisable(GL_DEPTH_TEST);
  shading_.use();
  glActiveTexture(GL_TEXTURE1);
  fill_palette(look, part_colours);
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, positions_);
  shading_.set("surface", 0);
  shading_.set("palette", 1);

  const double anchor_number =
      std::fmod(scene_.grid().position(anchor_).z / look.contour_interval, 5);
  shading_.set("to_contours", look.contours ? glm::dvec2(1 / look.contour_interval, anchor_number)
                                            : glm::dvec2(0));
  shading_.set("line_width", samples_ * std::max(1.0, camera_.size.y / 1000));
  shading_.set("exaggeration", camera_.exaggeration);
  shading_.set("sun", towards_sun(look));
  shading_.set("background", kBackground);
  glBindVertexArray(no_vertices_);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

void SurfaceBuffer::present(GLuint framebuffer) const {
  const glm::ivec2 size = size_ / samples_;
  glBindFramebuffer(GL_READ_FRAMEBUFFER, shaded_);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size.x, size.y, GL_COLOR_BUFFER_BIT,
                    samples_ > 1 ? GL_LINEAR : GL_NEAREST);
}

std::vector<std::optional<SurfaceBuffer::Sample>> SurfaceBuffer::read(glm::ivec2 corner,
                                                                      glm::ivec2 size) const {
  std::vector<std::optional<Sample>> samples(static_cast<size_t>(size.x) * size.y);
  if (glm::any(glm::lessThan(corner, glm::ivec2(0))) ||
      glm::any(glm::greaterThan(corner + size, size_)))
    return samples;
  std::vector<glm::vec4> bottom_up(samples.size());
  glBindFramebuffer(GL_READ_FRAMEBUFFER, surface_);
  glReadPixels(corner.x, size_.y - corner.y - size.y, size.x, size.y, GL_RGBA, GL_FLOAT,
               bottom_up.data());
  for (size_t i = 0; i < samples.size(); ++i) {
    const glm::vec4 seen = bottom_up[(size.y - 1 - i / size.x) * size.x + i % size.x];
    if (seen.w > 0)
      samples[i] = {scene_.grid().position(anchor_) + glm::dvec3(seen),
                    static_cast<size_t>(seen.w)};
  }
  return samples;
}

}  // namespace leadline::viewer
