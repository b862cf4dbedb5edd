#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formats/crs/transform.h"
#include "formats/product/tin_file.h"
#include "viewer/scene/space.h"

namespace leadline::viewer {

/// A TIN on disk, and where it lies in the scene. Any thread may use it.
class Product {
 public:
  /// Without `first` the product's own CRS is the scene's. Adds to `warnings`.
  /// Throws DataError, also if the two cannot be shown together.
  Product(const std::string& path, const Product* first, std::vector<std::string>& warnings);

  const TinFile& tin() const { return tin_; }
  const Crs& crs() const { return tin_.recipe().provenance.crs; }

  std::vector<glm::dvec3> to_scene(std::span<const Point> points) const;
  Bounds to_scene(const Box& box) const;
  /// In the product's own coordinates; z is 0.
  Vec3 from_scene(const glm::dvec3& position) const;

 private:
  TinFile tin_;
  double scene_unit_metres_;
  std::unique_ptr<CrsTransform> into_scene_;  // None in the scene's own CRS.
  std::unique_ptr<CrsTransform> out_of_scene_;
};

}  // namespace leadline::viewer
