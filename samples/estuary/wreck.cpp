#include "samples/estuary/wreck.h"

namespace leadline::estuary {
namespace {

// Positions along the hull run from -1 at the stern to 1 at the bow.
constexpr double kMastAlong = 0.2;
constexpr double kMastRadius = 0.55;
constexpr double kMastHeight = 10;

/// As a share of the greatest breadth: a round stern, parallel sides and a pointed bow.
double breadth_at(double along) {
  if (along > 0.45) return 1 - square((along - 0.45) / 0.55);
  if (along < -0.72) return std::sqrt(std::max(1 - square((along + 0.72) / 0.28), 0.0));
  return 1;
}

/// What stands on the main deck or opens in it. `across` is ±1 at the widest sides.
double deck_works(double along, double across) {
  const auto within = [&](double aft, double fore, double half_breadth) {
    return along > aft && along < fore && std::abs(across) < half_breadth;
  };
  if (within(-0.72, -0.64, 0.24)) return 4.6;                            // Funnel.
  if (within(-0.56, -0.44, 0.7)) return 4;                               // Bridge.
  if (within(-0.8, -0.44, 0.6)) return 2.3;                              // Deckhouse.
  if (within(-0.32, 0.1, 0.56) || within(0.3, 0.62, 0.56)) return -2.2;  // Holds.
  return along > 0.7 ? 1.3 : 0;                                          // Forecastle.
}

}  // namespace

Place Wreck::mast() const { return centre + ahead * (kMastAlong * length / 2); }

std::optional<double> Wreck::height(Place p) const {
  const Place local = in_frame(p - centre, ahead);
  const double along = local.x / (length / 2);
  const double across = local.y / (beam / 2);
  if (std::abs(along) >= 1 || std::abs(across) >= breadth_at(along)) return std::nullopt;
  if (estuary::length(p - mast()) < kMastRadius) return kMastHeight;

  const double sheer = 0.9 * square(along);
  const double list = 0.55 * across;
  const double bulwark = breadth_at(along) - std::abs(across) < 0.12 ? 0.5 : 0;
  const double torn_plating = -2.2 * bell(along + 0.12, 0.09) * ramp(across, -0.3, -0.9);
  return 3.2 + sheer + list + bulwark + torn_plating + deck_works(along, across);
}

double Wreck::scour(Place p) const {
  const Place local = in_frame(p - centre, ahead);
  if (estuary::length(local) > 4 * length) return 0;
  // The ebb, which crosses the hull from port, draws each pit out into a tail.
  const auto pit = [&](double along) {
    const Place from = local - Place{along * length / 2, 0};
    return bell(from.x + 0.25 * from.y, 9) * bell(from.y, from.y > 0 ? 9 : 38);
  };
  const double moat = bell(local.y - beam / 2, 6) * bell(local.x, length / 2);
  const double lee_bank = bell(local.y + 20, 16) * bell(local.x - 5, length / 5);
  return -1.9 * pit(0.98) - 1.4 * pit(-0.98) - 0.7 * moat + 0.8 * lee_bank;
}

}  // namespace leadline::estuary
