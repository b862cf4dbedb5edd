#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "libcore/tin/builder.h"
#include "libcore/tin/profile.h"
#include "libcore/tin/sampler.h"
#include "libcore/tin/verifier.h"
#include "tests/support/clouds.h"
#include "tests/support/mesh_score.h"

namespace leadline::testing {
namespace {

Tin small_blocked_tin(const Cloud& cloud, std::optional<double> max_edge = {}) {
  BuildOptions options;
  options.leaf_points = 200;
  options.free_per_seam_vertex = 1;
  options.max_edge = max_edge;
  return build_tin(cloud, options);
}

TEST(Sampler, GivesEverySoundingBack) {
  for (int layout = 0; layout < kLayoutCount; ++layout) {
    const Cloud cloud = random_cloud(static_cast<Layout>(layout), 3000, 5);
    const Tin tin = small_blocked_tin(cloud);
    std::vector<Vec3> positions;
    for (const Point& p : shoalest_points(cloud.points))
      positions.push_back(cloud.lattice.position(p));
    const auto elevations = sample_elevations(TinInMemory(tin), positions, Outside::kEmpty);
    for (size_t i = 0; i < positions.size(); ++i) {
      ASSERT_NEAR(elevations[i].value_or(NAN), positions[i].z, 1e-9) << "layout " << layout;
    }
  }
}

// z = x + 2y over 0..60 by 0..30, on steps of unequal length, with a slot from x = 20 to 40.
Cloud slotted_plane() {
  Cloud cloud{{{1, 1, 0}, {0.5, 1, 0}, {1, 1, 0}}, {}};
  for (int64_t x = 0; x <= 60; x += x == 20 ? 20 : 1) {
    for (int64_t y = 0; y <= 60; ++y) cloud.points.push_back({x, y, x + y});
  }
  return cloud;
}

TEST(Sampler, InterpolatesInsideAndKnowsWhatIsOutside) {
  const Tin tin = small_blocked_tin(slotted_plane(), 2);
  const std::vector<Vec3> positions = {{7.3, 11.1}, {60, 30},     {28, 10.2}, {33, 10.2},
                                       {-5, 40},    {50.5, -900}, {NAN, 1}};
  const auto near = [](double value) {
    return ::testing::Optional(::testing::DoubleNear(value, 1e-9));
  };
  EXPECT_THAT(sample_elevations(TinInMemory(tin), positions, Outside::kEmpty),
              ::testing::ElementsAre(near(29.5), near(120), std::nullopt, std::nullopt,
                                     std::nullopt, std::nullopt, std::nullopt));
  EXPECT_THAT(sample_elevations(TinInMemory(tin), positions, Outside::kNearest),
              ::testing::ElementsAre(near(29.5), near(120), near(40.4), near(60.4), near(60),
                                     near(50.5), std::nullopt));
}

TEST(Profile, BreaksAtAGapAndFollowsEdges) {
  const Tin tin = small_blocked_tin(slotted_plane(), 2);
  const std::vector<ProfilePiece> pieces = cut_profile(TinInMemory(tin), {-40, 10}, {60, 10});
  ASSERT_EQ(pieces.size(), 2U);
  EXPECT_EQ(pieces[0].size(), 21U);
  EXPECT_DOUBLE_EQ(pieces[0].front().along, 0.4);
  EXPECT_DOUBLE_EQ(pieces[0].back().elevation, 40);
  EXPECT_DOUBLE_EQ(pieces[1].front().along, 0.8);
  EXPECT_DOUBLE_EQ(pieces[1].back().elevation, 80);
}

TEST(Profile, AgreesWithSamplingAlsoBetweenItsPoints) {
  const Tin tin = small_blocked_tin(random_cloud(Layout::kScattered, 5000, 8));
  std::mt19937 random(1);
  std::uniform_real_distribution<double> inside(-5, 55);
  for (int round = 0; round < 20; ++round) {
    const Vec3 from = {500000 + inside(random), 6000000 + inside(random)};
    const Vec3 to = {500000 + inside(random), 6000000 + inside(random)};
    const std::vector<ProfilePiece> pieces = cut_profile(TinInMemory(tin), from, to);
    ASSERT_EQ(pieces.size(), 1U);
    const ProfilePiece& cut = pieces[0];
    EXPECT_EQ(cut.back().along - cut.front().along, 1);
    std::vector<Vec3> middles;
    for (size_t i = 1; i < cut.size(); ++i) {
      const double along = (cut[i - 1].along + cut[i].along) / 2;
      middles.push_back({std::lerp(from.x, to.x, along), std::lerp(from.y, to.y, along),
                         (cut[i - 1].elevation + cut[i].elevation) / 2});
    }
    const auto sampled = sample_elevations(TinInMemory(tin), middles, Outside::kEmpty);
    for (size_t i = 0; i < middles.size(); ++i) ASSERT_NEAR(middles[i].z, sampled[i].value(), 1e-3);
  }
}

class Verifier : public ::testing::Test {
 protected:
  void expect_fault(const std::string& words) {
    EXPECT_THAT([&] { verify_against(TinInMemory(tin), cloud.points); },
                ::testing::ThrowsMessage<TinError>(::testing::HasSubstr(words)));
  }

