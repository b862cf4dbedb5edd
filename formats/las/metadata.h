#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/crs/declaration.h"
#include "formats/io/input_file.h"
#include "formats/las/header.h"

namespace leadline::las {

/// What the variable-length records before and after the points say.
struct Metadata {
  CrsDeclaration crs;
  std::string_view laz_record;  ///< Empty if there is none.
  /// The first byte that cannot belong to the points: records, waveforms or the file's end.
  size_t points_end = 0;
};

/// Throws DataError if the file ends within a record.
Metadata read_metadata(const InputFile& file, const Header& header,
                       std::vector<std::string>& warnings);

}  // namespace leadline::las
