#include "formats/cloud/degrees.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "libcore/cloud/box.h"

namespace leadline {
namespace {

bool in_range(double longitude, double latitude) {
  return std::abs(longitude) <= 360 && std::abs(latitude) <= 90;
}

struct Interval {
  double min = std::numeric_limits<double>::infinity();
  double max = -std::numeric_limits<double>::infinity();

  void add(double value) {
    min = std::min(min, value);
    max = std::max(max, value);
  }
  double width() const { return max - min; }
  double centre() const { return (min + max) / 2; }
};

}  // namespace

bool can_be_degrees(const Cloud& cloud) {
  size_t strays = 0;
  for (const Point& point : cloud.points) {
    const Vec3 p = cloud.lattice.position(point);
    if (!in_range(p.x, p.y) && ++strays > cloud.points.size() / 100) return false;
  }
  return true;
}

bool looks_like_degrees(const Cloud& cloud) {
  const auto possible = [&](const Point& point) {
    const Vec3 p = cloud.lattice.position(point);
    return in_range(p.x, p.y) || in_range(p.y, p.x);
  };
  if (cloud.points.empty() || !std::ranges::all_of(cloud.points, possible)) return false;

  const Box box = bounds_of(cloud.points);
  const Vec3 min = cloud.lattice.position(box.min);
  const Vec3 max = cloud.lattice.position(box.max);
  // A local grid starts at its origin, spans metres and seldom resolves a tenth of a millimetre.
  const bool at_origin = min.x <= 1 && max.x >= -1 && min.y <= 1 && max.y >= -1;
  const double extent = std::max(max.x - min.x, max.y - min.y);
  const bool fine = cloud.lattice.x.step() <= 1e-4;
  return !at_origin && (fine || (extent > 0 && extent < 1));
}

DegreeExtent degree_extent(std::span<const Cloud* const> clouds) {
  Interval around_greenwich;
  Interval around_date_line;
  Interval latitudes;
  for (const Cloud* cloud : clouds) {
    for (const Point& point : cloud->points) {
      const Vec3 p = cloud->lattice.position(point);
      const double east = p.x < 0 ? p.x + 360 : p.x;
      around_date_line.add(east);
      around_greenwich.add(east > 180 ? east - 360 : east);
      latitudes.add(p.y);
    }
  }
  const Interval longitudes =
      std::ranges::min(around_greenwich, around_date_line, {}, &Interval::width);
  return {std::remainder(longitudes.centre(), 360), latitudes.centre(), longitudes.width()};
}

}  // namespace leadline
