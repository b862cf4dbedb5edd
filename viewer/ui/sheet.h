#pragma once

#include <string>

#include "viewer/render/view.h"
#include "viewer/ui/pen.h"

namespace leadline::viewer {

/// The part of the picture that the sheet leaves for the scene.
Rectangle map_area(const View& view, double scale);

/// Draws what makes a picture a chart: a frame, title, CRS, stated error, legend, scale bar, north
/// arrow, in plan view a graticule, and any profile.
/// With `at_rest`, after the scene has been drawn, it also labels the contours, which takes longer.
void draw_sheet(const View& view, const Pen& pen, bool at_rest);

/// Such as "E 500012.31  N 5701040.75  elevation -12.34 m ± 0.0210 m  (EPSG:32631)".
std::string readout(const Scene& scene, const Pick& pick);

}  // namespace leadline::viewer
