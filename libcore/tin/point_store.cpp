#include "libcore/tin/point_store.h"

#include <algorithm>
#include <cstring>

namespace leadline {

Run PointStore::append(const PointStore& from, Run run) {
  std::memmove(values(size_), from.values(run.start), 3 * sizeof(LowSteps) * run.count);
  return claim(run.count);
}

void PointStore::compact(std::span<Run*> runs) {
  std::ranges::sort(runs, {}, &Run::start);
  size_ = 0;
  for (Run* run : runs) *run = append(*this, *run);
}

}  // namespace leadline
