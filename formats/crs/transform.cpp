#include "formats/crs/transform.h"

#include <fmt/format.h>
#include <ogr_spatialref.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <vector>

#include "formats/crs/gdal.h"
#include "formats/io/errors.h"

namespace leadline {

using Transformation = std::unique_ptr<OGRCoordinateTransformation>;

struct CrsTransform::State {
  /// A GDAL transformation serves one thread, so each gets a copy.
  OGRCoordinateTransformation& for_this_thread() {
    Transformation& copy = copies.local();
    if (!copy) {
      const std::lock_guard lock(mutex);
      copy.reset(original->Clone());
    }
    if (!copy) throw std::runtime_error("GDAL cannot copy a coordinate transformation");
    return *copy;
  }

  OGRSpatialReference from;
  OGRSpatialReference to;
  Transformation original;
  std::mutex mutex;
  tbb::enumerable_thread_specific<Transformation> copies;
};

CrsTransform::CrsTransform(const Crs& from, const Crs& to) : state_(std::make_unique<State>()) {
  const GdalScope scope;
  state_->from = import_horizontal(from.wkt);
  state_->to = import_horizontal(to.wkt);
  if (!state_->from.IsEmpty() && !state_->to.IsEmpty()) {
    state_->original.reset(OGRCreateCoordinateTransformation(&state_->from, &state_->to));
  }
  if (!state_->original) {
    const auto name = [](const Crs& crs) { return crs.name.empty() ? "an unknown CRS" : crs.name; };
    throw DataError(name(from), fmt::format("no transformation leads from it to {}", name(to)));
  }
}

CrsTransform::~CrsTransform() = default;

void CrsTransform::apply(std::span<Vec3> positions) const {
  constexpr size_t kBatch = 4096;
  tbb::parallel_for(size_t{0}, positions.size(), kBatch, [&](size_t first) {
    const std::span<Vec3> batch =
        positions.subspan(first, std::min(kBatch, positions.size() - first));
    std::vector<double> x(batch.size());
    std::vector<double> y(batch.size());
    std::vector<int> done(batch.size(), FALSE);
    std::ranges::transform(batch, x.begin(), &Vec3::x);
    std::ranges::transform(batch, y.begin(), &Vec3::y);
    const GdalScope scope;
    state_->for_this_thread().Transform(static_cast<int>(batch.size()), x.data(), y.data(), nullptr,
                                        done.data());
    for (size_t i = 0; i < batch.size(); ++i) {
      const bool placed = done[i] != FALSE && std::isfinite(x[i]) && std::isfinite(y[i]);
      batch[i].x = placed ? x[i] : NAN;
      batch[i].y = placed ? y[i] : NAN;
    }
  });
}

bool CrsTransform::knows_datum_shift() const {
  const GdalScope scope;
  const std::lock_guard lock(state_->mutex);
  if (state_->from.IsSameGeogCS(&state_->to) != 0) return true;
  OGRCoordinateTransformationOptions options;
  options.SetBallparkAllowed(false);
  return Transformation(OGRCreateCoordinateTransformation(&state_->from, &state_->to, options)) !=
         nullptr;
}

std::string no_datum_shift(const std::string& from, const std::string& to) {
  return fmt::format(
      "No datum shift from {} to {} is known, so none was applied; positions may be off by "
      "hundreds of metres.",
      from, to);
}

}  // namespace leadline
