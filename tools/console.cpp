#include "tools/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "formats/io/output_file.h"

namespace leadline {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";

}  // namespace

void Console::progress(std::string_view task, double share) {
  if (quiet || ::isatty(STDERR_FILENO) == 0) return;
  constexpr size_t kWidth = 30;
  const std::string done(static_cast<size_t>(share * kWidth), '#');
  const std::scoped_lock lock(mutex_);
  std::fputs(fmt::format("{}[{:.<{}}] {}", kClearLine, done, kWidth, task).c_str(), stderr);
  bar_shown_ = true;
}

void Console::note(std::string_view text) {
  if (!quiet) print("", text);
}

void Console::warn(std::string_view text) { print("warning: ", text); }

void Console::error(std::string_view text) { print("leadline: ", text); }

void Console::tell(std::span<const std::string> notes, std::span<const std::string> warnings) {
  for (const std::string& text : notes) note(text);
  for (const std::string& text : warnings) warn(text);
}

void Console::print(std::string_view prefix, std::string_view text) {
  const std::scoped_lock lock(mutex_);
  std::fputs(fmt::format("{}{}{}\n", bar_shown_ ? kClearLine : "", prefix, text).c_str(), stderr);
  bar_shown_ = false;
}

void print_data(std::string_view text) {
  OutputFile output("-");
  output.write(text);
  output.commit();
}

std::string grouped(uint64_t count) {
  std::string digits = std::to_string(count);
  for (size_t at = digits.size(); at > 3;) digits.insert(at -= 3, ",");
  return digits;
}

std::string error_text(double metres) {
  if (metres == 0) return "0 m";
  const int decimals = std::clamp(3 - static_cast<int>(std::floor(std::log10(metres))), 0, 6);
  const double power = std::pow(10.0, decimals);
  return fmt::format("{:.{}f} m", std::ceil(metres * power) / power, decimals);
}

}  // namespace leadline
