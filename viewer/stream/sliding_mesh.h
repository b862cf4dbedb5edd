#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "libcore/tin/mesh.h"

namespace leadline::viewer {

/// A block's mesh that slides to any number of its loaded increments, forwards or back, with no
/// more work than rewriting a few indices for each.
class SlidingMesh {
 public:
  /// Increments, decoded. The first growth of a block is its base, and has no splits.
  struct Growth {
    struct Split {
      uint32_t old_vertex;
      uint8_t corners;    ///< How many it takes over.
      uint8_t triangles;  ///< How many it adds.
    };
    std::vector<glm::ivec3> vertices;
    std::vector<Triangle> triangles;  ///< As they are when added.
    std::vector<Split> splits;
    std::vector<uint32_t> corners;
  };

  /// `increments` is the most that it will grow by.
  SlidingMesh(Growth base, size_t increments);

  void grow(const Growth& growth);
  /// `count` is at most loaded().
  void slide_to(size_t count);
  /// Returns all that it held before, for the caller to free.
  Growth shrink_to_base();

  size_t loaded() const { return all_.splits.size(); }
  size_t applied() const { return applied_; }
  /// Those of increments not yet applied too. They never change.
  std::span<const glm::ivec3> vertices() const { return all_.vertices; }
  std::span<const Triangle> triangles() const {
    return std::span(all_.triangles).first(triangle_count_);
  }

 private:
  void hand_corners(size_t first, size_t count, uint32_t vertex);

  Growth all_;
  size_t base_vertices_;
  size_t most_increments_;
  size_t triangle_count_;
  size_t applied_ = 0;
  size_t corners_applied_ = 0;
};

}  // namespace leadline::viewer
