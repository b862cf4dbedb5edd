#pragma once

#include <string>

#include "tests/support/files.h"
#include "viewer/scene/camera.h"
#include "viewer/scene/scene.h"

namespace leadline::testing {

/// A product of 85 blocks: 60,000 points of rough seabed, 245 m square, at UTM coordinates.
/// It is built once for all tests of a run.
const std::string& seabed_product();

/// A camera above the scene, at any heading, pitch, zoom and exaggeration.
viewer::Camera random_camera(const viewer::Scene& scene, uint64_t seed);

}  // namespace leadline::testing
