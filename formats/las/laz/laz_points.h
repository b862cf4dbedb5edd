#pragma once

#include "formats/cloud/cloud_file.h"
#include "formats/io/input_file.h"
#include "formats/las/header.h"
#include "formats/las/metadata.h"

namespace leadline::las {

/// Decodes compressed points into `out`, chunks in parallel. Throws DataError.
void read_laz_points(const InputFile& file, const Header& header, const Metadata& metadata,
                     CloudFile& out);

}  // namespace leadline::las
