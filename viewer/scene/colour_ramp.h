#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace leadline::viewer {

/// Colours are sRGB from 0 to 1. Along each ramp, Oklab lightness changes at a constant rate.

/// From dark blue in the deep to pale yellow. If both sides of the datum take a fair share of
/// `range`, the ramp breaks there: blues below, greens and browns above.
glm::vec3 elevation_colour(double elevation, const glm::dvec2& range);

/// From pale at 0 to dark red at 1.
glm::vec3 error_colour(double share);

/// Colours that tell neighbouring numbers apart.
glm::vec3 distinct_colour(size_t number);

}  // namespace leadline::viewer
