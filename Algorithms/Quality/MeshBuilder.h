#pragma once

#include "Core/PolyhedralMesh.h"

#include <vector>

namespace kerf
{

/// Makes a PolyhedralMesh cell by cell, for meshes that come from elsewhere.
class MeshBuilder
{
public:
  void addHexahedron(std::span<const Id> corners);

  /// Adds a face to the polyhedron that the next `endPolyhedron` completes.
  void addFace(std::span<const Id> face);
  void endPolyhedron();

  /// Adds a cell of another mesh with the same points.
  void addCell(const PolyhedralMesh& mesh, std::size_t cell);

  [[nodiscard]] PolyhedralMesh finish(Buffer<Vec3> points);

private:
  std::vector<Id> m_offsets = {0};
  std::vector<Id> m_connectivity;
  std::vector<Id> m_faceOffsets;
  std::vector<Id> m_faces = {0}; ///< It always ends with the polyhedron that is under way.
  std::size_t m_polyhedronStart = 0;
};

} // namespace kerf