  Cloud cloud = random_cloud(Layout::kScattered, 2000, 3);
  Tin tin = small_blocked_tin(cloud);
};

TEST_F(Verifier, FindsAnUnderstatedError) {
  const double metres = score_mesh(tin.head.base, cloud.points).worst * 0.01;
  tin.details[0].levels[0].error = static_cast<float>(0.999 * metres);
  expect_fault("from a level that states");
}

TEST_F(Verifier, FindsAShoalThatIsNotInTheProduct) {
  cloud.points[700].z += 1;
  expect_fault("from a level that states");
}

TEST_F(Verifier, FindsPointsThatAreLostOrInvented) {
  cloud.points.push_back({-90000, 0, 0});
  expect_fault("1 points of the source are not covered");
  cloud.points.resize(1990);
  expect_fault("10 of its points are not in the source");
}

TEST_F(Verifier, FindsAFold) {
  tin.details[0].increments.back().dx += 50000;
  expect_fault("folded");
}

TEST_F(Verifier, FindsACrack) {
  // Two blocks of one triangle each; the second splits the diagonal that they share.
  cloud.points = {};
  tin = {};
  tin.head.base = {{{0, 0, 0}, {0, 2, 0}, {2, 0, 0}, {2, 2, 0}}, {{0, 2, 1}, {1, 2, 3}}};
  const Box box = bounds_of(tin.head.base.vertices);
  tin.head.blocks = {{box, BlockId{1}, 2}, {box}, {box}};
  tin.details = {{{{0, 2}}, {}, {0, 1}},
                 {{{0, 1}}, {}, {}},
                 {{{0, 1}, {1, 2}}, {{0, 1, Increment::kTriangleAfter, 1, -1, 0}}, {}}};
  expect_fault("crack");
}

TEST_F(Verifier, NeverPassesOrCrashesOnAChangedIncrement) {
  std::mt19937 random(4);
  for (int round = 0; round < 200; ++round) {
    Tin changed = tin;
    std::vector<Increment>& increments =
        changed.details[random() % changed.details.size()].increments;
    if (increments.empty()) continue;
    Increment& increment = increments[random() % increments.size()];
    if (round % 3 == 0) increment.corner += static_cast<uint32_t>(1 + random() % 2000);
    if (round % 3 == 1) increment.sides ^= static_cast<uint8_t>(1 + random() % 7);
    if (round % 3 == 2) increment.dz += static_cast<int32_t>(1 + random() % 9);
    EXPECT_THROW(verify_against(TinInMemory(changed), cloud.points), TinError) << round;
  }
}

}  // namespace
}  // namespace leadline::testing
