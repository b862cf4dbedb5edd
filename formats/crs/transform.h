#pragma once

#include <memory>
#include <span>

#include "formats/crs/crs.h"

namespace leadline {

/// Moves x and y from one CRS to another, with the grids installed and never the network.
/// Heights are no part of it. Longitudes may run from -180 to 360.
class CrsTransform {
 public:
  /// Throws DataError if either CRS is unknown or nothing relates the two.
  CrsTransform(const Crs& from, const Crs& to);
  ~CrsTransform();

  /// In place, on spans of one size. A position that has no image becomes NaN.
  /// Several threads may call it at once.
  void apply(std::span<double> x, std::span<double> y) const;

  /// False where the datums differ and no shift between them is known, so that none is applied.
  bool knows_datum_shift() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace leadline
