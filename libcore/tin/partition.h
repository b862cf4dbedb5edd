#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "libcore/cloud/box.h"

namespace leadline {

struct Leaf {
  /// The part of the plane that is this leaf's; z is unused.
  Box cell;
  /// By x, then y; only the highest at each position.
  std::vector<Point> points;
};

/// Cuts the plane into the leaves of a complete binary k-d tree, in tree order, each with about
/// `leaf_points` positions at most. The cuts depend on the set of positions, not on their order.
std::vector<Leaf> partition(std::span<const Point> points, size_t leaf_points);

}  // namespace leadline
