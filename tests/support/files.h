#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace leadline::testing {

/// Base of the tests that read real surveys from ../shared/data beside the checkout, or from
/// $LEADLINE_DATA. They skip where it is absent, and fail instead under CI=true.
class RealData : public ::testing::Test {
 protected:
  void SetUp() override;
  static std::string data_path(std::string_view relative);
};

/// A file in the checkout.
std::string source_path(std::string_view relative);

std::string read_file(const std::string& path);

/// A new folder that is removed with its contents.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  std::string path(std::string_view name = "") const { return folder_ / name; }
  /// Returns the new file's path.
  std::string write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace leadline::testing
