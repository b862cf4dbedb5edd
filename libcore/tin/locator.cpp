#include "libcore/tin/locator.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace leadline {
namespace {

constexpr size_t kBranching = 8;

}  // namespace

PlanSteps to_plan_steps(const Lattice& lattice, const Vec3& position) {
  const auto to_steps = [](const Axis& axis, double coordinate) {
    const double steps = (coordinate - axis.offset) / axis.step();
    return std::abs(steps - std::round(steps)) < kSamePlace ? std::round(steps) : steps;
  };
  return {to_steps(lattice.x, position.x), to_steps(lattice.y, position.y)};
}

Locator::Locator(const Mesh& mesh, double aspect)
    : mesh_(mesh), aspect_(aspect), order_(curve_order(mesh)), tiers_(1) {
  tiers_[0].resize(order_.size());
  for (size_t i = 0; i < order_.size(); ++i) {
    for (const uint32_t v : mesh.triangles[order_[i]]) tiers_[0][i].add(mesh.vertices[v]);
  }
  while (tiers_.back().size() > kBranching) {
    const std::vector<Box>& below = tiers_.back();
    std::vector<Box> tier((below.size() + kBranching - 1) / kBranching);
    for (size_t i = 0; i < below.size(); ++i) tier[i / kBranching].add(below[i]);
    tiers_.push_back(std::move(tier));
  }
}

std::optional<Locator::Hit> Locator::nearest(PlanSteps at, double radius) const {
  // Most positions are inside, and a search that knows it opens far fewer boxes.
  for (const double reach : {0.0, radius}) {
    Hit best{.distance = reach};
    search(tiers_.size() - 1, 0, at, best);
    if (best.triangle != kNone) return best;
  }
  return std::nullopt;
}

void Locator::search(size_t tier, size_t first, PlanSteps at, Hit& best) const {
  const std::vector<Box>& boxes = tiers_[tier];
  for (size_t i = first; i < std::min(first + kBranching, boxes.size()); ++i) {
    if (best.triangle != kNone && best.distance == 0) return;
    if (distance_to(boxes[i], at) > best.distance) continue;
    if (tier > 0) {
      search(tier - 1, i * kBranching, at, best);
    } else if (const Hit hit = probe(order_[i], at); hit.distance <= best.distance) {
      best = hit;
    }
  }
}

double Locator::distance_to(const Box& box, PlanSteps at) const {
  const auto gap = [](double value, int64_t min, int64_t max) {
    return value - std::clamp(value, static_cast<double>(min), static_cast<double>(max));
  };
  const double dx = gap(at.x, box.min.x, box.max.x);
  const double dy = gap(at.y, box.min.y, box.max.y) * aspect_;
  return std::sqrt(dx * dx + dy * dy);
}

Locator::Hit Locator::probe(uint32_t triangle, PlanSteps at) const {
  std::array<Vec3, 3> corners;
  for (size_t k = 0; k < 3; ++k) {
    const Point& p = mesh_.vertices[mesh_.triangles[triangle][k]];
    corners[k] = {static_cast<double>(p.x) - at.x, static_cast<double>(p.y) - at.y,
                  static_cast<double>(p.z)};
  }
  Hit outside{triangle, INFINITY, 0};
  double weights = 0;
  double rise = 0;
  for (size_t k = 0; k < 3; ++k) {
    const Vec3& a = corners[(k + 1) % 3];
    const Vec3& b = corners[(k + 2) % 3];
    const double weight = a.x * b.y - a.y * b.x;
    weights += weight;
    rise += weight * (corners[k].z - corners[0].z);
    if (weight >= 0) continue;
    const double dx = b.x - a.x;
    const double dy = (b.y - a.y) * aspect_;
    const double share = -(a.x * dx + a.y * aspect_ * dy) / (dx * dx + dy * dy);
    const double along = std::clamp(share, 0.0, 1.0);
    const double distance = std::hypot(a.x + along * dx, a.y * aspect_ + along * dy);
    if (distance < outside.distance) outside = {triangle, distance, std::lerp(a.z, b.z, along)};
  }
  if (std::isfinite(outside.distance) || weights <= 0) return outside;
  return {triangle, 0, corners[0].z + rise / weights};
}

}  // namespace leadline
