#include "formats/cloud/remarks.h"

#include <fmt/format.h>

#include <algorithm>

namespace leadline {

void Remarks::add(std::vector<Remark>& remarks, const std::string& file, const std::string& text) {
  const auto found = std::ranges::find(remarks, text, &Remark::text);
  if (found == remarks.end()) {
    remarks.push_back({text, file, 1});
  } else {
    ++found->files;
  }
}

std::vector<std::string> Remarks::sentences(const std::vector<Remark>& remarks) const {
  std::vector<std::string> result;
  for (const auto& [text, file, files] : remarks) {
    if (file.empty() || files >= file_count_) {
      result.push_back(text);
    } else if (files == 1) {
      result.push_back(fmt::format("{}: {}", file, text));
    } else {
      result.push_back(fmt::format("{} and {} more: {}", file, files - 1, text));
    }
  }
  return result;
}

}  // namespace leadline
