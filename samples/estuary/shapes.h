#pragma once

#include <algorithm>
#include <cmath>

// Plane vectors and the smooth curves from which the landforms are built.

namespace leadline::estuary {

/// Metres east and north of the estuary's south-west corner.
struct Place {
  double x = 0;
  double y = 0;

  friend Place operator+(Place a, Place b) { return {a.x + b.x, a.y + b.y}; }
  friend Place operator-(Place a, Place b) { return {a.x - b.x, a.y - b.y}; }
  friend Place operator*(Place a, double k) { return {a.x * k, a.y * k}; }
};

inline double dot(Place a, Place b) { return a.x * b.x + a.y * b.y; }
inline double length(Place a) { return std::sqrt(dot(a, a)); }

/// The unit vector at `angle`, in radians anticlockwise from east.
inline Place direction(double angle) { return {std::cos(angle), std::sin(angle)}; }

/// `p` as distances along the unit vector `axis` and to the left of it.
inline Place in_frame(Place p, Place axis) { return {dot(p, axis), axis.x * p.y - axis.y * p.x}; }

inline double square(double t) { return t * t; }

/// 1 at zero, and 1/e at ±width.
inline double bell(double t, double width) { return std::exp(-square(t / width)); }

/// Rises smoothly from 0 at `from` to 1 at `to`, which may lie either way round.
inline double ramp(double t, double from, double to) {
  const double s = std::clamp((t - from) / (to - from), 0.0, 1.0);
  return s * s * (3 - 2 * s);
}

/// The greater of two heights, with the crease rounded over `blend`.
inline double soft_max(double a, double b, double blend) {
  return std::max(a, b) + square(std::max(blend - std::abs(a - b), 0.0)) / (4 * blend);
}

/// A wave of period 1 between 0 and 1, which rises for the share `rise` of each period.
inline double sawtooth(double phase, double rise) {
  const double t = phase - std::floor(phase);
  return t < rise ? t / rise : (1 - t) / (1 - rise);
}

}  // namespace leadline::estuary
