#include "formats/crs/transform.h"

#include <fmt/format.h>
#include <ogr_spatialref.h>
#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <limits>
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

void CrsTransform::apply(std::span<double> x, std::span<double> y) const {
  assert(x.size() == y.size());
  constexpr size_t kBatch = 4096;
  const GdalScope scope;
  OGRCoordinateTransformation& transformation = state_->for_this_thread();
  std::vector<int> done;
  for (size_t first = 0; first < x.size(); first += kBatch) {
    done.assign(std::min(kBatch, x.size() - first), FALSE);
    transformation.Transform(static_cast<int>(done.size()), &x[first], &y[first], nullptr,
                             done.data());
    for (size_t i = first; i < first + done.size(); ++i) {
      if (done[i - first] == FALSE || !std::isfinite(x[i]) || !std::isfinite(y[i])) {
        x[i] = y[i] = std::numeric_limits<double>::quiet_NaN();
      }
    }
  }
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

}  // namespace leadline
