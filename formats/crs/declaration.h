#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace leadline {

/// What a file says about its CRS, as stored. Any part may be empty, and parts may disagree.
struct CrsDeclaration {
  std::string wkt;
  /// The LAS 1.4 header's flag that WKT, not the keys, is authoritative.
  bool wkt_preferred = false;
  std::vector<uint16_t> geo_keys;   ///< GeoKeyDirectoryTag.
  std::vector<double> geo_doubles;  ///< GeoDoubleParamsTag.
  std::string geo_ascii;            ///< GeoAsciiParamsTag.
  /// The file says nothing itself, and `wkt` is from a .prj file beside it.
  bool wkt_from_sidecar = false;

  friend bool operator==(const CrsDeclaration&, const CrsDeclaration&) = default;
};

}  // namespace leadline
