#pragma once

#include <cstddef>
#include <cstdint>

namespace leadline::las {

/// The size of a chunk, or of as much of it as was decoded.
struct Extent {
  uint64_t points = 0;
  size_t bytes = 0;
};

}  // namespace leadline::las
