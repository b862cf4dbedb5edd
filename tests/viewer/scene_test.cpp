#include <gmock/gmock.h>

#include <glm/geometric.hpp>
#include <glm/gtc/color_space.hpp>
#include <random>

#include "tests/viewer/fixture.h"
#include "viewer/scene/colour_ramp.h"

namespace leadline::testing {
namespace {

using namespace viewer;

TEST(Camera, NorthIsUpAndEastIsRight) {
  const Camera plan{.target = {500000, 6000000, -10}, .span = 720, .orthographic = true};
  EXPECT_LT(glm::distance(*plan.project({500100, 6000050, 3}), glm::dvec3(740, 310, 1)), 1e-6);
  Camera facing_east = plan;
  facing_east.heading = 90;
  EXPECT_LT(glm::distance(*facing_east.project({500100, 6000050, 3}), glm::dvec3(590, 260, 1)),
            1e-6);
}

TEST(Camera, ZoomAndDragKeepTheGroundUnderTheCursor) {
  const Scene scene({&seabed_product(), 1});
  for (uint64_t seed = 0; seed < 50; ++seed) {
    Camera camera = random_camera(scene, seed);
    const glm::dvec3 ground = *camera.on_plane({250, 160}, -22);
    const auto pixel = [&] { return glm::dvec2(*camera.project(ground)); };
    camera.refocus(-21);
    camera.zoom(ground, 0.3);
    EXPECT_LT(glm::distance(pixel(), {250, 160}), 1e-4) << seed;
    camera.drag(ground, {40, 120});
    EXPECT_LT(glm::distance(pixel(), {40, 120}), 1e-4) << seed;
  }
}

TEST(Camera, NeverCullsOrUnderratesWhatIsInSight) {
  const Scene scene({&seabed_product(), 1});
  std::mt19937 random(1);
  int seen = 0;
  for (uint64_t seed = 0; seed < 3000; ++seed) {
    const Camera camera = random_camera(scene, seed);
    const glm::dvec3 point = scene.landmarks()[random() % scene.landmarks().size()];
    const std::optional<glm::dvec3> pixel = camera.project(point);
    if (!pixel || glm::dvec2(*pixel) != glm::clamp(glm::dvec2(*pixel), glm::dvec2(0), camera.size))
      continue;
    const Bounds box = {point - static_cast<double>(seed % 40),
                        point + static_cast<double>(seed % 7)};
    const std::optional<Apparent> size = camera.look_at({&box, 1});
    ASSERT_TRUE(size) << seed;
    const glm::dvec3 raised = point + glm::dvec3(0, 0, size->pixel / camera.exaggeration);
    EXPECT_LE(glm::distance(glm::dvec2(*camera.project(raised)), glm::dvec2(*pixel)), 1.01) << seed;
    ++seen;
  }
  EXPECT_GT(seen, 500);
}

// CIE L*, which the ramps were not made with.
double lightness(const glm::vec3& colour) {
  return 116 * std::cbrt(glm::dot(glm::convertSRGBToLinear(colour), {0.2126F, 0.7152F, 0.0722F})) -
         16;
}

TEST(ColourRamp, GetsLighterEvenlyFromDeepToShoal) {
  for (const glm::dvec2 range : {glm::dvec2(-50, -10), {-50, 40}}) {
    const auto at = [&](int step) { return lightness(elevation_colour(-50 + 2.0 * step, range)); };
    const double mean_step = (at(20) - at(0)) / 20;
    EXPECT_GT(mean_step, 2);
    for (int step = 0; step < 20; ++step)
      EXPECT_NEAR(at(step + 1) - at(step), mean_step, 0.25 * mean_step);
  }
}

}  // namespace
}  // namespace leadline::testing
