#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <string_view>

#include "formats/cloud/cloud_file.h"
#include "formats/cloud/remarks.h"
#include "formats/cloud/survey.h"

namespace leadline {

using ClassSet = std::bitset<256>;

/// Reads `--classes`: "2,40-44" or "all". Nothing for empty text. Throws UsageError.
std::optional<ClassSet> parse_classes(std::string_view text);

/// Removes withheld points and those of other classes than `asked`, or than the default choice,
/// and records the outcome in the counts and classes of `survey`. The files lose their `classes`
/// and `withheld`. Throws DataError if no point is left.
void choose_points(std::span<CloudFile> files, const std::optional<ClassSet>& asked, Survey& survey,
                   Remarks& remarks);

}  // namespace leadline
