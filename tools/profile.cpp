#include "libcore/tin/profile.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/product/blame.h"
#include "formats/product/tin_file.h"
#include "formats/table/csv_writer.h"
#include "tools/command.h"

namespace leadline {
namespace {

class ProfileCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.describe("Cut a TIN along a line, as CSV.",
                       "leadline profile survey.h5 --line 500100,5701000,500900,5701250");
    arguments.required("PRODUCT", product_, "A TIN; - is standard input");
    arguments.numbers("--line", "X1,Y1,X2,Y2", line_, "The ends, in the product's coordinates");
    arguments.option("-o,--output", "FILE", output_, "Default: standard output");
  }

  void run(Invocation& invocation) override {
    if (line_.empty()) throw UsageError("--line is required; see `leadline profile --help`");
    const Vec3 from = {line_[0], line_[1]};
    const Vec3 to = {line_[2], line_[3]};
    if (from == to) throw UsageError("--line must have two different ends");
    refuse_to_replace_input(output_, {&product_, 1});
    const TinFile tin(InputFile::open(product_));
    OutputFile output(output_);
    const std::vector<ProfilePiece> pieces =
        blaming(tin.name(), [&] { return cut_profile(tin, from, to); });
    if (pieces.empty())
      throw DataError(tin.name(), "the line misses the surface; `leadline info` gives its bounds");

    const double metres = std::hypot(to.x - from.x, to.y - from.y) * tin.head().horizontal_metres;
    CsvWriter csv(output);
    for (const char* name : {"piece", "distance", "x", "y", "elevation"}) csv.add_text(name);
    csv.end_row();
    ProfilePoint shoalest = pieces[0][0];
    for (size_t piece = 0; piece < pieces.size(); ++piece) {
      for (const ProfilePoint& p : pieces[piece]) {
        csv.add_number(static_cast<double>(piece + 1), 0);
        for (const double value : {p.along * metres, std::lerp(from.x, to.x, p.along),
                                   std::lerp(from.y, to.y, p.along), p.elevation}) {
          csv.add_number(value, 4);
        }
        csv.end_row();
        if (p.elevation > shoalest.elevation) shoalest = p;
      }
    }
    output.commit();
    invocation.console.note(
        fmt::format("Highest elevation {:.3f} ({}), {:.2f} m along the line.", shoalest.elevation,
                    tin.recipe().provenance.crs.vertical.name, shoalest.along * metres));
  }

 private:
  std::string product_;
  std::string output_ = "-";
  std::vector<double> line_;
};

}  // namespace

std::unique_ptr<Command> make_profile_command() { return std::make_unique<ProfileCommand>(); }

}  // namespace leadline
