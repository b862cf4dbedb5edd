#include "samples/estuary/estuary.h"

#include <array>
#include <numbers>

namespace leadline::estuary {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr double kWreckBed = -13.2;

struct Creek {
  Place mouth;
  Place head;
  double size;  ///< At the mouth, from 0 to 1.
};

constexpr auto kCreeks = std::to_array<Creek>({{{650, 490}, {560, 715}, 1},
                                               {{618, 570}, {490, 610}, 0.5},
                                               {{600, 615}, {715, 690}, 0.4},
                                               {{655, 455}, {680, 205}, 1},
                                               {{662, 385}, {750, 290}, 0.5},
                                               {{668, 325}, {545, 245}, 0.45}});

/// Metres beyond the edge of the valley floor; negative on it.
double beyond_valley(Place p) {
  const double axis = 500 - 0.04 * p.x;
  const double half_width = 185 + 0.1 * p.x + 28 * std::sin(p.x / 75 + (p.y > axis ? 2.4 : 0));
  return std::abs(p.y - axis) - half_width;
}

/// 1 where the northern hills meet the sea in cliffs, 0 along the beach.
double headland(Place p) { return ramp(p.y, 720, 850); }

}  // namespace

Estuary::Estuary(uint64_t seed)
    : seed_(seed),
      noise_(seed),
      mouth_(river_.at(River::kMouthChainage)),
      reef_{
          .centre = {1235, 810}, .strike = direction(-0.42), .half_length = 290, .half_width = 105},
      wreck_{.centre = {1390, 300}, .ahead = direction(0.95), .length = 78, .beam = 13} {}

double Estuary::offshore(Place p) const {
  const double bay = square((p.y - 430) / 430) * (p.y > 430 ? 60 : 75);
  const double promontory = 105 * bell(p.y - 890, 95);
  const double coves = 26 * headland(p) * noise_.fractal(p, 70, 4);
  const double inlet = -55 * bell(p.y - mouth_.centre.y, 75);
  return p.x - (mouth_.centre.x + bay + promontory + inlet + coves + 5 * noise_.at(p, 130));
}

/// Rounded spurs between branching dry valleys.
double Estuary::hills(Place p) const {
  const double rise = beyond_valley(p) + 34 * noise_.fractal(p, 170, 3);
  if (rise <= 0) return 0;
  const Place q = noise_.warp(p, 90, 20);
  const auto spurs = [&](double size) {
    const double n = noise_.at({q.x, q.y * 0.45}, size);
    return std::sqrt(square(n) + 0.006);
  };
  const double relief = 0.5 + 0.75 * spurs(210) + 0.2 * spurs(83) + 0.05 * spurs(37);
  const double slope = 1 - std::exp(-square(rise) / (rise + 25) / 130);
  const double summit = p.y > 500 ? 36 - 0.012 * p.x : 27 * ramp(p.x, 1000, 350);
  return slope * (summit * relief + 0.35 * noise_.fractal(p, 22, 3));
}

double Estuary::floodplain(Place p, const RiverPosition& position) const {
  const double from_bank = std::max(position.beyond_bank(), 0.0);
  const double inside = river_.inside_bend(p);
  const double marsh = ramp(p.x, 430, 680);
  const double level = 2.5 - 1.3 * ramp(p.x, 0, 750) + 0.16 * noise_.fractal(p, 90, 5);
  const double levee = 0.5 * (1 - inside) * bell(from_bank, 24);

  // Ridges that the bend left behind as it migrated.
  const double scroll_phase = from_bank / 13 + 0.9 * noise_.at(p, 45);
  const double scrolls =
      0.18 * inside * (1 - marsh) * bell(from_bank, 60) * std::sin(kTurn * scroll_phase);

  // A meander that was cut off and has half silted up.
  const Place from_oxbow = noise_.warp(p, 110, 12) - Place{330, 400};
  const double oxbow = 1.7 * bell(length(from_oxbow) - 62, 12) * ramp(from_oxbow.y, 55, -20);

  return level + levee + scrolls - oxbow - creeks(p);
}

