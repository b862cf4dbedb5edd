#pragma once

#include <cstdint>
#include <string_view>

#include "samples/estuary/noise.h"
#include "samples/estuary/river.h"
#include "samples/estuary/wreck.h"

namespace leadline::estuary {

/// Places run from (0, 0) to kExtent. Adding kOrigin gives coordinates in kCrs; they lie in the
/// open Atlantic, so that nobody takes the estuary for a real one.
inline constexpr Place kExtent{1600, 1000};
inline constexpr Place kOrigin{340'000, 5'430'000};
inline constexpr std::string_view kCrs = "EPSG:32629+5714";

enum class Cover { kSediment, kRock, kWreck };

struct Bed {
  double height = 0;  ///< Metres above mean sea level, which is also the water level.
  Cover cover = Cover::kSediment;
};

/// An ellipse that holds most of the reef's bare rock.
struct Reef {
  Place centre;
  Place strike;  ///< A unit vector along the ledges.
  double half_length = 0;
  double half_width = 0;
};

/// A made-up place: a tidal river that meanders between low hills and enters a bay, which has an
/// ebb shoal, sand waves, a reef off its northern headland and a wreck.
/// The seed changes the detail, never the layout. Any number of threads may read it.
class Estuary {
 public:
  explicit Estuary(uint64_t seed = 1);

  /// The solid surface, on land and under water.
  Bed bed(Place p) const;
  /// How much of the ground lies under trees, from 0 to 1.
  double woodland(Place p) const;
  /// Metres seaward of the shoreline, as if the river did not cut it; negative inland.
  double offshore(Place p) const;

  uint64_t seed() const { return seed_; }
  const River& river() const { return river_; }
  const Reef& reef() const { return reef_; }
  const Wreck& wreck() const { return wreck_; }

 private:
  double hills(Place p) const;
  double floodplain(Place p, const RiverPosition& position) const;
  double creeks(Place p) const;
  double dunes(Place p, double inland) const;
  double shelf(Place p, double seaward) const;
  double sand_waves(Place p, double depth) const;
  double with_channel(double ground, Place p, const RiverPosition& position) const;
  double rock(Place p, double seaward) const;

  uint64_t seed_;
  Noise noise_;
  River river_;
  Station mouth_;
  Reef reef_;
  Wreck wreck_;
};

}  // namespace leadline::estuary
