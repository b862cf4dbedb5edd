#include "libcore/tin/profile.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "libcore/tin/block_mesh.h"
#include "libcore/tin/locator.h"

namespace leadline {
namespace {

struct Crossing {
  ProfilePoint in;
  ProfilePoint out;
};

class Cutter {
 public:
  Cutter(const TinSource& tin, PlanSteps from, PlanSteps to)
      : tin_(tin), from_(from), direction_{to.x - from.x, to.y - from.y} {}

  void cut_block(BlockId id, Mesh base, std::vector<Crossing>& crossings) const {
    const Mesh mesh = finest_mesh(tin_, id, std::move(base));
    const Block& block = tin_.block(id);
    if (block.child_count == 0) {
      for (const Triangle& t : mesh.triangles) {
        if (const std::optional<Crossing> crossing = cross(mesh, t)) crossings.push_back(*crossing);
      }
      return;
    }
    std::vector<Mesh> bases = child_bases(tin_, id, mesh);
    for (uint32_t k = 0; k < block.child_count; ++k) {
      const auto is_cut = [&](const Triangle& t) { return cross(bases[k], t).has_value(); };
      if (std::ranges::any_of(bases[k].triangles, is_cut))
        cut_block(block.child(k), std::move(bases[k]), crossings);
    }
  }

 private:
  // x along the line, y to its left, z as it is.
  Vec3 in_line_frame(const Point& p) const {
    const double x = static_cast<double>(p.x) - from_.x;
    const double y = static_cast<double>(p.y) - from_.y;
    const auto [dx, dy] = direction_;
    return {(x * dx + y * dy) / (dx * dx + dy * dy), y * dx - x * dy,
            tin_.head().lattice.z.coordinate(p.z)};
  }

  std::optional<Crossing> cross(const Mesh& mesh, const Triangle& t) const {
    Crossing whole = {{HUGE_VAL, 0}, {-HUGE_VAL, 0}};
    for (size_t k = 0; k < 3; ++k) {
      Vec3 a = in_line_frame(mesh.vertices[t[k]]);
      Vec3 b = in_line_frame(mesh.vertices[t[(k + 1) % 3]]);
      // From right to left, so that both triangles at an edge get the very same point.
      if (a.y > b.y) std::swap(a, b);
      if (a.y > 0 || b.y < 0 || a.y == b.y) continue;
      const double share = a.y / (a.y - b.y);
      const ProfilePoint met = {std::lerp(a.x, b.x, share), std::lerp(a.z, b.z, share)};
      if (met.along < whole.in.along) whole.in = met;
      if (met.along > whole.out.along) whole.out = met;
    }
    const double first = std::max(whole.in.along, 0.0);
    const double last = std::min(whole.out.along, 1.0);
    if (first >= last) return std::nullopt;
    const auto at = [&](double along) {
      const double share = (along - whole.in.along) / (whole.out.along - whole.in.along);
      return ProfilePoint{along, std::lerp(whole.in.elevation, whole.out.elevation, share)};
    };
    return Crossing{at(first), at(last)};
  }

  const TinSource& tin_;
  PlanSteps from_;
  PlanSteps direction_;
};

}  // namespace

std::vector<ProfilePiece> cut_profile(const TinSource& tin, const Vec3& from, const Vec3& to) {
  const PlanSteps start = to_plan_steps(tin.head().lattice, from);
  const PlanSteps end = to_plan_steps(tin.head().lattice, to);
  if (!std::isnormal(std::hypot(end.x - start.x, end.y - start.y))) return {};
  std::vector<Crossing> crossings;
  Cutter(tin, start, end).cut_block(BlockId::kRoot, tin.head().base, crossings);
  std::ranges::sort(crossings, {}, [](const Crossing& crossing) { return crossing.in.along; });

  std::vector<ProfilePiece> pieces;
  for (const Crossing& crossing : crossings) {
    if (pieces.empty() || crossing.in.along > pieces.back().back().along + 1e-12)
      pieces.push_back({crossing.in});
    // A line along an edge crosses it in both triangles.
    if (crossing.out.along > pieces.back().back().along) pieces.back().push_back(crossing.out);
  }
  return pieces;
}

}  // namespace leadline