/// How deep the creeks that drain the salt marsh have cut. Each thins out towards its head.
double Estuary::creeks(Place p) const {
  if (p.x < 450) return 0;
  const Place q = noise_.warp(p, 55, 17);
  double cut = 0;
  for (const Creek& creek : kCreeks) {
    const Place run = creek.head - creek.mouth;
    const Place local = in_frame(q - creek.mouth, run * (1 / length(run)));
    const double upstream = std::clamp(local.x / length(run), 0.0, 1.0);
    const double size = creek.size * (1 - upstream);
    const double phase = kTurn * local.x / (30 + 22 * creek.size);
    const double meander = (2 + 7 * size) * ramp(local.x, 0, 25) * std::sin(phase);
    const double aside = length({std::min(local.x, 0.0), local.y - meander});
    cut = std::max(cut, 1.9 * std::sqrt(size) * bell(aside, 2 + 5 * size));
  }
  return cut;
}

double Estuary::dunes(Place p, double inland) const {
  const double crest = inland + 7 * noise_.at(p, 48);
  const double ridges = 3.4 * bell(crest - 48, 11) + 2 * bell(crest - 80, 15);
  return (1 - headland(p)) * ridges * (1 + 0.55 * noise_.fractal(p, 24, 3));
}

/// A concave shoreface with a longshore bar, and the shoal that the ebb drops outside the mouth.
double Estuary::shelf(Place p, double seaward) const {
  const double profile = -0.215 * (std::pow(seaward + 30, 2.0 / 3) - std::pow(30, 2.0 / 3));
  const double bar_line = 62 + 9 * std::sin(p.y / 21) + 14 * noise_.at(p, 120);
  const double beach = (1 - headland(p)) * ramp(std::abs(p.y - mouth_.centre.y), 90, 210);
  const double bar = 0.9 * beach * bell(seaward - bar_line, 15);
  const double open_bed = profile + bar + 0.45 * ramp(seaward, 0, 200) * noise_.fractal(p, 190, 3);

  const Place jet = in_frame(noise_.warp(p, 95, 20) - mouth_.centre, mouth_.downstream);
  const double radius = length({jet.x - 85, jet.y * 0.92});
  const double crest = 0.9 * bell(radius - 140, 30) * ramp(jet.x, 0, 150);
  const double swash_bars = 0.3 * sawtooth(radius / 36 + noise_.at(p, 75), 0.25);
  const double shoal = -2.1 + crest + swash_bars * ramp(std::abs(jet.y), 30, 110);
  const double platform = std::lerp(open_bed, shoal, ramp(radius, 265, 135));
  return std::lerp(open_bed, soft_max(open_bed, platform, 0.5), ramp(seaward, 0, 40));
}

/// Their steep faces look seaward, and their crests fork where two trains meet.
double Estuary::sand_waves(Place p, double depth) const {
  const double field = ramp(depth, 6, 10) * ramp(p.y + 70 * noise_.at(p, 210), 690, 520);
  if (field == 0) return 0;
  const Place q = noise_.warp(noise_.warp(p, 150, 22), 47, 4.5);
  const auto train = [&](double angle, double wavelength) {
    const double saw = sawtooth(dot(q, direction(angle)) / wavelength, 0.72);
    return 0.6 * square(saw) + 0.4 * ramp(saw, 0, 1) - 0.4;
  };
  const double waves =
      std::lerp(train(-0.2, 31), train(-0.3, 24), ramp(noise_.at(p, 160), -0.2, 0.3));
  const double megaripples = 0.07 * noise_.at({q.x, q.y * 0.3 - q.x * 0.1}, 4.5);
  return field * ((0.95 + 0.45 * noise_.at(p, 105)) * waves + megaripples);
}

