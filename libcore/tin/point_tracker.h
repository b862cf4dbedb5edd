#pragma once

#include <span>
#include <vector>

#include "libcore/tin/mesh.h"

namespace leadline {

/// Keeps a survey's points under the triangles of a mesh while it is refined, to measure errors.
class PointTracker {
 public:
  struct Deviation {
    double steps = 0;  ///< Of height, unsigned.
    Point point;
  };

  /// Takes the points that lie in the mesh out of `points`, and drops those that are vertices.
  PointTracker(const Mesh& mesh, std::vector<Point>& points);

  /// After a vertex split: moves the points of the `changed` triangles to where they now belong.
  void follow(const Mesh& mesh, std::span<const uint32_t> changed);

  /// The worst point under a triangle.
  const Deviation& worst(uint32_t triangle) const { return worst_[triangle]; }
  std::vector<Point> take(uint32_t triangle) { return std::move(under_[triangle]); }

  /// How many of the mesh's vertices were among the points.
  uint64_t vertices_found() const { return vertices_found_; }

 private:
  bool place(const Mesh& mesh, uint32_t triangle, const Point& point);

  std::vector<std::vector<Point>> under_;
  std::vector<Deviation> worst_;
  std::vector<Point> moving_;
  uint64_t vertices_found_ = 0;
};

}  // namespace leadline
