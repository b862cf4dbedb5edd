#include "libcore/tin/point_tracker.h"

#include <cmath>

#include "libcore/tin/locator.h"
#include "libcore/tin/orientation.h"
#include "libcore/tin/tin.h"

namespace leadline {
namespace {

// The general conversion is a slow library call.
double to_double(Int128 value) {
  const auto low = static_cast<int64_t>(value);
  return low == value ? static_cast<double>(low) : static_cast<double>(value);
}

}  // namespace

PointTracker::PointTracker(const Mesh& mesh, std::vector<Point>& points)
    : under_(mesh.triangles.size()), worst_(mesh.triangles.size()) {
  if (points.empty()) return;
  const Locator locator(mesh);
  uint32_t last = 0;
  std::erase_if(points, [&](const Point& p) {
    if (place(mesh, last, p)) return true;
    const auto hit = locator.nearest({static_cast<double>(p.x), static_cast<double>(p.y)}, 0);
    if (hit) last = hit->triangle;
    return hit && place(mesh, last, p);
  });
  points.shrink_to_fit();
}

bool PointTracker::place(const Mesh& mesh, uint32_t triangle, const Point& point) {
  const Point& a = mesh.vertices[mesh.triangles[triangle][0]];
  const Point& b = mesh.vertices[mesh.triangles[triangle][1]];
  const Point& c = mesh.vertices[mesh.triangles[triangle][2]];
  const Int128 of_a = twice_area(point, b, c);
  const Int128 of_b = twice_area(point, c, a);
  const Int128 of_c = twice_area(point, a, b);
  if (of_a < 0 || of_b < 0 || of_c < 0) return false;
  if (point == a || point == b || point == c) {
    ++vertices_found_;
    return true;
  }
  const auto below = [&](const Point& corner) { return static_cast<double>(point.z - corner.z); };
  const double sum =
      to_double(of_a) * below(a) + to_double(of_b) * below(b) + to_double(of_c) * below(c);
  const double deviation = std::abs(sum / to_double(of_a + of_b + of_c));
  if (deviation > worst_[triangle].steps) worst_[triangle] = {deviation, point};
  under_[triangle].push_back(point);
  return true;
}

void PointTracker::follow(const Mesh& mesh, std::span<const uint32_t> changed) {
  under_.resize(mesh.triangles.size());
  worst_.resize(mesh.triangles.size());
  moving_.clear();
  for (const uint32_t t : changed) {
    moving_.insert(moving_.end(), under_[t].begin(), under_[t].end());
    under_[t] = std::vector<Point>();
    worst_[t] = {};
  }
  size_t k = 0;
  for (const Point& point : moving_) {
    for (size_t tries = 1; !place(mesh, changed[k], point); ++tries) {
      if (tries == changed.size()) throw TinError("an increment uncovers a point");
      k = (k + 1) % changed.size();
    }
  }
}

}  // namespace leadline
