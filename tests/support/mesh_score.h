#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libcore/tin/mesh.h"

namespace leadline::testing {

/// A mesh measured against points, by code that shares nothing with the builder.
struct MeshScore {
  double worst = 0;  ///< Steps of height, over the points covered.
  double rms = 0;
  size_t uncovered = 0;
  size_t folded = 0;  ///< Triangles without a positive area.
  size_t repeated_edges = 0;
  int64_t euler = 0;
  long double area = 0;    ///< Square steps.
  long double border = 0;  ///< Its length in steps; a crack adds to it.
};

MeshScore score_mesh(const Mesh& mesh, std::span<const Point> points);

/// Steps of height: the farthest that `mesh` is from the middle of any triangle of `finest`.
double worst_between_points(Mesh mesh, const Mesh& finest);

/// The highest point at each position.
std::vector<Point> shoalest_points(std::span<const Point> points);

}  // namespace leadline::testing
