#include "viewer/app/navigator.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "viewer/ui/profile_plot.h"

namespace leadline::viewer {
namespace {

constexpr double kDegreesPerPictureHeight = 180;
constexpr double kZoomPerClick = 0.8;
constexpr double kLeastSpan = 0.05;

}  // namespace

// The ground that the last picture showed there or, failing that, the target's level.
glm::dvec3 Navigator::under(const Pixel& pixel) const {
  const Camera& camera = view_.camera;
  const std::optional<Pick> pick = view_.pick(pixel);
  return camera.on_plane(pixel, pick ? pick->position.z : camera.target.z).value_or(camera.target);
}

void Navigator::press(Drag drag) {
  drag_ = drag;
  pressed_at_ = cursor_;
  grabbed_ = under(cursor_);
  // So that an orbit turns about the ground in the middle, not a point in the air.
  if (drag == Drag::kOrbit) view_.camera.refocus(under(view_.camera.size / 2.0).z);
}

void Navigator::release() {
  if (drag_ == Drag::kProfile && glm::distance(pressed_at_, cursor_) > 3)
    line_to_cut_.emplace(grabbed_, under(cursor_));
  drag_ = Drag::kNone;
}

void Navigator::move_to(const Pixel& cursor) {
  const Pixel turn = (cursor - cursor_) / view_.camera.size.y * kDegreesPerPictureHeight;
  cursor_ = cursor;
  if (drag_ == Drag::kOrbit) view_.camera.orbit(turn.x, turn.y);
  if (drag_ == Drag::kPan) view_.camera.drag(grabbed_, cursor);
}

void Navigator::scroll(double clicks) {
  Camera& camera = view_.camera;
  const glm::dvec3 fixed = under(cursor_);
  camera.refocus(fixed.z);
  const double widest = std::max(20 * glm::length(view_.scene.bounds().size()), kLeastSpan);
  const double span = std::clamp(camera.span * std::pow(kZoomPerClick, clicks), kLeastSpan, widest);
  camera.zoom(fixed, span / camera.span);
}

void Navigator::nudge(const glm::dvec2& share) {
  Camera& camera = view_.camera;
  camera.drag(camera.target, camera.size / 2.0 - share * camera.size.y);
}

void Navigator::update() {
  if (cutting_.valid() && cutting_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
    view_.transect = cutting_.get();
  }
  if (line_to_cut_ && !cutting_.valid()) {
    cutting_ = std::async(std::launch::async, cut_transect, std::cref(view_.scene),
                          line_to_cut_->first, line_to_cut_->second);
    line_to_cut_.reset();
  }
}

void Navigator::draw(const Pen& pen) const {
  if (drag_ != Drag::kProfile) return;
  if (const auto start = view_.camera.project(grabbed_))
    pen.line(Pixel(*start), cursor_, kTransectColour, 2);
}

}  // namespace leadline::viewer
