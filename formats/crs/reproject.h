#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/crs/crs.h"
#include "libcore/cloud/cloud.h"

namespace leadline {

/// The CRS that `--to-crs` names, for data whose heights stay as they are in `own`.
/// Throws UsageError if the text is malformed or names other heights.
Crs target_crs(const Crs& own, const std::string& text);

/// Moves x and y in place; a position that has no image becomes NaN. Returns warnings.
/// Throws DataError, naming `file`, if either CRS is unknown.
std::vector<std::string> reproject(std::span<Vec3> positions, const Crs& from, const Crs& to,
                                   const std::string& file);

}  // namespace leadline
