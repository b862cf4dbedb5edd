#pragma once

#include <cstdint>
#include <string_view>

#include "formats/las/laz/extent.h"
#include "formats/las/laz/scheme.h"
#include "formats/las/point_sink.h"

namespace leadline::las {

struct Progress {
  Extent extent;
  /// All the points asked for were there, and the stream may end with them.
  bool complete = false;
};

/// Decodes a chunk of formats 0 to 5, which is one plain record and then one stream for all fields.
/// Stops after `count` points, or before the first that would need more than `bytes`.
Progress decode_interleaved(const Scheme& scheme, std::string_view bytes, uint64_t count,
                            PointSink sink = {});

}  // namespace leadline::las
