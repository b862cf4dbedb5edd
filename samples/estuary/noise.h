#pragma once

#include <cstdint>

#include "samples/estuary/shapes.h"

namespace leadline::estuary {

/// A stream of random numbers that, unlike the standard distributions, is the same everywhere.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t bits();
  /// From 0 up to 1.
  double uniform();
  /// Bell-shaped, with mean 0 and deviation 1, and never beyond ±3.5.
  double normal();

 private:
  uint64_t state_;
};

/// Smooth random fields, mostly within ±1. Fields of different `size` are unrelated.
class Noise {
 public:
  explicit Noise(uint64_t seed) : seed_(seed) {}

  /// Gradient noise with features about `size` metres across.
  double at(Place p, double size) const;
  /// A sum of `octaves` fields, each half as large and half as high as the last.
  double fractal(Place p, double size, int octaves) const;
  /// `p` pushed about by up to `reach` metres.
  Place warp(Place p, double size, double reach) const;

 private:
  uint64_t seed_;
};

}  // namespace leadline::estuary
