#include "viewer/ui/profile_plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "viewer/ui/legend.h"

namespace leadline::viewer {
namespace {

// Keeps the highest and the lowest point of each pixel's column, so that no peak is thinned away.
std::vector<Pixel> thin_to_columns(std::span<const Pixel> points) {
  std::vector<Pixel> kept;
  while (!points.empty()) {
    const auto beyond = [&](const Pixel& p) { return std::floor(p.x) != std::floor(points[0].x); };
    const std::span<const Pixel> column(points.begin(), std::ranges::find_if(points, beyond));
    const auto [top, bottom] =
        std::ranges::minmax_element(column, {}, [](const Pixel& p) { return p.y; });
    kept.push_back(*std::min(top, bottom));
    if (top != bottom) kept.push_back(*std::max(top, bottom));
    points = points.subspan(column.size());
  }
  return kept;
}

// From metres along the line and of elevation to pixels.
struct Axes {
  Rectangle plot;
  double length;
  glm::dvec2 heights;

  Pixel at(double distance, double elevation) const {
    const Pixel share(distance / length, (heights.y - elevation) / (heights.y - heights.x));
    return glm::mix(plot.min, plot.max, share);
  }
};

void draw_axes(const Axes& axes, const LengthUnit& unit, const Pen& pen) {
  constexpr Colour kGridLine(0, 0, 0, 0.1F);
  const Pixel size = axes.plot.max - axes.plot.min;
  for (const double tick : round_ticks(axes.heights.x / unit.metres, axes.heights.y / unit.metres,
                                       size.y / pen.scaled(18))) {
    const Pixel start = axes.at(0, tick * unit.metres);
    pen.line(start, start + Pixel(size.x, 0), kGridLine);
    pen.text(start - pen.scaled(5, 0), {1, 0.5}, plain_number(tick), kFaintInk);
  }
  for (const double tick : round_ticks(0, axes.length, size.x / pen.scaled(80))) {
    const Pixel foot = axes.at(tick, axes.heights.x);
    pen.line(foot, foot - Pixel(0, size.y), kGridLine);
    pen.text(foot + pen.scaled(0, 3), {0.5, 0}, plain_number(tick) + " m", kFaintInk);
  }
  pen.outline(axes.plot);
}

}  // namespace

void draw_transect_line(const View& view, const Pen& pen) {
  const Transect& transect = *view.transect;
  for (const std::vector<glm::dvec3>& piece : transect.pieces) {
    std::vector<Pixel> pixels;
    const size_t stride = piece.size() / 1000 + 1;
    for (size_t i = 0; i < piece.size(); i += stride) {
      if (const auto seen = view.camera.project(piece[i])) pixels.emplace_back(*seen);
    }
    pen.polyline(pixels, kTransectColour, 2);
  }
  for (const auto& [end, name] : {std::pair(transect.from, "A"), {transect.to, "B"}}) {
    if (const auto seen = view.camera.project(end)) pen.label(Pixel(*seen), {0.5, 1.2}, name);
  }
}

void draw_profile_plot(const View& view, const Pen& pen, const Rectangle& area) {
  const Transect& transect = *view.transect;
  const auto distance = [&](const glm::dvec3& p) {
    return glm::length(glm::dvec2(p - transect.from));
  };
  const Pixel title = Pixel(area.max.x, area.min.y + pen.scaled(8));
  if (transect.pieces.empty()) {
    pen.text(title, {1, 0}, "The line from A to B misses the surface.");
    return;
  }
  glm::dvec3 highest = transect.pieces[0][0];
  double lowest = highest.z;
  for (const std::vector<glm::dvec3>& piece : transect.pieces) {
    for (const glm::dvec3& p : piece) {
      if (p.z > highest.z) highest = p;
      lowest = std::min(lowest, p.z);
    }
  }
  const double margin = std::max(0.08 * (highest.z - lowest), 0.01);
  const Axes axes = {{area.min + pen.scaled(56, 28), area.max - pen.scaled(0, 20)},
                     distance(transect.to),
                     {lowest - margin, highest.z + margin}};
  const LengthUnit& unit = view.scene.crs().vertical;
  draw_axes(axes, unit, pen);
  pen.text(title, {1, 0},
           fmt::format("Elevation from A to B, at full detail. Highest {:.2f} {} at {:.1f} m.",
                       highest.z / unit.metres, symbol_of(unit), distance(highest)));
  for (const std::vector<glm::dvec3>& piece : transect.pieces) {
    std::vector<Pixel> pixels;
    pixels.reserve(piece.size());
    for (const glm::dvec3& p : piece) pixels.push_back(axes.at(distance(p), p.z));
    pen.polyline(thin_to_columns(pixels), kTransectColour, 1.5);
  }
}

}  // namespace leadline::viewer
