#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/crs/reproject.h"
#include "formats/io/wording.h"
#include "formats/mesh/mesh_export.h"
#include "formats/product/blame.h"
#include "libcore/tin/selection.h"
#include "tools/command.h"
#include "tools/report.h"

namespace leadline {
namespace {

struct MeshFormat {
  std::string_view name;
  bool binary;
  void (*write)(const WorldMesh&, OutputFile&);
};

constexpr std::array<MeshFormat, 2> kFormats = {
    {{"ply", true, write_ply}, {"obj", false, write_obj}}};

const MeshFormat& choose_format(const std::string& asked, const std::string& output) {
  const std::string by_output = output == "-" ? "ply" : extension_of(output);
  const std::string name = asked.empty() ? by_output : extension_of("mesh." + asked);
  const auto* found = std::ranges::find(kFormats, name, &MeshFormat::name);
  if (found != kFormats.end()) return *found;
  throw UsageError(
      fmt::format("cannot write \"{}\"; end the name in .ply or .obj, or give --format ply or obj",
                  asked.empty() ? output : asked));
}

// Or else the triangles on 180° would stretch around the globe.
void join_at_date_line(std::vector<Vec3>& vertices, Console& console) {
  const auto [west, east] = std::ranges::minmax(vertices, {}, &Vec3::x);
  if (east.x - west.x <= 180) return;
  for (Vec3& vertex : vertices) vertex.x += vertex.x < 0 ? 360 : 0;
  console.note("The mesh crosses 180°, so its longitudes run from 0 to 360.");
}

class ExportCommand final : public Command {
 public:
  void declare(Arguments& arguments) override {
    arguments.describe("Write one level of detail of a TIN as a mesh.",
                       "leadline export survey.h5 --tolerance 10cm -o survey.ply");
    arguments.required("PRODUCT", input_, "A TIN; - is standard input");
    arguments.required("-o,--output", output_, "The mesh to write; - is standard output");
    arguments.length("--tolerance", tolerance_,
                     "The worst vertical error to allow; in metres, or as 0.5ft (default: 0)");
    arguments.count("--triangles", budget_, "The most triangles to write");
    arguments.option("--format", "ply|obj", format_, "Default: by the output's name");
    arguments.option("--to-crs", "CRS", to_crs_,
                     "Move x and y to this CRS; heights stay as they are");
    arguments.flag("--json", json_, "Print the summary as JSON");
  }

  void run(Invocation& invocation) override {
    if (tolerance_ && budget_) throw UsageError("give --tolerance or --triangles, not both");
    const MeshFormat& format = choose_format(format_, output_);
    check_standard_output(output_, format.binary, json_);
    refuse_to_replace_input(output_, {&input_, 1});
    const TinFile tin(InputFile::open(input_));
    OutputFile output(output_);

    const Selection selection = budget_ ? select_by_triangles(tin, *budget_)
                                        : select_by_tolerance(tin, tolerance_.value_or(0));
    if (budget_ && selection.triangles > *budget_) {
      throw DataError(tin.name(),
                      fmt::format("its coarsest level has {}; ask for at least that many",
                                  counted(selection.triangles, "triangle")));
    }
    WorldMesh mesh = to_world(blaming(tin.name(), [&] { return extract_mesh(tin, selection); }),
                              tin.head().lattice);
    const Crs crs = place(mesh, tin, invocation.console);
    mesh.comments = {"worst vertical error: " + error_text(selection.error),
                     "CRS: " + crs_text(crs), units_text(crs) + ", up"};
    format.write(mesh, output);
    output.commit();

    invocation.console.note(fmt::format("Wrote {}: {}, within {} of every point.", output.name(),
                                        counted(mesh.triangles.size(), "triangle"),
                                        error_text(selection.error)));
    if (!json_) return;
    Json report = {{"vertices", mesh.vertices.size()},
                   {"triangles", mesh.triangles.size()},
                   {"error", selection.error}};
    add_crs(report, crs);
    print_json(report);
  }

 private:
  // Returns the CRS that the mesh ends up in.
  Crs place(WorldMesh& mesh, const TinFile& tin, Console& console) const {
    if (tin.counts().strays > 0) {
      console.warn(fmt::format("The mesh lacks {} in the gaps that --max-edge left open.",
                               counted(tin.counts().strays, "point")));
    }
    const Crs& own = tin.recipe().provenance.crs;
    if (to_crs_.empty()) return own;
    const Crs target = target_crs(own, to_crs_);
    console.tell({}, reproject(mesh.vertices, own, target, tin.name()));
    if (std::ranges::any_of(mesh.vertices, [](const Vec3& v) { return std::isnan(v.x + v.y); })) {
      throw DataError(tin.name(), "lies partly outside " + crs_text(target));
    }
    if (target.geographic) join_at_date_line(mesh.vertices, console);
    mesh.decimals[0] = mesh.decimals[1] = std::nullopt;
    return target;
  }

  std::string input_;
  std::string output_;
  std::string format_;
  std::string to_crs_;
  std::optional<double> tolerance_;
  std::optional<uint64_t> budget_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace leadline
