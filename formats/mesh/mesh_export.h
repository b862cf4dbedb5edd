#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "formats/io/output_file.h"
#include "libcore/tin/mesh.h"

namespace leadline {

/// A mesh in world coordinates, z up.
struct WorldMesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  /// For text: the decimals that hold x, y and z exactly, where some number does.
  std::array<std::optional<int>, 3> decimals;
  /// Lines for the file's header.
  std::vector<std::string> comments;
};

WorldMesh to_world(Mesh mesh, const Lattice& lattice);

/// Binary little-endian: double x y z, then each triangle as a count and 32-bit indices.
void write_ply(const WorldMesh& mesh, OutputFile& output);
void write_obj(const WorldMesh& mesh, OutputFile& output);

}  // namespace leadline
