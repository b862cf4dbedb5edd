#include "viewer/scene/scene.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "formats/product/blame.h"
#include "libcore/tin/selection.h"

namespace leadline::viewer {
namespace {

constexpr uint64_t kSurveyTriangles = 6000;

// Strays are not streamed.
constexpr uint64_t kMaxStrays = 1'000'000;

}  // namespace

Scene::Scene(std::span<const std::string> paths) {
  for (const std::string& path : paths) {
    const Product* first = products_.empty() ? nullptr : &products_.front();
    const Product& product = products_.emplace_back(path, first, warnings_);
    blaming(product.tin().name(), [&] { survey(product); });
  }
  std::ranges::sort(facets_, {}, &Facet::elevation);
  const glm::dvec3 size = glm::max(bounds_.size(), 1e-3);
  const double side = std::max(size.x, size.y);
  grid_ = {bounds_.centre(), glm::dvec3(side, side, size.z) / 0x1p30};
}

void Scene::survey(const Product& product) {
  const TinFile& tin = product.tin();
  const Bounds own = product.to_scene(tin.block(BlockId::kRoot).bounds);
  bounds_.add(own.min);
  bounds_.add(own.max);
  if (strays_.size() + tin.counts().strays > kMaxStrays) {
    warnings_.push_back(fmt::format("{}: its {} points outside the surface are too many to show",
                                    tin.name(), tin.counts().strays));
  } else {
    for (const glm::dvec3& stray : product.to_scene(tin.strays()))
      bounds_.add(strays_.emplace_back(stray));
  }

  const uint64_t budget = std::min(kSurveyTriangles, tin.counts().triangles / 4);
  const Selection coarse = select_by_triangles(tin, tin.head().base.triangles.size() + budget);
  const Mesh mesh = extract_mesh(tin, coarse);
  const std::vector<glm::dvec3> v = product.to_scene(mesh.vertices);
  landmarks_.insert(landmarks_.end(), v.begin(), v.end());
  double area = 0;
  for (const Triangle& t : mesh.triangles) {
    const double own_area = std::abs(glm::cross(v[t[1]] - v[t[0]], v[t[2]] - v[t[0]]).z) / 2;
    for (const uint32_t corner : t) facets_.push_back({v[corner].z, own_area / 3});
    area += own_area;
  }
  const double edge = std::sqrt(2 * area / static_cast<double>(mesh.triangles.size()));
  roughness_ = std::max(roughness_, coarse.error / edge);
}

double Scene::elevation_quantile(double share) const {
  double left = 0;
  for (const Facet& facet : facets_) left += facet.area * share;
  for (const Facet& facet : facets_) {
    left -= facet.area;
    if (left <= 0) return facet.elevation;
  }
  return facets_.back().elevation;
}

Vec3 Scene::to_coordinates(const glm::dvec3& p) const {
  return {p.x / crs().horizontal.metres, p.y / crs().horizontal.metres,
          p.z / crs().vertical.metres};
}

glm::dvec3 Scene::from_coordinates(const Vec3& p) const {
  return {p.x * crs().horizontal.metres, p.y * crs().horizontal.metres,
          p.z * crs().vertical.metres};
}

}  // namespace leadline::viewer
