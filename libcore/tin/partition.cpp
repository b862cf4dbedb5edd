#include "libcore/tin/partition.h"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "libcore/cloud/sort.h"

namespace leadline {
namespace {

constexpr size_t kSamplesPerLeaf = 256;
constexpr size_t kSlices = 64;

// Points at or beyond `at` go to the second child.
struct Cut {
  int64_t Point::* axis = &Point::x;
  int64_t at = 0;
};

// Node 1 is the root, and node n has the children 2n and 2n + 1.
struct Tree {
  std::vector<Cut> cuts;
  std::vector<Leaf> leaves;

  uint32_t leaf_of(const Point& p) const {
    size_t node = 1;
    while (node < cuts.size()) node = 2 * node + (p.*cuts[node].axis >= cuts[node].at ? 1 : 0);
    return static_cast<uint32_t>(node - cuts.size());
  }
};

template <class Body>
void for_each_slice(size_t count, Body body) {
  tbb::parallel_for(size_t{0}, kSlices, [&](size_t slice) {
    body(slice, count * slice / kSlices, count * (slice + 1) / kSlices);
  });
}

// About one position in `rate`, a power of two, picked by a hash of the position itself.
std::vector<Point> sample_positions(std::span<const Point> points, size_t rate) {
  const Point origin = bounds_of(points).min;
  std::vector<std::vector<Point>> slices(kSlices);
  for_each_slice(points.size(), [&](size_t slice, size_t begin, size_t end) {
    for (const Point& p : points.subspan(begin, end - begin)) {
      const uint64_t key = static_cast<uint64_t>(p.x - origin.x) * 0x9E3779B97F4A7C15;
      if ((scramble(key + (p.y - origin.y)) & (rate - 1)) == 0) slices[slice].push_back(p);
    }
  });
  std::vector<Point> sample;
  for (const auto& slice : slices) sample.insert(sample.end(), slice.begin(), slice.end());
  keep_shoalest(sample);
  return sample;
}

Cut median_cut(std::span<Point> sample, const Box& cell) {
  if (sample.empty()) return {&Point::x, cell.min.x};
  const Box box = bounds_of(sample);
  const auto axis = box.max.x - box.min.x >= box.max.y - box.min.y ? &Point::x : &Point::y;
  const auto middle = sample.begin() + std::ssize(sample) / 2;
  std::ranges::nth_element(sample, middle, {}, axis);
  // Where most of the sample shares its least coordinate, the cut must pass beyond that.
  return {axis, std::max((*middle).*axis, box.min.*axis + 1)};
}

void grow(Tree& tree, size_t node, std::span<Point> sample, const Box& cell) {
  if (node >= tree.cuts.size()) {
    tree.leaves[node - tree.cuts.size()].cell = cell;
    return;
  }
  const Cut cut = tree.cuts[node] = median_cut(sample, cell);
  const std::span<Point> beyond =
      std::ranges::partition(sample, [&](const Point& p) { return p.*cut.axis < cut.at; });
  Box first = cell;
  Box second = cell;
  first.max.*cut.axis = cut.at - 1;
  second.min.*cut.axis = cut.at;
  tbb::parallel_invoke(
      [&] { grow(tree, 2 * node, sample.first(sample.size() - beyond.size()), first); },
      [&] { grow(tree, 2 * node + 1, beyond, second); });
}

void scatter(std::span<const Point> points, Tree& tree) {
  std::vector<uint32_t> leaf_of(points.size());
  std::vector<std::vector<size_t>> cursors(kSlices, std::vector<size_t>(tree.leaves.size()));
  for_each_slice(points.size(), [&](size_t slice, size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) ++cursors[slice][leaf_of[i] = tree.leaf_of(points[i])];
  });
  tbb::parallel_for(size_t{0}, tree.leaves.size(), [&](size_t leaf) {
    size_t total = 0;
    for (auto& cursor : cursors) total += std::exchange(cursor[leaf], total);
    tree.leaves[leaf].points.resize(total);
  });
  for_each_slice(points.size(), [&](size_t slice, size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      tree.leaves[leaf_of[i]].points[cursors[slice][leaf_of[i]]++] = points[i];
    }
  });
}

}  // namespace

std::vector<Leaf> partition(std::span<const Point> points, size_t leaf_points) {
  const size_t rate = std::bit_ceil(leaf_points / kSamplesPerLeaf);
  std::vector<Point> sample = sample_positions(points, rate);
  const size_t leaf_count = std::bit_ceil((sample.size() * rate + leaf_points - 1) / leaf_points);

  Tree tree{std::vector<Cut>(leaf_count), std::vector<Leaf>(leaf_count)};
  grow(tree, 1, sample, Box{{-kMaxSteps, -kMaxSteps, 0}, {kMaxSteps, kMaxSteps, 0}});
  scatter(points, tree);
  tbb::parallel_for(size_t{0}, leaf_count,
                    [&](size_t leaf) { keep_shoalest(tree.leaves[leaf].points); });
  return std::move(tree.leaves);
}

}  // namespace leadline
