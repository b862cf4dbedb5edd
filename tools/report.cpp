#include "tools/report.h"

#include <fmt/core.h>

#include <filesystem>

#include "formats/io/errors.h"
#include "tools/console.h"

namespace leadline {
namespace {

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

}  // namespace

void print_json(const Json& report) {
  // File names need not be UTF-8.
  print_data(report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

void check_standard_output(const std::string& output, bool binary, bool json) {
  if (output != "-") return;
  if (json) throw UsageError("--json and `-o -` both need standard output; write to a file");
  if (binary) refuse_binary_on_terminal(output, "this output");
}

std::string extension_of(const std::string& path) {
  std::string extension = std::filesystem::path(path).extension();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension.erase(0, 1);
}

void add_crs(Json& report, const Crs& crs) {
  report["crs"] = text_or_null(crs.wkt);
  report["crs_name"] = text_or_null(crs.name);
  report["crs_code"] = text_or_null(crs.code);
  report["horizontal_unit"] = crs.geographic ? "degree" : crs.horizontal.name;
  report["vertical_unit"] = crs.vertical.name;
}

std::string units_text(const Crs& crs) {
  return fmt::format("x and y: {}; z: {}", crs.geographic ? "degree" : crs.horizontal.name,
                     crs.vertical.name);
}

Json tin_report(const TinHead& head, const TinCounts& counts, const TinRecipe& recipe) {
  const Vec3 min = head.lattice.position(head.blocks[0].bounds.min);
  const Vec3 max = head.lattice.position(head.blocks[0].bounds.max);
  Json report;
  report["kind"] = kTinProduct.name;
  report["vertices"] = counts.vertices;
  report["triangles"] = counts.triangles;
  report["blocks"] = head.blocks.size();
  report["bounds"] = {min.x, min.y, min.z, max.x, max.y, max.z};
  report["points_read"] = recipe.counts.read;
  report["points_withheld"] = recipe.counts.withheld;
  report["points_left_out"] = recipe.counts.left_out;
  report["points_duplicate"] = counts.duplicates;
  report["points_stray"] = counts.strays;
  report["rows_skipped"] = recipe.counts.skipped_rows;
  report["classes_kept"] = recipe.classes_kept;
  report["max_edge"] = recipe.max_edge ? Json(*recipe.max_edge) : Json();
  add_crs(report, recipe.provenance.crs);
  return report;
}

}  // namespace leadline
