#include "samples/estuary/noise.h"

#include <bit>
#include <numbers>

namespace leadline::estuary {

// SplitMix64.
uint64_t Random::bits() {
  state_ += 0x9e3779b97f4a7c15;
  uint64_t z = state_;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

double Random::uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }

double Random::normal() {
  double sum = -2;
  for (int i = 0; i < 4; ++i) sum += uniform();
  return sum * std::numbers::sqrt3;
}

double Noise::at(Place p, double size) const {
  // Each size gets its own grid, turned so that no feature lines up with north.
  const uint64_t field = Random(seed_ ^ std::bit_cast<uint64_t>(size)).bits();
  const Place axis = field % 2 == 0 ? Place{0.8, 0.6} : Place{0.28, 0.96};
  const Place q = in_frame(p, axis) * (1 / size) + Place{size, size};
  const Place cell{std::floor(q.x), std::floor(q.y)};

  const auto corner = [&](Place step) {
    const auto column = static_cast<uint64_t>(static_cast<int64_t>(cell.x + step.x));
    const auto row = static_cast<uint64_t>(static_cast<int64_t>(cell.y + step.y));
    const uint64_t bits = Random(field + (column << 32) + row).bits();
    const Place slope{static_cast<int32_t>(bits) * 0x1p-30,
                      static_cast<int32_t>(bits >> 32) * 0x1p-30};
    return dot(slope, q - cell - step);
  };
  const auto blend = [](double a, double b, double t) {
    return a + (b - a) * t * t * t * (10 + t * (6 * t - 15));
  };
  const Place t = q - cell;
  return blend(blend(corner({0, 0}), corner({1, 0}), t.x),
               blend(corner({0, 1}), corner({1, 1}), t.x), t.y);
}

double Noise::fractal(Place p, double size, int octaves) const {
  double sum = 0;
  double share = 1;
  for (int i = 0; i < octaves; ++i) {
    sum += share * at(p, size * share);
    share /= 2;
  }
  return sum;
}

Place Noise::warp(Place p, double size, double reach) const {
  return p + Place{at(p, size), at(p, size * 1.01)} * reach;
}

}  // namespace leadline::estuary
