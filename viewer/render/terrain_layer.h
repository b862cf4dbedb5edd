#pragma once

#include <map>
#include <memory>
#include <vector>

#include "viewer/render/gpu_mesh.h"
#include "viewer/render/surface_buffer.h"
#include "viewer/stream/tin_stream.h"

namespace leadline::viewer {

/// Draws the scene's TINs. Each block shown is a part of the surface buffer; the strays are the
/// last.
class TerrainLayer {
 public:
  TerrainLayer(const Scene& scene, size_t memory_limit);

  TinStream& stream() { return stream_; }
  const TinStream& stream() const { return stream_; }

  /// Sends what the stream has changed to the graphics card.
  void upload();

  void draw_surface(const SurfaceBuffer& buffer) const;
  /// Draws some other mesh in the same way.
  void draw_surface(const SurfaceBuffer& buffer, const GpuMesh& mesh) const;
  /// After shading.
  void draw_wireframe(const SurfaceBuffer& buffer) const;

  /// Empty for colouring by elevation.
  std::vector<glm::vec3> part_colours(Colouring colouring) const;
  /// Metres: the stated error of a part, and the worst of all, as last uploaded.
  double error_of(size_t part) const;
  double worst_error() const;
  /// Metres: the error that gets the darkest colour.
  double error_scale() const;
  size_t triangle_count() const;

 private:
  struct Part {
    const GpuMesh* mesh;
    BlockId block;
    double error;
  };

  TinStream stream_;
  std::map<std::weak_ptr<const LiveBlock>, GpuMesh, std::owner_less<>> meshes_;
  std::vector<Part> parts_;
  GpuMesh strays_;
  gl::Program surface_;
  gl::Program wire_;
};

}  // namespace leadline::viewer
