#pragma once

// Counts in messages.

#include <cstdint>
#include <string>
#include <string_view>

namespace leadline {

/// "1,234,567".
std::string count_text(uint64_t count);

/// "1 point" or "1,234 points".
std::string counted(uint64_t count, std::string_view noun);

}  // namespace leadline
