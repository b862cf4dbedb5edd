#pragma once

#include <cstddef>
#include <cstdint>

#include "libcore/cloud/cloud.h"

namespace leadline::testing {

/// The ways in which real surveys strain a triangulation.
enum class Layout {
  kScattered,
  kGrid,         ///< Four points on every circle, and a straight outline.
  kCrowded,      ///< Few lattice places, so that positions repeat and line up.
  kTracks,       ///< Dense straight lines, far apart.
  kIslands,      ///< Clusters with wide gaps between.
  kOneOffALine,  ///< Collinear but for one point.
  kVast,         ///< Wider than 32 bits of steps.
};
inline constexpr int kLayoutCount = 7;

/// About `count` points of a rough seabed, on a centimetre lattice at UTM-like coordinates.
Cloud random_cloud(Layout layout, size_t count, uint64_t seed);

}  // namespace leadline::testing
