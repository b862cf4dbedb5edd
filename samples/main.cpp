#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdio>
#include <filesystem>

#include "formats/las/las_writer.h"
#include "samples/estuary/scan.h"

namespace {

void write_samples(const std::filesystem::path& folder, size_t points) {
  using namespace leadline;
  std::filesystem::create_directories(folder);
  OutputFile output(folder / "estuary.las");
  const CloudFile survey = estuary::scan(estuary::Estuary(), points);
  write_las(survey, output);
  output.commit();
  fmt::print(stderr, "{}: {} points\n", output.name(), survey.cloud.points.size());
}

int run(int argc, char** argv) {
  CLI::App app(
      "Example: leadline-samples demo\n\nWrites a survey of a made-up estuary, estuary.las.");
  std::string folder;
  size_t points = 600'000;
  app.add_option("FOLDER", folder, "Where to write; created if need be")->required();
  app.add_option("--points", points, "About how many points")
      ->check(CLI::Range(1'000, 200'000'000))
      ->capture_default_str();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  write_samples(folder, points);
  return 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "leadline-samples: %s\n", error.what());
    return 1;
  }
}
