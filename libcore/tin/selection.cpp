#include "libcore/tin/selection.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <queue>

#include "libcore/cloud/sort.h"
#include "libcore/tin/block_mesh.h"

namespace leadline {
namespace {

// Refines whichever block has the worst error, a batch at a time, reading only those it reaches.
class Refinement {
 public:
  explicit Refinement(const TinSource& tin) : tin_(tin) { open(BlockId::kRoot); }

  Selection run(double tolerance, uint64_t budget) && {
    while (worst_.top().first > tolerance && refine_worst(budget)) {
    }
    selection_.error = worst_.top().first;
    return std::move(selection_);
  }

 private:
  void open(BlockId block) {
    std::vector<Level>& levels = remaining_[block] = tin_.levels(block);
    std::ranges::reverse(levels);
    selection_.increments[block] = 0;
    selection_.triangles += levels.back().triangles;
    worst_.emplace(levels.back().error, block);
  }

  bool refine_worst(uint64_t budget) {
    const BlockId id = worst_.top().second;
    std::vector<Level>& levels = remaining_[id];
    const Level now = levels.back();
    if (levels.size() == 1) {
      const Block& block = tin_.block(id);
      if (block.child_count == 0) return false;
      worst_.pop();
      remaining_.erase(id);
      selection_.increments.erase(id);
      selection_.triangles -= now.triangles;
      for (uint32_t k = 0; k < block.child_count; ++k) open(block.child(k));
      return true;
    }

    const Level next = levels[levels.size() - 2];
    const uint64_t spare = budget - std::min(budget, selection_.triangles);
    if (next.triangles - now.triangles > spare) {
      selection_.increments[id] += static_cast<uint32_t>(spare / 2);
      selection_.triangles += spare / 2 * 2;
      return false;
    }
    levels.pop_back();
    selection_.increments[id] = next.increments;
    selection_.triangles += next.triangles - now.triangles;
    worst_.pop();
    worst_.emplace(next.error, id);
    return true;
  }

  const TinSource& tin_;
  Selection selection_;
  std::map<BlockId, std::vector<Level>> remaining_;  // The present level last.
  std::priority_queue<std::pair<float, BlockId>> worst_;
};

// A selected block's mesh. Only vertices of its base can be in another block too.
struct Piece {
  Mesh mesh;
  size_t base_vertices = 0;
};

void extract_pieces(const TinSource& tin, BlockId id, Mesh base, const Selection& selection,
                    std::map<BlockId, Piece>& pieces) {
  if (const auto found = selection.increments.find(id); found != selection.increments.end()) {
    const size_t base_vertices = base.vertices.size();
    pieces.at(id) = {refined_mesh(tin, id, std::move(base), found->second), base_vertices};
    return;
  }
  const Block& block = tin.block(id);
  const Mesh finest = finest_mesh(tin, id, std::move(base));
  std::vector<Mesh> bases = child_bases(tin, id, finest);
  tbb::parallel_for(uint32_t{0}, block.child_count, [&](uint32_t k) {
    extract_pieces(tin, block.child(k), std::move(bases[k]), selection, pieces);
  });
}

// Adds each position in the pieces' bases to `mesh` once. Returns the index of every one in turn.
std::vector<uint32_t> weld_bases(const std::map<BlockId, Piece>& pieces, Mesh& mesh) {
  std::vector<Point> all;
  for (const auto& [id, piece] : pieces) {
    const auto base = std::span(piece.mesh.vertices).first(piece.base_vertices);
    all.insert(all.end(), base.begin(), base.end());
  }
  std::vector<uint32_t> indices(all.size());
  for (const uint32_t i : order_by_position(all)) {
    if (mesh.vertices.empty() || mesh.vertices.back() != all[i]) mesh.vertices.push_back(all[i]);
    indices[i] = static_cast<uint32_t>(mesh.vertices.size() - 1);
  }
  return indices;
}

}  // namespace

Selection select_by_tolerance(const TinSource& tin, double tolerance) {
  return Refinement(tin).run(tolerance, UINT64_MAX);
}

Selection select_by_triangles(const TinSource& tin, uint64_t budget) {
  return Refinement(tin).run(0, budget);
}

Mesh extract_mesh(const TinSource& tin, const Selection& selection) {
  std::map<BlockId, Piece> pieces;
  for (const auto& [id, count] : selection.increments) pieces[id] = {};
  extract_pieces(tin, BlockId::kRoot, tin.head().base, selection, pieces);

  Mesh mesh;
  const std::vector<uint32_t> welded = weld_bases(pieces, mesh);
  size_t triangle_count = 0;
  for (const auto& [id, piece] : pieces) triangle_count += piece.mesh.triangles.size();
  mesh.triangles.reserve(triangle_count);
  auto next_welded = welded.begin();
  for (auto& [id, piece] : pieces) {
    std::vector<uint32_t> index(piece.mesh.vertices.size());
    for (size_t v = 0; v < piece.base_vertices; ++v) index[v] = *next_welded++;
    for (size_t v = piece.base_vertices; v < index.size(); ++v) {
      index[v] = static_cast<uint32_t>(mesh.vertices.size());
      mesh.vertices.push_back(piece.mesh.vertices[v]);
    }
    for (const Triangle& t : piece.mesh.triangles) {
      mesh.triangles.push_back({index[t[0]], index[t[1]], index[t[2]]});
    }
    piece = {};
  }
  return mesh;
}

}  // namespace leadline
