#include "viewer/ui/sheet.h"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "formats/io/wording.h"
#include "viewer/ui/contour_labels.h"
#include "viewer/ui/legend.h"
#include "viewer/ui/profile_plot.h"

namespace leadline::viewer {
namespace {

constexpr double kMargin = 12;
constexpr double kLegendWidth = 124;
constexpr double kCaptionHeight = 68;
constexpr double kProfileHeight = 170;
constexpr double kScaleBarRoom = 200;

std::string title_of(const Scene& scene) {
  const std::string first = std::filesystem::path(scene.products().front().tin().name()).filename();
  const size_t others = scene.products().size() - 1;
  return others == 0 ? first : fmt::format("{} and {} more", first, others);
}

std::string crs_line(const Crs& crs) { return crs.wkt.empty() ? "No CRS" : crs_text(crs); }

void draw_caption(const View& view, const Pen& pen, Pixel corner) {
  const double error = view.terrain.worst_error();
  std::string facts = error == 0 ? "Drawn through every point"
                                 : "Drawn within " + error_text(error) + " of every point";
  if (view.terrain.stream().starved()) facts += " (limited by --memory)";
  if (view.camera.exaggeration != 1)
    facts += fmt::format(" · Vertical exaggeration {:.3g}×", view.camera.exaggeration);
  if (!view.scene.strays().empty()) facts += " · Dots: points off the surface";
  pen.text(corner, {0, 0}, title_of(view.scene));
  pen.text(corner + pen.scaled(0, 18), {0, 0}, crs_line(view.scene.crs()), kFaintInk);
  pen.text(corner + pen.scaled(0, 36), {0, 0}, facts, kFaintInk);
}

void draw_scale_bar(const Camera& camera, const Pen& pen, Pixel right_end) {
  const double metres_per_pixel = camera.span / camera.size.y;
  const double metres = round_step(pen.scaled(kScaleBarRoom) * metres_per_pixel);
  const Pixel size(metres / metres_per_pixel, pen.scaled(7));
  const Pixel start = right_end - Pixel(size.x, 0);
  const int parts = std::abs(metres / round_step(metres * 0.99) - 2.5) < 0.1 ? 5 : 4;
  for (int i = 0; i < parts; i += 2) {
    pen.fill(
        {start + Pixel(size.x * i / parts, 0), start + Pixel(size.x * (i + 1) / parts, size.y)},
        kInk);
  }
  pen.outline({start, start + size});
  std::string length =
      metres < 1000 ? plain_number(metres) + " m" : plain_number(metres / 1000) + " km";
  if (!camera.orthographic || camera.pitch < 90) length += " across the centre";
  pen.text(right_end - pen.scaled(0, 3), {1, 1}, length);
}

void draw_north_arrow(const Camera& camera, const Pen& pen, Pixel centre) {
  const double heading = glm::radians(camera.heading);
  const Pixel north = glm::normalize(
      Pixel(-std::sin(heading), -std::cos(heading) * std::sin(glm::radians(camera.pitch))));
  const Pixel tip = centre + north * pen.scaled(17);
  const Pixel notch = centre - north * pen.scaled(9);
  const Pixel left = centre - north * pen.scaled(17) + Pixel(north.y, -north.x) * pen.scaled(9);
  const Pixel right = 2.0 * (centre - north * pen.scaled(17)) - left;
  pen.triangle(tip, notch, left, kInk);
  pen.polyline(std::array{notch, right, tip}, kInk, 1);
  pen.text(centre + north * pen.scaled(27), {0.5, 0.5}, "N");
}

void draw_contour_labels(const View& view, const Pen& pen, const Rectangle& map) {
  for (const ContourLabel& label : place_contour_labels(view, map, pen.scaled(1))) {
    pen.small_print(label.at, label.text);
  }
}

// Only looking straight down, north up, is a coordinate the same all along a row or column.
void draw_graticule(const View& view, const Pen& pen, const Rectangle& map) {
  const Camera& camera = view.camera;
  if (!camera.orthographic || camera.pitch < 90 || camera.heading != 0) return;
  const Vec3 top_left =
      view.scene.to_coordinates(*camera.on_plane(map.min + pen.scaled(60, 35), 0));
  const Vec3 bottom_right =
      view.scene.to_coordinates(*camera.on_plane(map.max - pen.scaled(50, 12), 0));
  const double step = round_step(pen.scaled(280) * camera.span / camera.size.y /
                                 view.scene.crs().horizontal.metres);
  const auto pixel = [&](double x, double y) {
    return Pixel(*camera.project(view.scene.from_coordinates({x, y, 0})));
  };
  const auto multiples = [&](double min, double max) {
    std::vector<double> values;
    for (auto i = std::llround(std::ceil(min / step)); static_cast<double>(i) * step < max; ++i)
      values.push_back(static_cast<double>(i) * step);
    return values;
  };
  constexpr Colour kHairline(0, 0, 0, 0.14F);
  for (const double x : multiples(top_left.x, bottom_right.x)) {
    const double column = pixel(x, top_left.y).x;
    pen.line({column, map.min.y}, {column, map.max.y}, kHairline);
    pen.label({column, map.min.y + pen.scaled(4)}, {0.5, 0}, plain_number(x) + " E");
  }
  for (const double y : multiples(bottom_right.y, top_left.y)) {
    const double row = pixel(top_left.x, y).y;
    pen.line({map.min.x, row}, {map.max.x, row}, kHairline);
    pen.label({map.min.x + pen.scaled(6), row}, {0, 0.5}, plain_number(y) + " N");
  }
}

}  // namespace

Rectangle map_area(const View& view, double scale) {
  const double below = kCaptionHeight + (view.transect ? kProfileHeight : 0);
  return {Pixel(kMargin * scale), view.camera.size - Pixel(kLegendWidth, below) * scale};
}

void draw_sheet(const View& view, const Pen& pen, bool at_rest) {
  const Pixel size = view.camera.size;
  const Rectangle map = map_area(view, pen.scaled(1));
  pen.within(map, [&] {
    if (at_rest) draw_contour_labels(view, pen, map);
    draw_graticule(view, pen, map);
    if (view.transect) draw_transect_line(view, pen);
  });
  pen.outline(map);

  const double caption = size.y - pen.scaled(kCaptionHeight);
  if (view.transect) draw_profile_plot(view, pen, {{map.min.x, map.max.y}, {map.max.x, caption}});
  draw_caption(view, pen, {map.min.x, caption + pen.scaled(8)});
  draw_scale_bar(view.camera, pen, {map.max.x, caption + pen.scaled(27)});
  draw_north_arrow(view.camera, pen, size - pen.scaled(kLegendWidth / 2, 42));
  draw_legend(view, pen,
              {{map.max.x + pen.scaled(14), map.min.y}, {size.x, caption - pen.scaled(20)}});
}

std::string readout(const Scene& scene, const Pick& pick) {
  const Vec3 at = scene.to_coordinates(pick.position);
  const Crs& crs = scene.crs();
  const std::string where = crs.code.empty() ? crs_line(crs) : crs.code;
  return fmt::format("E {:.2f}  N {:.2f}  elevation {:.3f} {} ± {}  ({})", at.x, at.y, at.z,
                     symbol_of(crs.vertical), error_text(pick.error), where);
}

}  // namespace leadline::viewer
