#include "libcore/tin/sampler.h"

#include <tbb/parallel_for.h>

#include <cmath>

#include "libcore/tin/block_mesh.h"
#include "libcore/tin/locator.h"

namespace leadline {
namespace {

struct Query {
  PlanSteps at;
  std::optional<double>* elevation;
};

void sample_block(const TinSource& tin, BlockId id, Mesh base, std::span<const Query> queries,
                  double radius) {
  const Lattice& lattice = tin.head().lattice;
  const Mesh mesh = finest_mesh(tin, id, std::move(base));
  const Locator locator(mesh, lattice.y.step() / lattice.x.step());
  std::vector<std::optional<Locator::Hit>> hits(queries.size());
  tbb::parallel_for(size_t{0}, queries.size(),
                    [&](size_t i) { hits[i] = locator.nearest(queries[i].at, radius); });

  const Block& block = tin.block(id);
  if (block.child_count == 0) {
    for (size_t i = 0; i < queries.size(); ++i) {
      if (!hits[i]) continue;
      *queries[i].elevation =
          hits[i]->height * lattice.z.scale / lattice.z.divisor + lattice.z.offset;
    }
    return;
  }
  const std::vector<uint8_t> owners = tin.owners(id);
  std::vector<Mesh> bases = child_bases(mesh, owners, block.child_count);
  std::vector<std::vector<Query>> shares(block.child_count);
  for (size_t i = 0; i < queries.size(); ++i) {
    if (hits[i]) shares[owners[hits[i]->triangle]].push_back(queries[i]);
  }
  tbb::parallel_for(uint32_t{0}, block.child_count, [&](uint32_t k) {
    if (!shares[k].empty())
      sample_block(tin, block.child(k), std::move(bases[k]), shares[k], radius);
  });
}

}  // namespace

std::vector<std::optional<double>> sample_elevations(const TinSource& tin,
                                                     std::span<const Vec3> positions,
                                                     Outside outside) {
  const Lattice& lattice = tin.head().lattice;
  std::vector<std::optional<double>> elevations(positions.size());
  std::vector<Query> queries;
  for (size_t i = 0; i < positions.size(); ++i) {
    const PlanSteps at = to_plan_steps(lattice, positions[i]);
    if (std::isfinite(at.x + at.y)) queries.push_back({at, &elevations[i]});
  }
  const double radius = outside == Outside::kNearest ? 0x1p200 : kSamePlace;
  if (!queries.empty()) sample_block(tin, BlockId::kRoot, tin.head().base, queries, radius);
  return elevations;
}

}  // namespace leadline
