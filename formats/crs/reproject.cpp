#include "formats/crs/reproject.h"

#include <fmt/core.h>

#include "formats/crs/parse.h"
#include "formats/crs/read_wkt.h"
#include "formats/crs/transform.h"
#include "formats/io/errors.h"

namespace leadline {

Crs target_crs(const Crs& own, const std::string& text) {
  CrsParts target = parse_crs_flag("--to-crs", text).value();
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
  transform.apply(positions);
  if (transform.knows_datum_shift()) return {};
  return {no_datum_shift(from.name, to.name)};
}

}  // namespace leadline