/// Pools and cut banks lie on the outside of bends and a little downstream; point bars opposite.
double Estuary::with_channel(double ground, Place p, const RiverPosition& position) const {
  const Station& station = position.station;
  const double across = (position.left + 1.6 * noise_.fractal(p, 28, 2)) / (station.width / 2);
  if (std::abs(across) > 1.6) return ground;

  const double bend = std::tanh(75 * river_.at(station.chainage - 18).curvature);
  const double from_mouth = station.chainage - River::kMouthChainage;
  const double pool =
      2 + 2.3 * square(bend) + 1.6 * ramp(from_mouth, -700, -100) + 2.8 * bell(from_mouth, 120);
  // Bending the cross axis moves the deepest line towards the outer bank.
  const double bank = std::clamp(across / (1 + 0.25 * std::max(bend * across, 0.0)), -1.0, 1.0);
  const double skewed = (bank + 0.5 * bend) / (1 + 0.5 * bend * bank);
  const double section = std::pow(std::max(1 - square(skewed), 0.0), 1.25);

  const double dune_phase = station.chainage / 13 + 0.7 * noise_.at(p, 21);
  const double bottom = -pool + (0.2 + 0.04 * pool) * section * sawtooth(dune_phase, 0.7);
  const double cut = section * ramp(from_mouth, 290, 90);
  return std::min(ground, std::lerp(ground, bottom, cut));
}

/// Tilted beds, broken by joints, that run out from the headland. Sand buries their low parts.
double Estuary::rock(Place p, double seaward) const {
  const Place local = in_frame(p - reef_.centre, reef_.strike);
  const Place ragged = noise_.warp(local, 85, 42);
  const double radius = length({ragged.x / reef_.half_length, ragged.y / reef_.half_width});
  const double reef = -4.7 - 0.018 * local.x - 5.5 * square(radius) + 1.6 * noise_.at(p, 100);
  const double platform = 0.2 - 0.06 * std::abs(seaward) - 9 * (1 - headland(p));
  const double body = soft_max(reef, platform, 3);
  if (body < -24) return body;

  const Place q = noise_.warp(local, 140, 13);
  const double fault = 9 * ramp(q.x + 0.4 * q.y, 28, 33) - 7 * ramp(q.x + 0.3 * q.y, -72, -68);
  const double bedding = q.y + fault + 1.6 * noise_.fractal(p, 15, 2);
  const double ledges =
      (1.7 + noise_.at(p, 55)) * sawtooth(bedding / 23, 0.8) + 0.55 * sawtooth(bedding / 7.3, 0.75);
  const double joints = 1.1 * bell(noise_.at({q.x + 0.35 * q.y, q.y * 0.22}, 58), 0.06);
  return body - 1.1 + ledges - joints + 1.5 * noise_.fractal(p, 64, 2) +
         0.35 * noise_.fractal(p, 9, 2);
}

Bed Estuary::bed(Place p) const {
  if (const std::optional<double> hull = wreck_.height(p)) {
    return {kWreckBed + *hull + 0.12 * noise_.at(p, 1.7), Cover::kWreck};
  }
  const RiverPosition position = river_.locate(p);
  const double seaward = offshore(p);
  double ground = 0;
  if (seaward < 0) {
    const double inland = -seaward;
    const double plain = floodplain(p, position) * ramp(inland, -30, 30) * (1 - bell(inland, 6));
    const double cliff = ramp(inland, 5, std::lerp(150, 26, headland(p)));
    ground = plain + cliff * hills(p) + dunes(p, inland) * ramp(position.beyond_bank(), 0, 45);
  } else {
    ground = shelf(p, seaward);
    const double swept_flat = bell(length(p - wreck_.centre), 0.8 * wreck_.length);
    ground += (1 - swept_flat) * sand_waves(p, -ground) + wreck_.scour(p);
  }
  ground = with_channel(ground, p, position);

  const double bedrock = rock(p, seaward);
  return bedrock > ground ? Bed{bedrock, Cover::kRock} : Bed{ground, Cover::kSediment};
}

double Estuary::woodland(Place p) const {
  const double copses = ramp(noise_.fractal(p, 150, 3), 0.15, 0.4);
  return copses * ramp(beyond_valley(p), -20, 30) * ramp(offshore(p), -120, -220);
}

}  // namespace leadline::estuary
