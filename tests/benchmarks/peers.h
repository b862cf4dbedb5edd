#pragma once

// The methods that Leadline is measured beside, on CGAL's own Delaunay triangulation.

#include <span>

#include "libcore/tin/mesh.h"

namespace leadline::benchmark {

/// meshoptimizer's quadric simplification to one level, with the outline locked.
Mesh meshoptimizer_level(const Cloud& cloud, size_t triangles);

/// Garland and Heckbert's greedy insertion: the hull, then always the worst point.
/// Positions must not repeat.
Mesh greedy_level(std::span<const Point> points, size_t triangles);

}  // namespace leadline::benchmark
