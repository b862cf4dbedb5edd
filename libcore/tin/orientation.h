#pragma once

#include "libcore/cloud/cloud.h"

namespace leadline {

__extension__ using Int128 = __int128;

/// Twice the plan area of a triangle in square steps, exactly; positive if counter-clockwise.
inline Int128 twice_area(const Point& a, const Point& b, const Point& c) {
  return Int128{b.x - a.x} * (c.y - a.y) - Int128{b.y - a.y} * (c.x - a.x);
}

}  // namespace leadline
