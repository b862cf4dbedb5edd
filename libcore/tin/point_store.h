#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace leadline {

/// The low 32 bits of a count of steps. Differences between nearby points still come out right,
/// and twice as many fit in a register or the cache.
using LowSteps = int32_t;

/// Where a triangle's points lie in a PointStore.
struct Run {
  uint32_t start = 0;
  uint32_t count = 0;
};

/// Runs of points, each stored as all its x, then all its y, then all its z.
/// Vector code may read and write up to kSlack values past the end.
class PointStore {
 public:
  static constexpr size_t kSlack = 16;

  PointStore() = default;
  explicit PointStore(size_t capacity)
      : values_(std::make_unique_for_overwrite<LowSteps[]>(3 * capacity + kSlack)),
        capacity_(capacity) {}

  LowSteps* values(uint32_t start) const { return values_.get() + size_t{3} * start; }

  /// In points.
  size_t capacity() const { return capacity_; }
  uint32_t size() const { return size_; }

  /// Takes the values already written at the end as a run.
  Run claim(uint32_t count) {
    size_ += count;
    return {size_ - count, count};
  }

  /// Adds a run of `from`, which may be this store if the run lies at or after its end.
  Run append(const PointStore& from, Run run);

  /// Drops every point outside `runs`, and updates them.
  void compact(std::span<Run*> runs);

 private:
  std::unique_ptr<LowSteps[]> values_;
  size_t capacity_ = 0;
  uint32_t size_ = 0;
};

}  // namespace leadline
