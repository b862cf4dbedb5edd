#pragma once

#include <string>
#include <string_view>

#include "formats/io/input_file.h"

namespace leadline {

/// A text file in UTF-8, without byte-order mark.
struct DecodedText {
  InputFile storage;
  std::string_view text;  ///< Lives as long as `storage`.
  /// The file is in some legacy code page, and was read as Windows-1252.
  bool guessed_code_page = false;
};

/// Takes UTF-8 and UTF-16 with or without a mark, UTF-32 with one, and legacy code pages.
/// UTF-8 is not copied. Throws DataError for a binary file, naming its kind where it is known.
DecodedText decode_text(const InputFile& file);

/// The start of UTF-8 `text` in quotes, safe to show on a terminal.
std::string excerpt(std::string_view text);

}  // namespace leadline
