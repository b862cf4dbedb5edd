#include "formats/mesh/mesh_export.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>

namespace leadline {
namespace {

static_assert(std::endian::native == std::endian::little);

std::optional<int> exact_decimals(const Axis& axis) {
  const auto is_whole = [](double value) { return std::abs(value - std::round(value)) < 1e-6; };
  double power = 1;
  for (int decimals = 0; decimals <= 6; ++decimals, power *= 10) {
    const double step = axis.step() * power;
    if (step > 0.5 && std::abs(step - std::round(step)) < 1e-12 && is_whole(axis.offset * power)) {
      return decimals;
    }
  }
  return std::nullopt;
}

// Both formats are ASCII, and a line break would end the comment.
void write_comments(const WorldMesh& mesh, std::string_view mark, OutputFile& output) {
  for (std::string comment : mesh.comments) {
    std::ranges::replace_if(comment, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
    output.write(fmt::format("{} {}\n", mark, comment));
  }
}

template <class T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

// The double nearest to the decimal number, which prints as just that.
double rounded(double value, std::optional<int> decimals) {
  if (!decimals) return value;
  const double power = std::pow(10.0, *decimals);
  return std::round(value * power) / power;
}

}  // namespace

WorldMesh to_world(Mesh mesh, const Lattice& lattice) {
  WorldMesh world;
  world.vertices.reserve(mesh.vertices.size());
  for (const Point& vertex : mesh.vertices) world.vertices.push_back(lattice.position(vertex));
  world.triangles = std::move(mesh.triangles);
  world.decimals = {exact_decimals(lattice.x), exact_decimals(lattice.y),
                    exact_decimals(lattice.z)};
  return world;
}

void write_ply(const WorldMesh& mesh, OutputFile& output) {
  output.write("ply\nformat binary_little_endian 1.0\n");
  write_comments(mesh, "comment", output);
  output.write(
      fmt::format("element vertex {}\nproperty double x\nproperty double y\nproperty double z\n"
                  "element face {}\nproperty list uchar int vertex_indices\nend_header\n",
                  mesh.vertices.size(), mesh.triangles.size()));
  for (const Vec3& vertex : mesh.vertices) output.write(bytes_of(vertex));
  for (const Triangle& triangle : mesh.triangles) {
    output.write("\3");
    output.write(bytes_of(triangle));
  }
}

void write_obj(const WorldMesh& mesh, OutputFile& output) {
  write_comments(mesh, "#", output);
  std::array<char, 128> line{};
  for (const Vec3& v : mesh.vertices) {
    output.write(
        {line.data(),
         fmt::format_to(line.data(), FMT_COMPILE("v {} {} {}\n"), rounded(v.x, mesh.decimals[0]),
                        rounded(v.y, mesh.decimals[1]), rounded(v.z, mesh.decimals[2]))});
  }
  for (const Triangle& t : mesh.triangles) {
    output.write({line.data(), fmt::format_to(line.data(), FMT_COMPILE("f {} {} {}\n"), t[0] + 1,
                                              t[1] + 1, t[2] + 1)});
  }
}

}  // namespace leadline
