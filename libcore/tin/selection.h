#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "libcore/tin/tin.h"

namespace leadline {

/// A level of detail: blocks that cover the tree once, each refined some way.
struct Selection {
  std::map<BlockId, uint32_t> increments;
  /// At most this many: on a straight outline, part of a batch can hold fewer than counted.
  uint64_t triangles = 0;
  /// Metres. No point lies farther above or below the mesh.
  double error = 0;
};

/// The fewest triangles that keep within `tolerance` metres. For 0, the finest level.
Selection select_by_tolerance(const TinSource& tin, double tolerance);

/// The least error within a budget of triangles; the base if even that has more.
Selection select_by_triangles(const TinSource& tin, uint64_t budget);

/// The selected mesh in one piece. Reads the selected blocks' increments and their ancestors'.
Mesh extract_mesh(const TinSource& tin, const Selection& selection);

}  // namespace leadline
