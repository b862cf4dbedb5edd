#include "viewer/scene/transect.h"

#include "formats/product/blame.h"
#include "libcore/tin/profile.h"

namespace leadline::viewer {

Transect cut_transect(const Scene& scene, const glm::dvec3& from, const glm::dvec3& to) {
  Transect transect{from, to, {}};
  for (const Product& product : scene.products()) {
    const auto cut = [&] {
      return cut_profile(product.tin(), product.from_scene(from), product.from_scene(to));
    };
    for (const ProfilePiece& piece : blaming(product.tin().name(), cut)) {
      std::vector<glm::dvec3>& points = transect.pieces.emplace_back();
      for (const ProfilePoint& p : piece) {
        points.push_back(glm::mix(from, to, p.along));
        points.back().z = p.elevation * product.crs().vertical.metres;
      }
    }
  }
  return transect;
}

}  // namespace leadline::viewer
