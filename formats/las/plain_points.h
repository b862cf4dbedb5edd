#pragma once

#include <cstddef>

#include "formats/cloud/cloud_file.h"
#include "formats/io/input_file.h"
#include "formats/las/header.h"
#include "formats/las/metadata.h"

namespace leadline::las {

/// Reads the uncompressed records into `out`, also those that the header forgot
/// to count. Throws DataError if some are missing.
void read_plain_points(const InputFile& file, const Header& header, const Metadata& metadata,
                       CloudFile& out);

}  // namespace leadline::las
