#include <fmt/format.h>

#include <algorithm>

#include "formats/cloud/summary.h"
#include "formats/io/errors.h"
#include "formats/io/wording.h"
#include "libcore/tin/selection.h"
#include "tools/input_flags.h"
#include "tools/report.h"

namespace leadline {
namespace {

std::string line(std::string_view label, std::string_view value) {
  return fmt::format("{:12}{}\n", label, value);
}

std::string extent_lines(const Vec3& min, const Vec3& max, const Crs& crs) {
  const auto range = [](double from, double to) {
    return fmt::format("{:.12g} to {:.12g}", from, to);
  };
  return line("x", range(min.x, max.x)) + line("y", range(min.y, max.y)) +
         line("z", range(min.z, max.z)) + line("CRS", crs_text(crs)) +
         line("units", units_text(crs));
}

std::string formats_of(std::span<const CloudFile> files) {
  std::vector<std::string> formats;
  for (const CloudFile& file : files) {
    if (std::ranges::count(formats, file.format) == 0) formats.push_back(file.format);
  }
  return fmt::to_string(fmt::join(formats, "; "));
}

Json cloud_json(const CloudSummary& cloud, const std::string& format) {
  Json report = {{"kind", "cloud"},
                 {"format", format},
                 {"points", cloud.points},
                 {"bounds", nullptr},
                 {"mean", nullptr}};
  if (cloud.points > 0) {
    report["bounds"] = {cloud.min.x, cloud.min.y, cloud.min.z,
                        cloud.max.x, cloud.max.y, cloud.max.z};
    report["mean"] = {cloud.mean.x, cloud.mean.y, cloud.mean.z};
  }
  report["classes"] = Json::object();
  for (const auto& [number, count] : cloud.classes)
    report["classes"][std::to_string(number)] = count;
  report["withheld"] = cloud.withheld;
  report["rows_skipped"] = cloud.skipped_rows;
  add_crs(report, cloud.crs);
  return report;
}

std::string cloud_text(const CloudSummary& cloud, const std::string& format) {
  std::string text = line("format", format) + line("points", count_text(cloud.points));
  if (cloud.points == 0) return text;
  if (cloud.withheld > 0) text += line("withheld", count_text(cloud.withheld));
  text += extent_lines(cloud.min, cloud.max, cloud.crs);
  text +=
      line("mean", fmt::format("{:.10g} {:.10g} {:.6g}", cloud.mean.x, cloud.mean.y, cloud.mean.z));
  for (const auto& [number, count] : cloud.classes)
    text += line(fmt::format("class {}", number), count_text(count));
  return text;
}

// At 100, 50, 20, 10, 5, 2, 1, 0.5 ... percent of the triangles, down to the coarsest level.
std::vector<Selection> error_table(const TinFile& tin) {
  const uint64_t all = tin.counts().triangles;
  const Selection coarsest = select_by_triangles(tin, 0);
  std::vector<Selection> rows;
  for (uint64_t decade = 1; all / decade > coarsest.triangles; decade *= 10) {
    for (const uint64_t part : {decade, 2 * decade, 5 * decade}) {
      if (all / part > coarsest.triangles + 1)
        rows.push_back(select_by_triangles(tin, part == 1 ? UINT64_MAX : all / part));
    }
  }
  rows.push_back(coarsest);
  return rows;
}

Json tin_json(const TinFile& tin) {
  Json report = tin_report(tin.head(), tin.counts(), tin.recipe());
  report["format_version"] = tin.format_version();
  report["inputs"] = tin.recipe().provenance.inputs;
  report["command"] = tin.recipe().provenance.command;
  for (const Selection& row : error_table(tin)) {
    report["levels"].push_back({{"triangles", row.triangles}, {"error", row.error}});
  }
  return report;
}

std::string tin_text(const TinFile& tin) {
  const TinRecipe& recipe = tin.recipe();
  const TinCounts& counts = tin.counts();
  const TinHead& head = tin.head();
  std::string text = line("product", fmt::format("TIN, format version {}, {}", tin.format_version(),
                                                 counted(head.blocks.size(), "block")));
  text += line("made by", recipe.provenance.command);
  text += line("points", fmt::format("{} of the {} read", count_text(counts.vertices),
                                     count_text(recipe.counts.read)));
  text += line("left out",
               fmt::format("{} by class, {} withheld, {} at a repeated position, {} in gaps",
                           count_text(recipe.counts.left_out), count_text(recipe.counts.withheld),
                           count_text(counts.duplicates), count_text(counts.strays)));
  if (!recipe.classes_kept.empty()) text += line("classes", recipe.classes_kept);
  if (recipe.max_edge) text += line("max edge", fmt::format("{:g} m", *recipe.max_edge));
  const Box& bounds = head.blocks[0].bounds;
  text += extent_lines(head.lattice.position(bounds.min), head.lattice.position(bounds.max),
                       recipe.provenance.crs);

  text += fmt::format("\n{:>14} {:>9}  {}\n", "triangles", "share", "worst vertical error");
  for (const Selection& row : error_table(tin)) {
    const double percent =
        100 * static_cast<double>(row.triangles) / static_cast<double>(counts.triangles);
    text += fmt::format("{:>14} {:>8.3g}%  {}\n", count_text(row.triangles), percent,
                        error_text(row.error));
  }
  return text;
}

class InfoCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.describe("Describe a point cloud or a product.", "leadline info survey.h5");
    arguments.required("FILE", inputs_,
                       "One product, or clouds to describe together; - is standard input");
    declare_crs_flag(arguments, crs_);
    declare_table_flags(arguments, options_);
    arguments.flag("--json", json_, "Print JSON");
  }

  void run(Invocation& invocation) override {
    std::vector<CloudFile> files;
    for (const std::string& path : inputs_) {
      const InputFile input = InputFile::open(path);
      if (hdf5::has_signature(input.bytes())) {
        describe_product(input);
        return;
      }
      files.push_back(read_cloud_file(input, options_));
    }
    const CloudSummary cloud = summarize(files, crs_);
    invocation.console.tell(cloud.notes, cloud.warnings);
    if (json_) {
      print_json(cloud_json(cloud, formats_of(files)));
    } else {
      print_data(cloud_text(cloud, formats_of(files)));
    }
  }

 private:
  void describe_product(const InputFile& input) const {
    if (inputs_.size() > 1)
      throw UsageError(input.name() + " is a product; describe it on its own");
    if (!crs_.empty() || !options_.columns.empty()) {
      throw UsageError(input.name() + " is a product; --crs and --columns are for clouds");
    }
    const TinFile tin(input);
    if (json_) {
      print_json(tin_json(tin));
    } else {
      print_data(tin_text(tin));
    }
  }

  std::vector<std::string> inputs_;
  std::string crs_;
  TableOptions options_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_info_command() { return std::make_unique<InfoCommand>(); }

}  // namespace leadline
