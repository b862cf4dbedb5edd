#include "libcore/cloud/box.h"

#include <tbb/blocked_range.h>
#include <tbb/parallel_reduce.h>

namespace leadline {

Box bounds_of(std::span<const Point> points) {
  using Range = tbb::blocked_range<size_t>;
  const auto add_points = [&](const Range& range, Box box) {
    for (const Point& p : points.subspan(range.begin(), range.size())) box.add(p);
    return box;
  };
  const auto join = [](Box a, const Box& b) {
    a.add(b);
    return a;
  };
  return tbb::parallel_reduce(Range(0, points.size(), 65536), Box{}, add_points, join);
}

}  // namespace leadline
