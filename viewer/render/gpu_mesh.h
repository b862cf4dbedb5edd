#pragma once

#include <span>

#include "libcore/tin/mesh.h"
#include "viewer/gl/objects.h"

namespace leadline::viewer {

/// A mesh on the graphics card, whose vertices only ever grow in number.
class GpuMesh {
 public:
  GpuMesh(size_t most_vertices, size_t most_triangles);

  /// Sends those that are new.
  void set_vertices(std::span<const glm::ivec3> vertices);
  void set_triangles(std::span<const Triangle> triangles);
  size_t triangle_count() const { return triangle_count_; }

  void draw_triangles() const;
  void draw_points() const;

 private:
  gl::VertexArray array_;
  gl::Buffer vertices_;
  gl::Buffer triangles_;
  size_t vertex_count_ = 0;
  size_t triangle_count_ = 0;
};

}  // namespace leadline::viewer
