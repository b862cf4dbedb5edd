#include "viewer/stream/live_block.h"

#include <algorithm>

#include "libcore/tin/orientation.h"

namespace leadline::viewer {
namespace {

std::vector<glm::ivec3> on_grid(const Product& product, const VertexGrid& grid,
                                std::span<const Point> points) {
  std::vector<glm::ivec3> steps;
  steps.reserve(points.size());
  for (const glm::dvec3& position : product.to_scene(points))
    steps.push_back(grid.nearest(position));
  return steps;
}

double plan_area(const Mesh& mesh, const Vec3& step_metres) {
  Int128 twice = 0;
  for (const Triangle& t : mesh.triangles)
    twice += twice_area(mesh.vertices[t[0]], mesh.vertices[t[1]], mesh.vertices[t[2]]);
  return static_cast<double>(twice) / 2 * step_metres.x * step_metres.y;
}

}  // namespace

LiveBlock::LiveBlock(const Product& owner, const VertexGrid& vertex_grid, BlockId block, Mesh base)
    : product(owner),
      grid(vertex_grid),
      id(block),
      bounds(product.to_scene(product.tin().block(id).bounds)),
      levels(product.tin().levels(id)),
      area(plan_area(base, product.tin().head().step_metres())),
      mesh({on_grid(product, grid, base.vertices), base.triangles, {}, {}}, increments()),
      decoder_(std::move(base)) {}

SlidingMesh::Growth LiveBlock::decode(size_t first, size_t count) {
  const Mesh& decoded = decoder_.mesh();
  SlidingMesh::Growth growth;
  for (const Increment& increment : product.tin().increments(id, first, count)) {
    const size_t triangles_before = decoded.triangles.size();
    const std::span<const uint32_t> corners = decoder_.refine(increment);
    const auto added = std::span(decoded.triangles).subspan(triangles_before);
    const uint32_t old_vertex =
        added[0][(increment.sides & Increment::kTriangleBefore) != 0 ? 1 : 2];
    growth.splits.push_back({old_vertex, increment.fan, static_cast<uint8_t>(added.size())});
    growth.corners.insert(growth.corners.end(), corners.begin(), corners.end());
    growth.triangles.insert(growth.triangles.end(), added.begin(), added.end());
  }
  growth.vertices = on_grid(product, grid, std::span(decoded.vertices).last(count));
  if (!has_children() && first + count == increments()) decoder_ = BlockMesh({});
  return growth;
}

LiveBlock::Children LiveBlock::open_children() const {
  const Block& block = product.tin().block(id);
  std::vector<Mesh> bases =
      child_bases(decoder_.mesh(), product.tin().owners(id), block.child_count);
  Children opened;
  for (uint32_t k = 0; k < block.child_count; ++k) {
    opened.push_back(
        std::make_shared<LiveBlock>(product, grid, block.child(k), std::move(bases[k])));
  }
  return opened;
}

double LiveBlock::error() const {
  return std::prev(std::ranges::upper_bound(levels, mesh.applied(), {}, &Level::increments))->error;
}

size_t LiveBlock::bytes() const { return kBytesPerVertex * mesh.vertices().size(); }

}  // namespace leadline::viewer
