#include "libcore/cloud/lattices.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace leadline {
namespace {

TEST(CommonAxis, IsTheCoarsestThatHoldsAll) {
  struct Case {
    std::vector<Axis> axes;
    std::optional<Axis> common;
  };
  const std::vector<Case> cases{
      {{{1.1e-6, 1, 0.3}, {1.1e-6, 1, 0.3}}, Axis{1.1e-6, 1, 0.3}},
      {{{0.01, 1, 637301.2}, {0.01, 1, 6e6}}, Axis{1, 100, 0}},
      {{{0.01, 1, 0}, {0.001, 1, 5e6}}, Axis{1, 1000, 0}},
      {{{0.01, 1, 0.005}, {1, 100, 0}}, Axis{1, 1000, 0}},
      {{{0.00025, 1, 270'000}, {1, 100, 0}}, Axis{0.00025, 1, 270'000}},
      {{{0.00025, 1, 0}, {1, 1e4, 0}}, Axis{1, 1e5, 0}},
      {{{0x1p-10, 1, 131'000}, {0x1p-10, 1, 132'000}}, Axis{0x1p-10, 1, 131'000}},
      {{{0.01, 1, 5e6 + 0.123456789}, {0.01, 1, 5e6}}, std::nullopt},
  };
  for (Case c : cases) {
    EXPECT_EQ(common_axis(c.axes, 1), c.common) << c.axes[0].scale << " " << c.axes[0].offset;
    std::ranges::reverse(c.axes);
    EXPECT_EQ(common_axis(c.axes, 1), c.common);
  }
}

TEST(CommonAxis, KeepsEveryMicrometreOfDecimalLattices) {
  std::mt19937_64 random(1);
  const std::vector<int64_t> steps{100, 250, 500, 1000, 2000, 10'000};
  for (int round = 0; round < 2000; ++round) {
    std::vector<Axis> axes;
    std::vector<int64_t> micrometres;
    const auto count = static_cast<int32_t>(random());
    for (int i = 0; i < 3; ++i) {
      const int64_t step = steps[random() % steps.size()];
      const auto offset = static_cast<int64_t>(random() % 10'000'000'000) * 1000;
      axes.push_back({static_cast<double>(step) / 1e6, 1, static_cast<double>(offset) / 1e6});
      micrometres.push_back(count * step + offset);
    }
    const std::optional<Axis> common = common_axis(axes, 1);
    ASSERT_TRUE(common);
    for (size_t i = 0; i < axes.size(); ++i) {
      Cloud cloud{{axes[i], {}, {}}, {{count, 0, 0}}};
      ASSERT_TRUE(move_to({*common, {}, {}}, cloud));
      ASSERT_NEAR(common->coordinate(cloud.points[0].x), static_cast<double>(micrometres[i]) / 1e6,
                  2e-8);
    }
  }
}

TEST(MoveTo, RefusesWhatDoesNotFit) {
  Cloud cloud{{}, {{kMaxSteps / 2, 0, 0}}};
  EXPECT_FALSE(move_to({decimal_axis(0.001), {}, {}}, cloud));
  EXPECT_EQ(cloud.points[0].x, kMaxSteps / 2);
  EXPECT_EQ(cloud.lattice, Lattice());
}

}  // namespace
}  // namespace leadline
