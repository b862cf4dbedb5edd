#pragma once

#include <memory>
#include <vector>

#include "libcore/tin/block_mesh.h"
#include "viewer/scene/product.h"
#include "viewer/stream/sliding_mesh.h"

namespace leadline::viewer {

/// A block of a product that is in memory, at least as far as its base.
struct LiveBlock {
  using Children = std::vector<std::shared_ptr<LiveBlock>>;

  /// The sliding mesh has 60, the decoder 72 and spare capacity, and the graphics card 36.
  static constexpr size_t kBytesPerVertex = 200;

  // These three read from disk, and touch nothing that the drawing thread does. At most one may
  // run on a block at a time. They throw TinError or DataError.
  LiveBlock(const Product& owner, const VertexGrid& vertex_grid, BlockId block, Mesh base);
  SlidingMesh::Growth decode(size_t first, size_t count);
  /// Once all increments are decoded.
  Children open_children() const;

  size_t increments() const { return levels.back().increments; }
  bool has_children() const { return product.tin().block(id).child_count > 0; }
  /// Metres: the stated error of the mesh as it stands.
  double error() const;
  /// Roughly, with the copy on the graphics card.
  size_t bytes() const;

  const Product& product;
  const VertexGrid& grid;
  const BlockId id;
  const Bounds bounds;
  const std::vector<Level> levels;
  const double area;  ///< Square metres in plan.

  // The drawing thread's.
  SlidingMesh mesh;
  Children children;   ///< Empty until loaded, and after eviction.
  bool split = false;  ///< The children are drawn in its place.
  bool loading = false;
  uint64_t children_used_in = 0;  ///< The last frame that needed them.

 private:
  BlockMesh decoder_;
};

}  // namespace leadline::viewer
