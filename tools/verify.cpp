#include <fmt/format.h>

#include "formats/io/wording.h"
#include "formats/product/blame.h"
#include "libcore/tin/verifier.h"
#include "tools/input_flags.h"
#include "tools/report.h"

namespace leadline {
namespace {

// The flags that the product was built with, but for those given now.
SurveyOptions combine(SurveyOptions stored, const SurveyOptions& given) {
  if (!given.classes.empty()) stored.classes = given.classes;
  if (!given.crs.empty()) stored.crs = given.crs;
  if (!given.to_crs.empty()) stored.to_crs = given.to_crs;
  if (!given.table.columns.empty()) stored.table.columns = given.table.columns;
  stored.depth |= given.depth;
  stored.table.skip_bad |= given.table.skip_bad;
  return stored;
}

class VerifyCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.describe("Check a product's checksums, topology and stated errors.",
                       "leadline verify survey.h5 --against survey.laz");
    arguments.required("PRODUCT", input_, "A TIN; - is standard input");
    arguments.files("--against", sources_,
                    "Measure every level against these clouds, read as they were for the build");
    declare_survey_flags(arguments, options_);
    arguments.flag("--json", json_, "Print the result as JSON");
  }

  void run(Invocation& invocation) override {
    try {
      check(invocation.console);
    } catch (const DataError& error) {
      if (json_) print_json({{"ok", false}, {"problem", error.what()}});
      throw;
    }
  }

 private:
  void check(Console& console) const {
    const TinFile tin(InputFile::open(input_));
    console.progress("checksums", 0);
    tin.check_checksums();
    console.progress("levels", 0.2);
    const Verified verified = blaming(tin.name(), [&] {
      return sources_.empty() ? verify_topology(tin)
                              : verify_against(tin, read_source(tin, console));
    });
    if (verified.vertices != tin.counts().vertices ||
        verified.triangles != tin.counts().triangles) {
      throw DataError(tin.name(),
                      "its finest level does not have the stated vertices and triangles");
    }

    console.note(fmt::format("{}: ok; checksums and topology of {} in {}.", tin.name(),
                             counted(verified.levels, "level"),
                             counted(tin.head().blocks.size(), "block")));
    if (!sources_.empty()) {
      console.note(fmt::format("Every stated error holds for all {} points of the surface.",
                               count_text(verified.points)));
    }
    if (!json_) return;
    print_json({{"ok", true},
                {"blocks", tin.head().blocks.size()},
                {"levels", verified.levels},
                {"vertices", verified.vertices},
                {"triangles", verified.triangles},
                {"points_measured", verified.points},
                {"points_stray", tin.counts().strays}});
  }

  std::vector<Point> read_source(const TinFile& tin, Console& console) const {
    Survey survey = load_survey(sources_, combine(tin.recipe().options, options_));
    console.tell({}, survey.warnings);
    const Crs& crs = tin.recipe().provenance.crs;
    if (survey.crs.horizontal != crs.horizontal || survey.crs.vertical != crs.vertical) {
      throw DataError(tin.name(), fmt::format("has other units ({}) than the source ({})",
                                              units_text(crs), units_text(survey.crs)));
    }
    const Lattice& lattice = tin.head().lattice;
    if (survey.cloud.lattice != lattice) {
      for (Point& p : survey.cloud.points)
        p = lattice.nearest_point(survey.cloud.lattice.position(p));
    }
    return std::move(survey.cloud.points);
  }

  std::string input_;
  std::vector<std::string> sources_;
  SurveyOptions options_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace leadline
