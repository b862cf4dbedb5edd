#pragma once

#include <optional>

#include "samples/estuary/shapes.h"

namespace leadline::estuary {

/// A coaster that sits upright with a list: two open holds, a deckhouse aft and a standing mast.
struct Wreck {
  Place centre;
  Place ahead;  ///< A unit vector towards the bow.
  double length = 0;
  double beam = 0;

  /// The place of the least depth.
  Place mast() const;
  /// Metres above the undisturbed bed, or nothing outside the hull.
  std::optional<double> height(Place p) const;
  /// What the tide has dug (negative) or heaped up around the hull, in metres.
  double scour(Place p) const;
};

}  // namespace leadline::estuary
