#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace leadline {

/// Gathers notes and warnings so that what holds for a thousand tiles is said once.
class Remarks {
 public:
  explicit Remarks(size_t file_count) : file_count_(file_count) {}

  /// `file` is empty for a remark on the whole survey.
  void note(const std::string& file, const std::string& text) { add(notes_, file, text); }
  void warn(const std::string& file, const std::string& text) { add(warnings_, file, text); }

  /// In order of first mention, led by a file's name unless they concern every file.
  std::vector<std::string> notes() const { return sentences(notes_); }
  std::vector<std::string> warnings() const { return sentences(warnings_); }

 private:
  struct Remark {
    std::string text;
    std::string first_file;
    size_t files = 0;
  };

  static void add(std::vector<Remark>& remarks, const std::string& file, const std::string& text);
  std::vector<std::string> sentences(const std::vector<Remark>& remarks) const;

  size_t file_count_;
  std::vector<Remark> notes_;
  std::vector<Remark> warnings_;
};

}  // namespace leadline
