#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace leadline {

/// A file that cannot be read or written. Commands exit with 1.
class DataError : public std::runtime_error {
 public:
  /// `problem` names the place (line, record, byte), the cause and, where there is one, the remedy.
  DataError(std::string_view file, std::string_view problem)
      : std::runtime_error(std::string(file) + ": " + std::string(problem)) {}
};

/// A wrong call, whatever the data. Commands exit with 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace leadline
