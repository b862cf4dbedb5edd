#include "samples/estuary/river.h"

#include <numbers>

namespace leadline::estuary {
namespace {

constexpr double kSpacing = 2;
constexpr double kLength = River::kMouthChainage + 300;
constexpr size_t kCoarseStride = 12;

/// A sine-generated meander, skewed by its third harmonic, that lengthens and dies out seaward.
double heading_at(double chainage) {
  const double phase = 2 * std::numbers::pi * (chainage / 470 - square(chainage / 1750)) + 0.4;
  const double swing = (1.5 + 0.22 * std::sin(chainage / 150 - 2)) * ramp(chainage, 1780, 820);
  return swing * (std::sin(phase) + 0.07 * std::cos(3 * phase)) - 0.08;
}

double width_at(double chainage) {
  const double funnel = 62 * ramp(chainage, 650, 1420) + 70 * ramp(chainage, 1500, kLength);
  const double throat = 26 * bell(chainage - River::kMouthChainage, 60);
  return 44 + 4 * std::sin(chainage / 47) + funnel - throat;
}

}  // namespace

River::River() {
  Place centre{-70, 470};
  for (int i = 0; i * kSpacing <= kLength; ++i) {
    const double chainage = i * kSpacing;
    stations_.push_back({.centre = centre,
                         .downstream = direction(heading_at(chainage)),
                         .chainage = chainage,
                         .width = width_at(chainage),
                         .curvature = heading_at(chainage + 0.5) - heading_at(chainage - 0.5)});
    centre = centre + direction(heading_at(chainage + kSpacing / 2)) * kSpacing;
  }
}

Station River::at(double chainage) const {
  const double index = std::clamp(chainage, 0.0, kLength) / kSpacing;
  const size_t i = std::min(static_cast<size_t>(index), stations_.size() - 2);
  const double t = index - static_cast<double>(i);
  const Station& a = stations_[i];
  const Station& b = stations_[i + 1];
  const Place downstream = a.downstream * (1 - t) + b.downstream * t;
  return {.centre = a.centre * (1 - t) + b.centre * t,
          .downstream = downstream * (1 / length(downstream)),
          .chainage = index * kSpacing,
          .width = std::lerp(a.width, b.width, t),
          .curvature = std::lerp(a.curvature, b.curvature, t)};
}

RiverPosition River::locate(Place p) const {
  const auto nearest = [&](size_t first, size_t end, size_t stride) {
    size_t best = first;
    double least = HUGE_VAL;
    for (size_t i = first; i < end; i += stride) {
      const Place offset = p - stations_[i].centre;
      if (const double distance = dot(offset, offset); distance < least) {
        least = distance;
        best = i;
      }
    }
    return best;
  };
  const size_t rough = nearest(0, stations_.size(), kCoarseStride);
  const Station& near = stations_[nearest(rough - std::min(rough, kCoarseStride),
                                          std::min(rough + kCoarseStride, stations_.size()), 1)];
  const Place local = in_frame(p - near.centre, near.downstream);
  const Station station = at(near.chainage + std::clamp(local.x, -kSpacing, kSpacing));
  return {station, std::copysign(length(p - station.centre), local.y)};
}

double River::inside_bend(Place p) const {
  double sum = 0;
  double weights = 0;
  for (size_t i = 0; i < stations_.size(); i += kCoarseStride) {
    const Station& station = stations_[i];
    const Place local = in_frame(p - station.centre, station.downstream);
    const double weight = 1 / square(square(dot(local, local) + 400));
    sum += weight * local.y * station.curvature;
    weights += weight;
  }
  return ramp(sum / weights, -0.1, 0.35);
}

}  // namespace leadline::estuary
