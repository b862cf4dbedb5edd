#pragma once

#include <optional>
#include <vector>

#include "libcore/cloud/box.h"
#include "libcore/tin/mesh.h"

namespace leadline {

/// A position in plan, in lattice steps that need not be whole.
struct PlanSteps {
  double x = 0;
  double y = 0;
};

/// Steps. A sounding's typed position misses its lattice point by less, through rounding alone.
inline constexpr double kSamePlace = 1e-3;

/// Snaps to a lattice point within kSamePlace.
PlanSteps to_plan_steps(const Lattice& lattice, const Vec3& position);

/// Finds triangles by position, through a hierarchy of their boxes.
class Locator {
 public:
  struct Hit {
    uint32_t triangle = kNone;
    double distance = 0;  ///< In steps of x; 0 inside the triangle.
    double height = 0;    ///< In steps of z, at the triangle's nearest point.
  };

  /// `mesh` must outlive the locator. `aspect` is the length of a step in y over one in x.
  explicit Locator(const Mesh& mesh, double aspect = 1);

  /// The nearest triangle in plan, if one lies within `radius` steps of x.
  std::optional<Hit> nearest(PlanSteps at, double radius) const;

 private:
  void search(size_t tier, size_t first, PlanSteps at, Hit& best) const;
  double distance_to(const Box& box, PlanSteps at) const;
  Hit probe(uint32_t triangle, PlanSteps at) const;

  const Mesh& mesh_;
  double aspect_;
  std::vector<uint32_t> order_;
  std::vector<std::vector<Box>> tiers_;  // The first has a box for each triangle in `order_`.
};

}  // namespace leadline
