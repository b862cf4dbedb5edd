#pragma once

#include <optional>
#include <span>

#include "formats/cloud/cloud_file.h"
#include "formats/cloud/remarks.h"
#include "formats/crs/parts.h"

// Bringing files into one CRS. `crs` runs parallel to `files`, none of which may be empty, and
// `wanted` is from `--to-crs`.

namespace leadline {

/// Puts x and y of all files in `wanted`, else in the projected CRS that has the most points, else
/// in the local UTM zone. Points that have to move land on a lattice of 1 mm or finer.
/// Throws DataError for a file or point that cannot be transformed.
HorizontalCrs unify_horizontal(std::span<CloudFile> files, std::span<const CrsParts> crs,
                               const std::optional<CrsParts>& wanted, Remarks& remarks);

/// Puts z of all files in one unit. Throws DataError where two datums differ.
VerticalCrs unify_vertical(std::span<CloudFile> files, std::span<const CrsParts> crs,
                           const std::optional<CrsParts>& wanted, Remarks& remarks);

}  // namespace leadline
