#pragma once

#include <vector>

#include "libcore/tin/tin.h"

namespace leadline {

struct ProfilePoint {
  double along = 0;      ///< From 0 at the line's start to 1 at its end.
  double elevation = 0;  ///< In the TIN's vertical unit.
};

/// A stretch of the line that stays on the surface: its ends, and every edge that it crosses.
using ProfilePiece = std::vector<ProfilePoint>;

/// Cuts the finest level along a straight line, given in the TIN's coordinates; z is ignored.
/// The surface is straight between the points, so no shoal on the line can hide between them.
/// Reads only the blocks near the line.
std::vector<ProfilePiece> cut_profile(const TinSource& tin, const Vec3& from, const Vec3& to);

}  // namespace leadline
