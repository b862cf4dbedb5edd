#include "viewer/scene/product.h"

#include <fmt/core.h>

#include <cmath>

#include "formats/crs/read_wkt.h"
#include "formats/io/errors.h"

namespace leadline::viewer {
namespace {

void check_heights_agree(const Product& product, const Product& first,
                         std::vector<std::string>& warnings) {
  const VerticalCrs own = read_wkt(product.crs().wkt).parts.vertical;
  const VerticalCrs other = read_wkt(first.crs().wkt).parts.vertical;
  if (own.datum.empty() != other.datum.empty()) {
    warnings.push_back(
        fmt::format("only one of {} and {} names its vertical datum; taking them to share it",
                    first.tin().name(), product.tin().name()));
  } else if (!own.datum.empty() && !same_datum(own, other)) {
    throw DataError(
        product.tin().name(),
        fmt::format("its heights are above {}, but those of {} above {}; view them apart",
                    own.datum, first.tin().name(), other.datum));
  }
}

}  // namespace

Product::Product(const std::string& path, const Product* first, std::vector<std::string>& warnings)
    : tin_(InputFile::open(path)), scene_unit_metres_(crs().horizontal.metres) {
  if (first == nullptr || first->crs().wkt == crs().wkt) return;
  if (crs().wkt.empty() || first->crs().wkt.empty()) {
    const Product* without = crs().wkt.empty() ? this : first;
    const Product* with = without == this ? first : this;
    throw DataError(without->tin().name(),
                    fmt::format("has no CRS, so it cannot be placed beside {}; build it with --crs",
                                with->tin().name()));
  }
  check_heights_agree(*this, *first, warnings);
  scene_unit_metres_ = first->crs().horizontal.metres;
  into_scene_ = std::make_unique<CrsTransform>(crs(), first->crs());
  out_of_scene_ = std::make_unique<CrsTransform>(first->crs(), crs());
  if (!into_scene_->knows_datum_shift()) {
    warnings.push_back(no_datum_shift(crs().name, first->crs().name));
  }
}

std::vector<glm::dvec3> Product::to_scene(std::span<const Point> points) const {
  const Lattice& lattice = tin_.head().lattice;
  std::vector<Vec3> own(points.size());
  for (size_t i = 0; i < points.size(); ++i) own[i] = lattice.position(points[i]);
  if (into_scene_) into_scene_->apply(own);
  const glm::dvec3 metres(scene_unit_metres_, scene_unit_metres_, crs().vertical.metres);
  std::vector<glm::dvec3> positions;
  positions.reserve(own.size());
  for (const Vec3& p : own) {
    if (std::isnan(p.x + p.y)) throw DataError(tin_.name(), "lies outside the first product's CRS");
    positions.push_back(glm::dvec3(p.x, p.y, p.z) * metres);
  }
  return positions;
}

Bounds Product::to_scene(const Box& box) const {
  // In another CRS the sides bulge, so their middles count too.
  std::vector<Point> marks;
  for (const int64_t x : {box.min.x, (box.min.x + box.max.x) / 2, box.max.x}) {
    marks.insert(marks.end(), {{x, box.min.y, box.min.z},
                               {x, (box.min.y + box.max.y) / 2, box.min.z},
                               {x, box.max.y, box.max.z}});
  }
  Bounds bounds;
  for (const glm::dvec3& mark : to_scene(marks)) bounds.add(mark);
  return bounds;
}

Vec3 Product::from_scene(const glm::dvec3& position) const {
  Vec3 own = {position.x / scene_unit_metres_, position.y / scene_unit_metres_, 0};
  if (out_of_scene_) out_of_scene_->apply({&own, 1});
  return own;
}

}  // namespace leadline::viewer
