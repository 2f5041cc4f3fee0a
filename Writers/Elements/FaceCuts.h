#pragma once

#include "CutCell/Output/FaceTiling.h"
#include "Quality/FiniteVolume.h"
#include "Writers/Elements/CellShape.h"

namespace kerf
{

/// How a face is cut, for both of its cells. A cut only ever moves down this list, so settling the
/// cuts comes to an end.
enum class FaceCut : std::uint8_t
{
  None,
  Tiles, ///< A fan if the face is bent, and else a convex quad, or triangles between its corners.
  Fan    ///< Triangles about a new point, its hub.
};

enum class CellFill : std::uint8_t
{
  Whole,
  Wedges, ///< Between the fans of a prism's caps.
  Cones
};

/// Decides how each cell of a mesh is to be filled with elements, and cuts the faces to suit both
/// of their cells. It cuts as few as it can.
class FaceCuts
{
public:
  using Tiles = std::vector<cutcell::FaceTiling::Corners>;

  /// `points` are a copy of the mesh's. The hubs are appended to them.
  FaceCuts(const NamedMesh& mesh, Buffer<Vec3>& points, Progress& progress);

  [[nodiscard]] CellFill fillOf(Id cell) const { return m_fills[cell]; }
  [[nodiscard]] const Vec3& centreOf(Id cell) const { return m_cells[cell].centre; }
  [[nodiscard]] PointRing ringOf(const NamedFace& face) const;
  [[nodiscard]] std::optional<std::uint32_t> hubPointOf(const NamedFace& face) const;

  /// Appends the triangles and quads of a face, whose points are `ring`.
  void addTiles(const NamedFace& face, const PointRing& ring, Tiles& tiles) const;

  /// Whether the cone from `eye` over a triangle or a quad is upright.
  [[nodiscard]] bool sees(const Vec3& eye, std::span<const std::uint32_t> tile) const;

private:
  struct CutRequest
  {
    NamedFace face;
    FaceCut cut;
  };
  using Places = boost::container::small_vector<Vec3, 8>;

  [[nodiscard]] Id slotOf(const NamedFace& face) const;
  [[nodiscard]] std::int32_t behind(const NamedFace& face) const;
  [[nodiscard]] Places placesOf(std::span<const std::uint32_t> corners) const;
  [[nodiscard]] FaceGeometry geometryOf(const PointRing& ring) const;
  [[nodiscard]] cutcell::FaceTiling tilingOf(const PointRing& ring) const;
  [[nodiscard]] bool isUprightElement(const Element& element) const;
  [[nodiscard]] bool seesFan(const Vec3& eye, const PointRing& ring, const Vec3& hub) const;
  [[nodiscard]] Vec3 hubOf(const NamedFace& face) const;
  [[nodiscard]] bool suitsWedges(Id cell, const PrismShape& prism) const;
  CellFill plan(Id cell, std::vector<CutRequest>& requests) const;
  void fanPeriodicFaces();
  void settleCuts();
  void addHubs();

  const NamedMesh& m_mesh;
  Progress& m_progress;
  Buffer<Vec3>& m_points;
  Buffer<CellGeometry> m_cells;
  Buffer<FaceCut> m_cuts; ///< For each face of each cell, as in FaceLinks. Its index is its slot.
  Buffer<CellFill> m_fills;
  std::vector<Id> m_hubSlots;
  std::size_t m_firstHub = 0;
};

} // namespace kerf
