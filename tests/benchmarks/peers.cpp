#include "tests/benchmarks/peers.h"

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>
#include <CGAL/convex_hull_2.h>
#include <meshoptimizer.h>

#include <algorithm>
#include <map>
#include <set>

#include "libcore/tin/orientation.h"

namespace leadline::benchmark {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Vertex = CGAL::Triangulation_vertex_base_with_info_2<uint32_t, Kernel>;
using Triangulation =
    CGAL::Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<Vertex>>;
using Face = Triangulation::Face_handle;

Kernel::Point_2 site(const Point& p) {
  return {static_cast<double>(p.x), static_cast<double>(p.y)};
}

Triangle corners_of(Face face) {
  return {face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()};
}

std::vector<Triangle> triangles_of(const Triangulation& triangulation) {
  std::vector<Triangle> triangles;
  triangles.reserve(triangulation.number_of_faces());
  for (const Face face : triangulation.finite_face_handles()) triangles.push_back(corners_of(face));
  return triangles;
}

class Greedy {
 public:
  explicit Greedy(std::span<const Point> points) : points_(points) {
    std::vector<Kernel::Point_2> sites(points.size());
    std::ranges::transform(points, sites.begin(), site);
    std::set<Kernel::Point_2> hull;
    CGAL::convex_hull_2(sites.begin(), sites.end(), std::inserter(hull, hull.end()));
    std::vector<uint32_t> inside;
    for (uint32_t i = 0; i < sites.size(); ++i) {
      if (hull.contains(sites[i])) {
        triangulation_.insert(sites[i])->info() = i;
      } else {
        inside.push_back(i);
      }
    }
    triangles_ = hull.size() - 2;
    file_under_faces(inside, {});
  }

  std::vector<Triangle> refine_to(size_t budget) {
    while (triangles_ + 2 <= budget && !by_error_.empty()) insert(by_error_.rbegin()->second);
    return triangles_of(triangulation_);
  }

 private:
  using Entry = std::pair<double, uint32_t>;  // A point's error, and the point.

  void insert(uint32_t point) {
    std::vector<Face> doomed;
    triangulation_.get_conflicts(site(points_[point]), std::back_inserter(doomed));
    std::vector<uint32_t> loose;
    for (const Face face : doomed) {
      const auto listed = under_.extract(face);
      if (listed.empty()) continue;
      by_error_.erase(listed.mapped().front());
      for (const Entry& entry : listed.mapped()) loose.push_back(entry.second);
    }
    std::erase(loose, point);
    const auto vertex = triangulation_.insert(site(points_[point]), doomed.front());
    vertex->info() = point;
    triangles_ += triangulation_.is_edge(vertex, triangulation_.infinite_vertex()) ? 1 : 2;
    file_under_faces(loose, vertex->face());
  }

  // Each face's list starts with its worst point, which is also in `by_error_`.
  void file_under_faces(std::span<const uint32_t> loose, Face face) {
    for (const uint32_t i : loose) {
      face = triangulation_.locate(site(points_[i]), face);
      if (int far = 0; face->has_vertex(triangulation_.infinite_vertex(), far))
        face = face->neighbor(far);
      std::vector<Entry>& list = under_[face];
      list.emplace_back(error_of(points_[i], corners_of(face)), i);
      if (list.back() < list.front()) continue;
      by_error_.erase(list.front());
      std::swap(list.front(), list.back());
      by_error_.insert(list.front());
    }
  }

  double error_of(const Point& p, const Triangle& t) const {
    Int128 volume = 0;
    for (size_t k = 0; k < 3; ++k) {
      volume +=
          twice_area(p, points_[t[(k + 1) % 3]], points_[t[(k + 2) % 3]]) * (p.z - points_[t[k]].z);
    }
    const Int128 area = twice_area(points_[t[0]], points_[t[1]], points_[t[2]]);
    return std::abs(static_cast<double>(volume) / static_cast<double>(area));
  }

  std::span<const Point> points_;
  Triangulation triangulation_;
  size_t triangles_ = 0;
  std::map<Face, std::vector<Entry>> under_;
  std::set<Entry> by_error_;
};

// Vertices come in CGAL's order, along a curve, which suits meshoptimizer's caches.
Mesh triangulate(std::span<const Point> points) {
  std::vector<std::pair<Kernel::Point_2, uint32_t>> sites;
  sites.reserve(points.size());
  for (uint32_t i = 0; i < points.size(); ++i) sites.emplace_back(site(points[i]), i);
  const Triangulation triangulation(sites.begin(), sites.end());
  Mesh mesh;
  mesh.vertices.reserve(points.size());
  for (const auto vertex : triangulation.finite_vertex_handles()) {
    const uint32_t source =
        std::exchange(vertex->info(), static_cast<uint32_t>(mesh.vertices.size()));
    mesh.vertices.push_back(points[source]);
  }
  mesh.triangles = triangles_of(triangulation);
  return mesh;
}

}  // namespace

Mesh meshoptimizer_level(const Cloud& cloud, size_t triangles) {
  Mesh mesh = triangulate(cloud.points);
  const Vec3 origin = cloud.lattice.position(mesh.vertices[0]);
  std::vector<std::array<float, 3>> local;
  local.reserve(mesh.vertices.size());
  for (const Point& vertex : mesh.vertices) {
    const Vec3 p = cloud.lattice.position(vertex);
    local.push_back({static_cast<float>(p.x - origin.x), static_cast<float>(p.y - origin.y),
                     static_cast<float>(p.z - origin.z)});
  }
  uint32_t* corners = mesh.triangles.front().data();
  const size_t kept = meshopt_simplify(corners, corners, 3 * mesh.triangles.size(),
                                       local.front().data(), local.size(), sizeof local[0],
                                       3 * triangles, 1, meshopt_SimplifyLockBorder, nullptr);
  mesh.triangles.resize(kept / 3);
  return mesh;
}

Mesh greedy_level(std::span<const Point> points, size_t triangles) {
  return {{points.begin(), points.end()}, Greedy(points).refine_to(triangles)};
}

}  // namespace leadline::benchmark
