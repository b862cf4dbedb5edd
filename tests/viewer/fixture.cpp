#include "tests/viewer/fixture.h"

#include <cmath>
#include <random>

#include "libcore/tin/builder.h"
#include "tests/support/clouds.h"

namespace leadline::testing {

const std::string& seabed_product() {
  static const ScratchFolder folder;
  static const std::string path = [] {
    BuildOptions options;
    options.leaf_points = 1200;
    OutputFile output(folder.path("seabed.h5"));
    write_tin(build_tin(random_cloud(Layout::kScattered, 60000, 7), options), {}, output);
    return folder.path("seabed.h5");
  }();
  return path;
}

viewer::Camera random_camera(const viewer::Scene& scene, uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto between = [&](double min, double max) {
    return std::uniform_real_distribution(min, max)(random);
  };
  viewer::Camera camera;
  camera.size = {320, 200};
  camera.target = scene.bounds().centre();
  camera.target.x += between(-90, 90);
  camera.target.y += between(-90, 90);
  camera.span = std::exp(between(std::log(25), std::log(600)));
  camera.heading = between(0, 360);
  camera.pitch = seed % 5 == 0 ? 90 : between(15, 90);
  camera.exaggeration = between(1, 2);
  camera.orthographic = seed % 3 == 0;
  return camera;
}

}  // namespace leadline::testing
