#pragma once

#include <cstdint>
#include <string>

namespace leadline {

/// "1,234,567".
std::string grouped(uint64_t count);

/// An error bound for people, rounded up so that it still holds: "0.0124 m".
std::string error_text(double metres);

}  // namespace leadline
