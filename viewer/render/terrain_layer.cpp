#include "viewer/render/terrain_layer.h"

#include <algorithm>

#include "viewer/scene/colour_ramp.h"

namespace leadline::viewer {
namespace {

constexpr std::string_view kTerrainVertexShader =
#include "terrain.vert.glsl.inc"
    ;
constexpr std::string_view kTerrainShader =
#include "terrain.frag.glsl.inc"
    ;
constexpr std::string_view kWireShader =
#include "wire.frag.glsl.inc"
    ;

}  // namespace

TerrainLayer::TerrainLayer(const Scene& scene, size_t memory_limit)
    : stream_(scene, memory_limit),
      strays_(scene.strays().size(), 0),
      surface_(kTerrainVertexShader, kTerrainShader),
      wire_(kTerrainVertexShader, kWireShader) {
  std::vector<glm::ivec3> steps;
  steps.reserve(scene.strays().size());
  for (const glm::dvec3& stray : scene.strays()) steps.push_back(scene.grid().nearest(stray));
  strays_.set_vertices(steps);
}

void TerrainLayer::upload() {
  std::erase_if(meshes_, [](const auto& entry) { return entry.first.expired(); });
  parts_.clear();
  for (const TinStream::Shown& shown : stream_.shown()) {
    const LiveBlock& block = *shown.block;
    const SlidingMesh& mesh = block.mesh;
    const size_t most_vertices = mesh.vertices().size() + block.increments() - mesh.loaded();
    const size_t most_triangles =
        mesh.triangles().size() + 2 * (block.increments() - mesh.applied());
    GpuMesh& copy = meshes_.try_emplace(shown.block, most_vertices, most_triangles).first->second;
    copy.set_vertices(mesh.vertices());
    // Every increment adds a triangle, so the count tells the state.
    if (copy.triangle_count() != mesh.triangles().size()) copy.set_triangles(mesh.triangles());
    parts_.push_back({&copy, block.id, block.error()});
  }
}

void TerrainLayer::draw_surface(const SurfaceBuffer& buffer) const {
  buffer.use(surface_);
  double number = 1;
  for (const Part& part : parts_) {
    surface_.set("part", number++);
    part.mesh->draw_triangles();
  }
  surface_.set("part", number);
  glPointSize(static_cast<float>(2 * buffer.samples()));
  strays_.draw_points();
}

void TerrainLayer::draw_surface(const SurfaceBuffer& buffer, const GpuMesh& mesh) const {
  buffer.use(surface_);
  surface_.set("part", 1.0);
  mesh.draw_triangles();
}

void TerrainLayer::draw_wireframe(const SurfaceBuffer& buffer) const {
  buffer.use(wire_);
  for (const GLenum feature : {GL_DEPTH_TEST, GL_BLEND, GL_POLYGON_OFFSET_LINE}) glEnable(feature);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glPolygonOffset(-1.5F, -8);
  glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  for (const Part& part : parts_) part.mesh->draw_triangles();
  glPolygonMode(GL_FRONT_AND_BACK, GL_FILL);
  for (const GLenum feature : {GL_DEPTH_TEST, GL_BLEND, GL_POLYGON_OFFSET_LINE}) glDisable(feature);
}

std::vector<glm::vec3> TerrainLayer::part_colours(Colouring colouring) const {
  if (colouring == Colouring::kElevation) return {};
  const double worst = error_scale();
  std::vector<glm::vec3> colours;
  colours.reserve(parts_.size() + 1);
  for (const Part& part : parts_) {
    colours.push_back(colouring == Colouring::kBlock ? distinct_colour(index_of(part.block))
                                                     : error_colour(part.error / worst));
  }
  colours.emplace_back(0.3F);
  return colours;
}

double TerrainLayer::error_of(size_t part) const {
  return part <= parts_.size() ? parts_[part - 1].error : 0;
}

double TerrainLayer::worst_error() const {
  return parts_.empty() ? 0 : std::ranges::max(parts_, {}, &Part::error).error;
}

double TerrainLayer::error_scale() const { return std::max(worst_error(), 1e-3); }

size_t TerrainLayer::triangle_count() const {
  size_t count = 0;
  for (const Part& part : parts_) count += part.mesh->triangle_count();
  return count;
}

}  // namespace leadline::viewer
