#include "formats/crs/reproject.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>

#include "formats/crs/parse.h"
#include "formats/crs/read_wkt.h"
#include "formats/crs/transform.h"
#include "formats/io/errors.h"

namespace leadline {

Crs target_crs(const Crs& own, const std::string& text) {
  CrsParts target = parse_crs(text);
  if (!target.vertical.datum.empty()) {
    throw UsageError("--to-crs: heights are not converted; name a horizontal CRS only");
  }
  target.vertical = read_wkt(own.wkt).parts.vertical;
  target.vertical.unit = own.vertical;
  return join(target);
}

std::vector<std::string> reproject(std::span<Vec3> positions, const Crs& from, const Crs& to,
                                   const std::string& file) {
  if (from.wkt.empty() || to.wkt.empty()) {
    throw DataError(file, fmt::format("cannot be related to {}, because the product has no CRS; "
                                      "build it with --crs",
                                      from.wkt.empty() ? to.name : from.name));
  }
  const CrsTransform transform(from, to);
  constexpr size_t kBatch = 16384;
  tbb::parallel_for(size_t{0}, positions.size(), kBatch, [&](size_t first) {
    const std::span<Vec3> batch =
        positions.subspan(first, std::min(kBatch, positions.size() - first));
    std::vector<double> x(batch.size());
    std::vector<double> y(batch.size());
    std::ranges::transform(batch, x.begin(), &Vec3::x);
    std::ranges::transform(batch, y.begin(), &Vec3::y);
    transform.apply(x, y);
    for (size_t i = 0; i < batch.size(); ++i) batch[i] = {x[i], y[i], batch[i].z};
  });
  if (transform.knows_datum_shift()) return {};
  return {fmt::format("no datum shift is known from {} to {}, so none was applied", from.name,
                      to.name)};
}

}  // namespace leadline
