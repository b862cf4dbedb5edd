#include "viewer/app/flight.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

namespace leadline::viewer {
namespace {

constexpr int kOrbitFrames = 45;
constexpr int kZoomFrames = 15;
constexpr int kPassFrames = 45;
constexpr double kZoom = 1.0 / 50;
constexpr double kLowPitch = 25;

// The ground nearest to a share of the scene's width and height.
glm::dvec3 ground_near(const Scene& scene, const glm::dvec2& share) {
  const glm::dvec2 wanted =
      glm::mix(glm::dvec2(scene.bounds().min), glm::dvec2(scene.bounds().max), share);
  return std::ranges::min(scene.landmarks(), {}, [&](const glm::dvec3& p) {
    return glm::distance(glm::dvec2(p), wanted);
  });
}

}  // namespace

std::vector<FlightFrame> plan_flight(const Scene& scene, const Camera& start) {
  std::vector<FlightFrame> frames;
  Camera camera = start;
  for (int i = 0; i < kOrbitFrames; ++i) {
    camera.orbit(2, 0);
    frames.push_back({camera, false});
  }
  for (const glm::dvec2 share : {glm::dvec2(0.5, 0.5), {0.27, 0.68}, {0.8, 0.3}}) {
    const glm::dvec3 spot = ground_near(scene, share);
    const auto zoom_to = [&](double depth) {
      camera.target = start.target;
      camera.span = start.span;
      camera.pitch = std::lerp(start.pitch, kLowPitch, depth);
      camera.zoom(spot, std::pow(kZoom, depth));
      frames.push_back({camera, true});
    };
    for (int i = 1; i <= kZoomFrames; ++i) zoom_to(1.0 * i / kZoomFrames);
    for (int i = 0; i < kPassFrames; ++i) {
      camera.orbit(2, 0);
      camera.drag(camera.target, camera.size * glm::dvec2(0.5, 0.52));
      frames.push_back({camera, false});
    }
    for (int i = kZoomFrames - 1; i >= 0; --i) zoom_to(1.0 * i / kZoomFrames);
  }
  return frames;
}

}  // namespace leadline::viewer
