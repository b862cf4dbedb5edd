#include "formats/cli/number_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace leadline {

std::string grouped(uint64_t count) {
  std::string digits = std::to_string(count);
  for (size_t at = digits.size(); at > 3;) digits.insert(at -= 3, ",");
  return digits;
}

std::string error_text(double metres) {
  if (metres == 0) return "0 m";
  const int decimals = std::clamp(2 - static_cast<int>(std::floor(std::log10(metres))), 0, 6);
  const double power = std::pow(10.0, decimals);
  return fmt::format("{:.{}f} m", std::ceil(metres * power) / power, decimals);
}

}  // namespace leadline
