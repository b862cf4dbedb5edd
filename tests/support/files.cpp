#include "tests/support/files.h"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace leadline::testing {

namespace fs = std::filesystem;

void RealData::SetUp() {
  if (fs::is_directory(data_path("clouds"))) return;
  const char* ci = std::getenv("CI");
  if (ci != nullptr && std::string_view(ci) == "true") FAIL() << "no data in " << data_path("");
  GTEST_SKIP() << "skipped: no real data in " << data_path("");
}

std::string RealData::data_path(std::string_view relative) {
  const char* folder = std::getenv("LEADLINE_DATA");
  return fs::path(folder != nullptr ? folder : source_path("../shared/data")) / relative;
}

std::string source_path(std::string_view relative) {
  return fs::path(LEADLINE_SOURCE_DIR) / relative;
}

std::string read_file(const std::string& path) {
  const std::ifstream in(path, std::ios::binary);
  if (!in) throw std::runtime_error("cannot read " + path);
  std::ostringstream bytes;
  bytes << in.rdbuf();
  return bytes.str();
}

ScratchFolder::ScratchFolder() {
  std::string pattern = fs::temp_directory_path() / "leadline-test-XXXXXX";
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string ScratchFolder::write(std::string_view name, std::string_view bytes) const {
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

}  // namespace leadline::testing
