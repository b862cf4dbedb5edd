#pragma once

#include <vector>

#include "viewer/scene/scene.h"

namespace leadline::viewer {

/// A depth profile through every product, at the finest level.
struct Transect {
  glm::dvec3 from{0};
  glm::dvec3 to{0};
  /// The stretches that lie on a surface, in the scene's metres.
  std::vector<std::vector<glm::dvec3>> pieces;
};

/// Reads from disk; any thread may call it. Throws DataError.
Transect cut_transect(const Scene& scene, const glm::dvec3& from, const glm::dvec3& to);

}  // namespace leadline::viewer
