#pragma once

#include <cstdint>
#include <vector>

#include "libcore/tin/tin.h"

namespace leadline {

/// What a check went through.
struct Verified {
  uint64_t levels = 0;
  uint64_t vertices = 0;   ///< At the finest level.
  uint64_t triangles = 0;  ///< At the finest level.
  uint64_t points = 0;     ///< Measured against the surface.
};

/// Replays every increment, and checks that no level folds, cracks or changes the ground covered.
/// Throws TinError, naming the block and the fault.
Verified verify_topology(const TinSource& tin);

/// The same, and measures the stated error of every level against `source`, which is on the TIN's
/// lattice. Its shoalest points must be exactly the TIN's vertices and strays.
/// Shares no arithmetic with the builder.
Verified verify_against(const TinSource& tin, std::vector<Point> source);

}  // namespace leadline
