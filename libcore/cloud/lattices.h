#pragma once

#include <optional>
#include <span>
#include <vector>

#include "libcore/cloud/cloud.h"

namespace leadline {

/// The axis through zero whose step is the largest power of ten that is at most `step` and 1.
Axis decimal_axis(double step);

/// The same steps, for coordinates `factor` times as large. `factor` is positive.
Axis scaled(const Axis& axis, double factor);

/// An axis that has every coordinate of all `axes`, to the precision of a double, in steps of at
/// most `max_step`. It is one of `axes` or decimal, and the coarsest such. None where it would
/// take decimals past the sixth. The order of `axes` makes no difference.
std::optional<Axis> common_axis(std::span<const Axis> axes, double max_step);

/// Moves every point to the nearest one of `lattice`. Returns false, and changes nothing, if a
/// coordinate is too large for it.
[[nodiscard]] bool move_to(const Lattice& lattice, Cloud& cloud);

/// Turns depths into elevations, or back, without rounding.
void negate_heights(Cloud& cloud);

/// Joins one or more clouds that share a lattice, and frees each as it goes.
Cloud concatenate(std::vector<Cloud> clouds);

}  // namespace leadline
