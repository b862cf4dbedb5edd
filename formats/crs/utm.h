#pragma once

#include "formats/crs/parts.h"

namespace leadline {

/// The UTM zone of a place given in degrees, on the datum of `geographic` so that no datum shift
/// blurs it. North of 84° N and south of 80° S it is the UPS grid of WGS 84.
HorizontalCrs local_grid(const HorizontalCrs& geographic, double longitude, double latitude);

}  // namespace leadline
