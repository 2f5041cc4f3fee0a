#include "Writers/Named/Measures.h"

#include "Core/Parallel.h"

namespace kerf
{

FaceGeometry measureFace(const Buffer<Vec3>& points, std::span<const Id> face)
{
  thread_local std::vector<Vec3> corners;
  corners.resize(face.size());
  std::ranges::transform(face, corners.begin(), [&](Id point) { return points[point]; });
  return faceGeometry(corners);
}

Buffer<CellGeometry> measureCells(const PolyhedralMesh& mesh, Progress& progress)
{
  Buffer<CellGeometry> cells(mesh.cellCount());
  forEachBlock(cells.size(), 2048, progress,
               [&](std::size_t begin, std::size_t end)
               {
                 std::vector<FaceGeometry> faces;
                 for (std::size_t cell = begin; cell < end; ++cell)
                 {
                   faces.clear();
                   mesh.forEachFace(cell, [&](std::span<const Id> face)
                                    { faces.push_back(measureFace(mesh.points, face)); });
                   cells[cell] = cellGeometry(faces);
                 }
               });
  return cells;
}

} // namespace kerf
