#include "viewer/render/gpu_mesh.h"

namespace leadline::viewer {

GpuMesh::GpuMesh(size_t most_vertices, size_t most_triangles) {
  glBindVertexArray(array_);
  glBindBuffer(GL_ARRAY_BUFFER, vertices_);
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(most_vertices * sizeof(glm::ivec3)),
               nullptr, GL_STATIC_DRAW);
  glVertexAttribIPointer(0, 3, GL_INT, 0, nullptr);
  glEnableVertexAttribArray(0);
  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, triangles_);
  glBufferData(GL_ELEMENT_ARRAY_BUFFER, static_cast<GLsizeiptr>(most_triangles * sizeof(Triangle)),
               nullptr, GL_DYNAMIC_DRAW);
}

void GpuMesh::set_vertices(std::span<const glm::ivec3> vertices) {
  if (vertices.size() <= vertex_count_) return;
  const std::span<const glm::ivec3> added = vertices.subspan(vertex_count_);
  glBindBuffer(GL_ARRAY_BUFFER, vertices_);
  glBufferSubData(GL_ARRAY_BUFFER, static_cast<GLintptr>(vertex_count_ * sizeof(glm::ivec3)),
                  static_cast<GLsizeiptr>(added.size_bytes()), added.data());
  vertex_count_ = vertices.size();
}

void GpuMesh::set_triangles(std::span<const Triangle> triangles) {
  glBindVertexArray(array_);
  glBufferSubData(GL_ELEMENT_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(triangles.size_bytes()),
                  triangles.data());
  triangle_count_ = triangles.size();
}

void GpuMesh::draw_triangles() const {
  glBindVertexArray(array_);
  glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(3 * triangle_count_), GL_UNSIGNED_INT, nullptr);
}

void GpuMesh::draw_points() const {
  glBindVertexArray(array_);
  glDrawArrays(GL_POINTS, 0, static_cast<GLsizei>(vertex_count_));
}

}  // namespace leadline::viewer
