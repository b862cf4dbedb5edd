#pragma once

#include <vector>

#include "viewer/scene/camera.h"
#include "viewer/scene/scene.h"

namespace leadline::viewer {

struct FlightFrame {
  Camera camera;
  bool fast_zoom = false;
};

inline constexpr double kFlightFrameSeconds = 1.0 / 30;

/// The benchmark's path, a camera for each frame: an orbit of `start`, then three times a dive of
/// half a second to a fiftieth of the span, a low pass and a climb back.
std::vector<FlightFrame> plan_flight(const Scene& scene, const Camera& start);

}  // namespace leadline::viewer
