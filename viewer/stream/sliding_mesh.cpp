#include "viewer/stream/sliding_mesh.h"

#include <utility>

namespace leadline::viewer {

SlidingMesh::SlidingMesh(Growth base, size_t increments)
    : all_(std::move(base)),
      base_vertices_(all_.vertices.size()),
      most_increments_(increments),
      triangle_count_(all_.triangles.size()) {}

void SlidingMesh::grow(const Growth& growth) {
  // Most blocks never leave their base. One that does gets all its room at once.
  constexpr size_t kAmpleFan = 5;
  if (loaded() == 0 && !growth.splits.empty()) {
    all_.vertices.reserve(base_vertices_ + most_increments_);
    all_.triangles.reserve(triangle_count_ + 2 * most_increments_);
    all_.splits.reserve(most_increments_);
    all_.corners.reserve(kAmpleFan * most_increments_);
  }
  const auto append = [](auto& to, const auto& from) {
    to.insert(to.end(), from.begin(), from.end());
  };
  append(all_.vertices, growth.vertices);
  append(all_.triangles, growth.triangles);
  append(all_.splits, growth.splits);
  append(all_.corners, growth.corners);
}

SlidingMesh::Growth SlidingMesh::shrink_to_base() {
  slide_to(0);
  const std::span<const glm::ivec3> base = vertices().first(base_vertices_);
  return std::exchange(
      all_, {{base.begin(), base.end()}, {triangles().begin(), triangles().end()}, {}, {}});
}

void SlidingMesh::hand_corners(size_t first, size_t count, uint32_t vertex) {
  for (const uint32_t corner : std::span(all_.corners).subspan(first, count)) {
    all_.triangles[corner / 3][corner % 3] = vertex;
  }
}

void SlidingMesh::slide_to(size_t count) {
  for (; applied_ < count; ++applied_) {
    const Growth::Split split = all_.splits[applied_];
    hand_corners(corners_applied_, split.corners, static_cast<uint32_t>(base_vertices_ + applied_));
    corners_applied_ += split.corners;
    triangle_count_ += split.triangles;
  }
  while (applied_ > count) {
    const Growth::Split split = all_.splits[--applied_];
    corners_applied_ -= split.corners;
    triangle_count_ -= split.triangles;
    hand_corners(corners_applied_, split.corners, split.old_vertex);
  }
}

}  // namespace leadline::viewer
