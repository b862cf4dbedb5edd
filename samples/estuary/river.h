#pragma once

#include <span>
#include <vector>

#include "samples/estuary/shapes.h"

namespace leadline::estuary {

struct Station {
  Place centre;
  Place downstream;      ///< A unit vector.
  double chainage = 0;   ///< Metres from the upstream end.
  double width = 0;      ///< From bank top to bank top.
  double curvature = 0;  ///< Per metre; positive where the river turns left.
};

/// Where a place lies with respect to the river.
struct RiverPosition {
  Station station;  ///< The one abreast of the place.
  double left = 0;  ///< Metres from the centreline; negative on the right.

  /// Negative within the channel.
  double beyond_bank() const { return std::abs(left) - station.width / 2; }
};

/// The course of a river that meanders in from the west, widens, and ends on its ebb shoal.
class River {
 public:
  static constexpr double kMouthChainage = 1500;

  River();

  /// A station every two metres, from outside the survey to the end of the ebb channel.
  std::span<const Station> centreline() const { return stations_; }
  /// Interpolates; a chainage beyond either end gives that end.
  Station at(double chainage) const;
  RiverPosition locate(Place p) const;
  /// Near 1 on the inside of a bend and 0 on the outside, without a step anywhere.
  double inside_bend(Place p) const;

 private:
  std::vector<Station> stations_;
};

}  // namespace leadline::estuary
