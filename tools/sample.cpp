#include <fmt/format.h>

#include <algorithm>

#include "formats/product/blame.h"
#include "formats/product/tin_file.h"
#include "formats/table/csv_writer.h"
#include "formats/table/positions.h"
#include "libcore/tin/sampler.h"
#include "tools/input_flags.h"

namespace leadline {
namespace {

// A tenth of a millimetre, the finest that text is read to, and more if the heights are finer.
int elevation_decimals(const Axis& z) {
  return std::clamp(static_cast<int>(std::ceil(-std::log10(z.step()) - 1e-9)), 4, 9);
}

class SampleCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.describe("Add a TIN's elevation to each row of a table, as CSV.",
                       "leadline sample survey.h5 stations.csv > heights.csv");
    arguments.required("PRODUCT", product_, "A TIN");
    arguments.option("TABLE", "FILE", table_,
                     "Rows with x and y, or longitude and latitude (default: standard input)");
    arguments.option("-o,--output", "FILE", output_, "Default: standard output");
    arguments.flag("--nearest", nearest_, "Outside the surface, give the nearest value on it");
    declare_crs_flag(arguments, crs_);
    declare_table_flags(arguments, options_);
  }

  void run(Invocation& invocation) override {
    if (product_ == "-" && table_ == "-") throw UsageError("only one input can be standard input");
    refuse_to_replace_input(output_, std::vector{product_, table_});
    const TinFile tin(InputFile::open(product_));
    OutputFile output(output_);
    const Table table(InputFile::open(table_));

    const Positions positions = read_positions(table, options_, crs_, tin.recipe().provenance.crs);
    invocation.console.tell(positions.notes, positions.warnings);
    const std::vector<std::optional<double>> elevations = blaming(tin.name(), [&] {
      return sample_elevations(tin, positions.at, nearest_ ? Outside::kNearest : Outside::kEmpty);
    });

    CsvWriter csv(output);
    csv.add_header_of(table, positions.columns);
    csv.add_text("elevation");
    csv.end_row();
    const int decimals = elevation_decimals(tin.head().lattice.z);
    revisit_rows(table, options_, positions, [&](size_t index, const Row& row) {
      csv.add_cells_of(table, row);
      csv.add_number(elevations[index], decimals);
      csv.end_row();
    });
    output.commit();

    const size_t outside = std::ranges::count(elevations, std::optional<double>());
    if (outside > 0 && outside == elevations.size()) {
      invocation.console.warn(
          "no row lies on the surface; if the table is in another CRS, name it with --crs");
    }
    invocation.console.note(fmt::format("{} rows, {} outside the surface; elevation is in {}, up",
                                        grouped(elevations.size()), grouped(outside),
                                        tin.recipe().provenance.crs.vertical.name));
  }

 private:
  std::string product_;
  std::string table_ = "-";
  std::string output_ = "-";
  std::string crs_;
  TableOptions options_;
  bool nearest_ = false;
};

}  // namespace

std::unique_ptr<Command> make_sample_command() { return std::make_unique<SampleCommand>(); }

}  // namespace leadline
