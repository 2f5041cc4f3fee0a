#include "Quality/MeshBuilder.h"

namespace kerf
{

void MeshBuilder::addHexahedron(std::span<const Id> corners)
{
  m_connectivity.insert(m_connectivity.end(), corners.begin(), corners.end());
  m_offsets.push_back(std::ssize(m_connectivity));
  m_faceOffsets.push_back(-1);
}

void MeshBuilder::addFace(std::span<const Id> face)
{
  ++m_faces[m_polyhedronStart];
  m_faces.push_back(std::ssize(face));
  m_faces.insert(m_faces.end(), face.begin(), face.end());
  m_connectivity.insert(m_connectivity.end(), face.begin(), face.end());
}

void MeshBuilder::endPolyhedron()
{
  const auto first = m_connectivity.begin() + m_offsets.back();
  std::sort(first, m_connectivity.end());
  m_connectivity.erase(std::unique(first, m_connectivity.end()), m_connectivity.end());
  m_offsets.push_back(std::ssize(m_connectivity));
  m_faceOffsets.push_back(static_cast<Id>(m_polyhedronStart));
  m_polyhedronStart = m_faces.size();
  m_faces.push_back(0);
}

void MeshBuilder::addCell(const PolyhedralMesh& mesh, std::size_t cell)
{
  if (mesh.faceOffsets[cell] < 0)
  {
    addHexahedron({&mesh.connectivity[mesh.offsets[cell]], 8});
    return;
  }
  mesh.forEachFace(cell, [&](std::span<const Id> face) { addFace(face); });
  endPolyhedron();
}

PolyhedralMesh MeshBuilder::finish(Buffer<Vec3> points)
{
  m_faces.resize(m_polyhedronStart);
  const auto take = [](std::vector<Id>& ids) { return Buffer<Id>(std::exchange(ids, {})); };
  return {std::move(points), take(m_offsets), take(m_connectivity), take(m_faceOffsets),
          take(m_faces)};
}

} // namespace kerf
