#pragma once

#include <memory>
#include <span>
#include <string>

#include "formats/crs/crs.h"
#include "libcore/cloud/cloud.h"

namespace leadline {

/// Moves x and y from one CRS to another, with the grids installed and never the network.
/// Heights are no part of it. Longitudes may run from -180 to 360.
class CrsTransform {
 public:
  /// Throws DataError if either CRS is unknown or nothing relates the two.
  CrsTransform(const Crs& from, const Crs& to);
  ~CrsTransform();

  /// In place. A position that has no image becomes NaN.
  /// Several threads may call it at once.
  void apply(std::span<Vec3> positions) const;

  /// False where the datums differ and no shift between them is known, so that none is applied.
  bool knows_datum_shift() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The warning for a transformation that knows none, between CRSs of these names.
std::string no_datum_shift(const std::string& from, const std::string& to);

}  // namespace leadline
