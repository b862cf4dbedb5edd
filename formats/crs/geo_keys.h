#pragma once

#include "formats/crs/resolve.h"

namespace leadline {

/// Reads the GeoTIFF keys of a declaration. A unit key overrules the unit that a CRS code implies,
/// because that is how writers express "this zone, in feet".
ResolvedCrs read_geo_keys(const CrsDeclaration& declaration);

}  // namespace leadline
