#pragma once

#include "formats/cloud/cloud_file.h"
#include "formats/io/output_file.h"

namespace leadline {

/// Writes plain LAS 1.4 in point format 6: the steps as they are, classes, withheld flags (0 where
/// `file` has none) and the WKT. The caller commits. Throws DataError, before writing anything, if
/// a step does not fit 32 bits.
void write_las(const CloudFile& file, OutputFile& output);

}  // namespace leadline
