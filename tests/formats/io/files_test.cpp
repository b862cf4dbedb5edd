#include "tests/support/files.h"

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>

#include "formats/io/errors.h"
#include "formats/io/input_file.h"
#include "formats/io/output_file.h"

namespace leadline::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

ptrdiff_t file_count(const ScratchFolder& folder) {
  return std::distance(fs::directory_iterator(folder.path()), {});
}

TEST(InputFile, NamesTheFileAndTheCause) {
  const ScratchFolder folder;
  EXPECT_THAT([&] { InputFile::open(folder.path("absent.las")); },
              ThrowsMessage<DataError>(HasSubstr("absent.las: cannot be read: No such file")));
  EXPECT_THAT([&] { InputFile::open(folder.path()); },
              ThrowsMessage<DataError>(HasSubstr("Is a directory")));
}

TEST(OutputFile, KeepsTheOldFileUntilCommitted) {
  const ScratchFolder folder;
  const std::string path = folder.write("out", "old");
  const std::string large(3'000'000, 'n');
  OutputFile(path).write(large);
  EXPECT_EQ(read_file(path), "old");
  EXPECT_EQ(file_count(folder), 1);

  OutputFile output(path);
  output.write(large);
  output.write("end");
  output.commit();
  EXPECT_EQ(InputFile::open(path).bytes(), large + "end");
  EXPECT_EQ(file_count(folder), 1);
}

TEST(OutputFile, WritesThroughALink) {
  const ScratchFolder folder;
  fs::create_symlink(folder.write("target", "old"), folder.path("link"));
  OutputFile output(folder.path("link"));
  std::ofstream(output.seekable_path()) << "new";
  output.commit();
  EXPECT_TRUE(fs::is_symlink(folder.path("link")));
  EXPECT_EQ(read_file(folder.path("target")), "new");
}

TEST(OutputFile, ReportsAFullDevice) {
  OutputFile output("/dev/full");
  output.write("bytes");
  EXPECT_THAT([&] { output.commit(); }, ThrowsMessage<DataError>(HasSubstr("No space left")));
}

TEST(OutputFile, NeverReplacesAnInputUnderAnotherName) {
  const ScratchFolder folder;
  const std::vector<std::string> inputs = {folder.write("survey", "points")};
  fs::create_hard_link(inputs[0], folder.path("alias"));
  EXPECT_THROW(refuse_to_replace_input(folder.path("alias"), inputs), UsageError);
  EXPECT_NO_THROW(refuse_to_replace_input(folder.path("other"), inputs));
}

}  // namespace
}  // namespace leadline::testing
