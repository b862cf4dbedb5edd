#include "tests/support/clouds.h"

#include <cmath>
#include <random>

namespace leadline::testing {

Cloud random_cloud(Layout layout, size_t count, uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto below = [&](int64_t limit) { return static_cast<int64_t>(random() % limit); };
  const auto side = static_cast<int64_t>(std::sqrt(count)) + 1;

  const auto place = [&](int64_t i) -> Point {
    switch (layout) {
      case Layout::kScattered:
        return {below(100 * side), below(100 * side)};
      case Layout::kGrid:
        return {i % side * 100, i / side * 100};
      case Layout::kCrowded:
        return {below(side + 2), below(side + 2)};
      case Layout::kTracks:
        return i % 2 == 0 ? Point{i * 7, i % 10 * 500} : Point{i % 10 * 700, i * 5};
      case Layout::kIslands:
        return {i % 3 * 90 * side + below(40 * side), i % 2 * 80 * side + below(40 * side)};
      case Layout::kOneOffALine:
        return i == 0 ? Point{50, 5000} : Point{30 * i, 10 * i};
      case Layout::kVast:
        return {below(int64_t{1} << 34), below(int64_t{1} << 33)};
    }
    return {};
  };

  Cloud cloud{{{0.01, 1, 500000}, {0.01, 1, 6000000}, {0.01, 1, -20}}, {}};
  for (int64_t i = 0; i < static_cast<int64_t>(count); ++i) {
    const Point p = place(i);
    const double waves =
        200 * std::sin(static_cast<double>(p.x) / 700) * std::cos(static_cast<double>(p.y) / 900);
    const int64_t rock = below(100) == 0 ? below(500) : 0;
    const bool dredged = p.x < 20 * side;
    cloud.points.push_back(
        {p.x - 1000, p.y - 1000, dredged ? -300 : std::llround(waves) + below(8) + rock});
  }
  return cloud;
}

}  // namespace leadline::testing
