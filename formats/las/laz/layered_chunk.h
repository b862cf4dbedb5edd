#pragma once

// A chunk of formats 6 to 10 is one plain record, the number of points, the size of each layer and
// then the layers: one stream for each field, empty where the field never changes.

#include <optional>
#include <string_view>

#include "formats/las/laz/extent.h"
#include "formats/las/laz/scheme.h"
#include "formats/las/point_sink.h"

namespace leadline::las {

/// What the chunk at the front of `bytes` says of itself; nothing if it has no points or won't fit.
std::optional<Extent> measure_layered(const Scheme& scheme, std::string_view bytes);

/// Decodes the four layers that are needed, of a chunk that measure_layered() accepted. Returns
/// whether each ended with the last point.
bool decode_layered(const Scheme& scheme, std::string_view bytes, PointSink sink = {});

}  // namespace leadline::las
