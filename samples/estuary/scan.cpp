#include "samples/estuary/scan.h"

#include <tbb/parallel_for.h>

#include <vector>

#include "formats/crs/parse.h"
#include "formats/crs/resolve.h"

namespace leadline::estuary {
namespace {

// ASPRS classes.
constexpr uint8_t kGround = 2;
constexpr uint8_t kHighVegetation = 5;
constexpr uint8_t kLowNoise = 7;
constexpr uint8_t kBottom = 40;
constexpr uint8_t kWaterSurface = 41;
constexpr uint8_t kSubmergedObject = 43;

constexpr double kLidarReach = 5.5;       // Metres of water.
constexpr double kLeastSonarDepth = 4.5;  // The two overlap, as surveys are planned to.
constexpr double kPointsPerCell = 1.2;    // With overlaps, extra returns and the wreck lines.

constexpr Lattice kLattice{
    {.scale = 0.01, .offset = kOrigin.x}, {.scale = 0.01, .offset = kOrigin.y}, {.scale = 0.01}};

enum class Sensor { kLidar, kSonar };

/// One straight run of the aircraft or the launch.
struct Line {
  Sensor sensor = Sensor::kLidar;
  Place start;
  Place ahead;
  double length = 0;
  double swath = 0;
  double spacing = 0;
};

struct Return {
  Point point;
  uint8_t classification = 0;
};

std::vector<Line> plan_lines(const Wreck& wreck, double spacing) {
  constexpr double kRunIn = 40;
  constexpr int kFlightLines = 4;
  constexpr int kSonarLines = 32;
  std::vector<Line> lines;
  lines.reserve(kFlightLines + kSonarLines + 1);
  for (int i = 0; i < kFlightLines; ++i) {
    lines.push_back(
        {Sensor::kLidar, {-kRunIn, 125.0 + 250 * i}, {1, 0}, kExtent.x + 2 * kRunIn, 266, spacing});
  }
  // The river's pools, too, are deeper than the lidar reaches.
  for (int i = 0; i < kSonarLines; ++i) {
    lines.push_back(
        {Sensor::kSonar, {25.0 + 50 * i, -kRunIn}, {0, 1}, kExtent.y + 2 * kRunIn, 55, spacing});
  }
  const double run = 1.5 * wreck.length;
  lines.push_back(
      {Sensor::kSonar, wreck.centre - wreck.ahead * (run / 2), wreck.ahead, run, 44, spacing / 5});
  return lines;
}

Return make_return(Place p, double height, uint8_t classification) {
  return {kLattice.nearest_point({kOrigin.x + p.x, kOrigin.y + p.y, height}), classification};
}

uint8_t class_of(const Bed& bed) {
  if (bed.cover == Cover::kWreck) return kSubmergedObject;
  return bed.height < 0 ? kBottom : kGround;
}

void fire_lidar(const Estuary& estuary, Place p, Random& random, std::vector<Return>& returns) {
  const Bed bed = estuary.bed(p);
  if (bed.height < -0.3 && random.uniform() < 0.04) {
    const double swell = 0.12 * std::sin(p.x / 4 + p.y / 11) * ramp(estuary.offshore(p), -50, 100);
    returns.push_back(make_return(p, swell + 0.03 * random.normal(), kWaterSurface));
  }
  if (bed.height < -kLidarReach) return;

  if (bed.height > 0 && random.uniform() < 0.45 * estuary.woodland(p)) {
    returns.push_back(make_return(p, bed.height + 11 + 2 * random.normal(), kHighVegetation));
    if (random.uniform() < 0.5) return;
  }
  const double deviation = 0.015 + 0.003 * std::max(-bed.height, 0.0);
  returns.push_back(make_return(p, bed.height + deviation * random.normal(), class_of(bed)));
}

/// `outward` is 0 beneath the launch and ±1 at the outer beams, which are the noisiest.
void ping_sonar(const Estuary& estuary, Place p, double outward, Random& random,
                std::vector<Return>& returns) {
  const Bed bed = estuary.bed(p);
  if (bed.height > -kLeastSonarDepth && bed.cover != Cover::kWreck) return;
  if (random.uniform() < 0.002 * square(outward)) {
    returns.push_back(make_return(p, bed.height - 1 - 5 * random.uniform(), kLowNoise));
    return;
  }
  const double deviation = (0.008 - 0.0005 * bed.height) * (1 + square(outward));
  returns.push_back(make_return(p, bed.height + deviation * random.normal(), class_of(bed)));
}

/// One sweep of the mirror or one ping, `along` metres into the line.
std::vector<Return> sweep(const Estuary& estuary, const Line& line, double along, Random random) {
  const double wander = along / 60 + line.start.x + line.start.y;
  const double drift = 0.02 * line.swath * std::sin(wander);
  const double yaw = line.sensor == Sensor::kSonar ? 0.03 * std::sin(3.1 * wander) : 0;
  // The lidar's conical scan draws arcs.
  const double bow = line.sensor == Sensor::kLidar ? 30 : 0;
  const Place left{-line.ahead.y, line.ahead.x};
  const int shots = static_cast<int>(std::ceil(line.swath / line.spacing));
  const double phase = random.uniform();

  std::vector<Return> returns;
  for (int shot = 0; shot < shots; ++shot) {
    const double outward = 2 * (shot + phase) / shots - 1;
    const double across = outward * line.swath / 2;
    const double forward =
        yaw * across - bow * square(outward) + 0.08 * line.spacing * random.normal();
    const Place p = line.start + line.ahead * (along + forward) + left * (across + drift);
    if (p.x < 0 || p.y < 0 || p.x > kExtent.x || p.y > kExtent.y) continue;
    if (line.sensor == Sensor::kLidar) {
      fire_lidar(estuary, p, random, returns);
    } else {
      ping_sonar(estuary, p, outward, random, returns);
    }
  }
  return returns;
}

void append(const Return& echo, CloudFile& file) {
  file.cloud.points.push_back(echo.point);
  file.classes.push_back(echo.classification);
}

}  // namespace

CloudFile scan(const Estuary& estuary, size_t points) {
  CloudFile file;
  file.name = "estuary";
  file.cloud.lattice = kLattice;
  file.crs = declare_crs(join(parse_crs(std::string(kCrs))));

  const double spacing =
      std::sqrt(kPointsPerCell * kExtent.x * kExtent.y / static_cast<double>(points));
  Random seeds(estuary.seed());
  for (const Line& line : plan_lines(estuary.wreck(), spacing)) {
    const uint64_t seed = seeds.bits();
    std::vector<std::vector<Return>> sweeps(static_cast<size_t>(line.length / line.spacing) + 1);
    tbb::parallel_for(size_t{0}, sweeps.size(), [&](size_t i) {
      sweeps[i] = sweep(estuary, line, static_cast<double>(i) * line.spacing, Random(seed + i));
    });
    for (const std::vector<Return>& returns : sweeps) {
      for (const Return& echo : returns) append(echo, file);
    }
  }
  const Place mast = estuary.wreck().mast();
  append(make_return(mast, estuary.bed(mast).height, kSubmergedObject), file);
  return file;
}

}  // namespace leadline::estuary
