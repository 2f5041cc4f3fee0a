#include "CutCell/Output/Assembly.h"

#include "Core/Pages.h"
#include "CutCell/Cutting/PointNumbers.h"

namespace kerf::cutcell
{
namespace
{

/// How much of each array a block of cells takes, or where it starts in them.
struct Cursor
{
  std::size_t cells = 0;
  std::size_t connectivity = 0;
  std::size_t faceWords = 0;
  std::size_t boundaryFaces = 0;
  std::size_t surfaceFaces = 0;
  std::size_t surfaceCorners = 0;
  std::size_t interfaceFaces = 0;

  Cursor operator+(const Cursor& other) const
  {
    return {cells + other.cells,
            connectivity + other.connectivity,
            faceWords + other.faceWords,
            boundaryFaces + other.boundaryFaces,
            surfaceFaces + other.surfaceFaces,
            surfaceCorners + other.surfaceCorners,
            interfaceFaces + other.interfaceFaces};
  }
};

class Assembler
{
public:
  Assembler(const Drafts& drafts, std::size_t pointCount, const Legend& legend, const Frame& frame,
            const PatchTable& patches, int rank, Progress& progress)
    : m_drafts(drafts)
    , m_legend(legend)
    , m_patches(patches)
    , m_rank(rank)
    , m_baseVolume(frame.leafSizeAt(0).prod())
    , m_dimensions(frame.isPlane() ? 2 : 3)
    , m_cellPoints(pointCount, progress)
    , m_surfacePoints(pointCount, progress)
  {
  }

  CutCellMesh assemble(const Buffer<Vec3>& points, bool usesUp, Progress& progress)
  {
    const std::size_t cellCount = m_drafts.cells.size();
    std::vector<Cursor> cursors(cellCount / grain + 1);
    visitCells<&Assembler::count>(0, cellCount, cursors, progress);
    Cursor total;
    for (Cursor& cursor : cursors)
    {
      cursor = std::exchange(total, total + cursor);
    }
    m_mesh.cells.points = m_cellPoints.compact(points, progress);
    m_mesh.surface.points = m_surfacePoints.compact(points, progress);
    usesUp ? releasePages(points.begin(), points.end()) : void();
    allocate(total);
    const std::size_t wave = (cellCount / (waves * grain) + 1) * grain;
    for (std::size_t first = 0; first < cellCount; first += wave)
    {
      const std::size_t end = std::min(cellCount, first + wave);
      visitCells<&Assembler::fill>(first, end, cursors, progress);
      if (usesUp && end < cellCount)
      {
        releasePages(m_drafts.words.data(), &m_drafts.words[m_drafts.cells[end].start]);
        releasePages(m_drafts.cells.data(), &m_drafts.cells[end]);
      }
    }
    return std::move(m_mesh);
  }

private:
  using Outer = Drafts::OuterFace;

  static constexpr std::size_t grain = 2048;
  static constexpr std::size_t waves = 8; ///< After each, the drafts that are done can go.

  /// `first` is at the start of a block, and each block has a cursor.
  template <auto Visit>
  void visitCells(std::size_t first, std::size_t last, std::vector<Cursor>& cursors,
                  Progress& progress)
  {
    forEachBlock(last - first, grain, progress,
                 [&](std::size_t begin, std::size_t end)
                 {
                   Cursor cursor = cursors[(first + begin) / grain];
                   for (std::size_t k = first + begin; k < first + end; ++k)
                   {
                     m_drafts.cells[k].pointCount > 0 ? (this->*Visit)(m_drafts.cells[k], cursor)
                                                      : void();
                   }
                   cursors[(first + begin) / grain] = cursor;
                 });
  }

  template <typename Visit>
  void forEachOuterFace(const Drafts::Cell& cell, const Visit& visit) const
  {
    std::array<Index, 4> spare{};
    for (Index k = 0; k < cell.outerCount && cell.rank == m_rank; ++k)
    {
      const Outer face = m_drafts.outerFaceOf(cell, k);
      visit(face, m_drafts.cornersOf(cell, face.face, spare));
    }
  }

  void count(const Drafts::Cell& cell, Cursor& cursor)
  {
    cursor = cursor + Cursor{1, cell.pointCount, cell.faceWords};
    for (const Index point : m_drafts.pointsOf(cell))
    {
      m_cellPoints.mark(point);
    }
    forEachOuterFace(
      cell,
      [&](const Outer& face, std::span<const Index> corners)
      {
        ++(face.kind == Outer::Boundary ? cursor.boundaryFaces : cursor.interfaceFaces);
        if (face.kind != Outer::Ahead) // The surface has an inner face once.
        {
          cursor = cursor + Cursor{0, 0, 0, 0, 1, corners.size()};
          std::ranges::for_each(corners, [&](Index point) { m_surfacePoints.mark(point); });
        }
      });
  }

  void allocate(const Cursor& total)
  {
    const auto make = []<typename T>(Buffer<T>& buffer, std::size_t size)
    { buffer = Buffer<T>(size); };
    make(m_mesh.cells.offsets, total.cells + 1);
    make(m_mesh.cells.connectivity, total.connectivity);
    make(m_mesh.cells.faceOffsets, total.cells);
    make(m_mesh.cells.faces, total.faceWords);
    make(m_mesh.material, total.cells);
    make(m_mesh.level, total.cells);
    make(m_mesh.layer, total.cells);
    make(m_mesh.isCut, total.cells);
    make(m_mesh.simplified, total.cells);
    make(m_mesh.volume, total.cells);
    make(m_mesh.volumeFraction, total.cells);
    make(m_mesh.boundaryFaces, 3 * total.boundaryFaces);
    make(m_mesh.interfaceFaces, 4 * total.interfaceFaces);
    make(m_mesh.sources.boundary, total.boundaryFaces);
    make(m_mesh.sources.interfaces, total.interfaceFaces);
    make(m_mesh.sources.surface, total.surfaceFaces);
    make(m_mesh.surface.offsets, total.surfaceFaces + 1);
    make(m_mesh.surface.corners, total.surfaceCorners);
    make(m_mesh.surface.material, total.surfaceFaces);
    make(m_mesh.surface.neighbourMaterial, total.surfaceFaces);
    make(m_mesh.surface.patch, total.surfaceFaces);
    make(m_mesh.surface.layers, total.surfaceFaces);
    make(m_mesh.surface.firstLayerHeight, total.surfaceFaces);
    make(m_mesh.surface.sourcePatch, total.surfaceFaces);
    m_mesh.cells.offsets[total.cells] = static_cast<Id>(total.connectivity);
    m_mesh.surface.offsets[total.surfaceFaces] = static_cast<Id>(total.surfaceCorners);
  }

  void fill(const Drafts::Cell& cell, Cursor& at)
  {
    PolyhedralMesh& out = m_mesh.cells;
    out.offsets[at.cells] = static_cast<Id>(at.connectivity);
    out.faceOffsets[at.cells] = cell.faceWords == 0 ? -1 : static_cast<Id>(at.faceWords);
    std::ranges::transform(m_drafts.pointsOf(cell), out.connectivity.data() + at.connectivity,
                           std::cref(m_cellPoints));
    Id* faces = out.faces.data() + at.faceWords;
    for (const Index word : m_drafts.faceWordsOf(cell))
    {
      const Index isCount = -(word >> 31U); // A branch here would be mispredicted for each face.
      *faces++ = (word & ~Drafts::countBit & isCount) | (m_cellPoints(word & ~isCount) & ~isCount);
    }
    m_mesh.material[at.cells] = m_legend.materials[cell.material].id;
    m_mesh.level[at.cells] = cell.level;
    m_mesh.layer[at.cells] = cell.layer;
    m_mesh.isCut[at.cells] = cell.isCut ? 1 : 0;
    m_mesh.simplified[at.cells] = static_cast<std::uint8_t>(cell.simplified);
    m_mesh.volume[at.cells] = cell.volume;
    const double fraction = cell.volume / m_baseVolume *
                            static_cast<double>(std::uint64_t{1} << (m_dimensions * cell.level));
    m_mesh.volumeFraction[at.cells] = !cell.isCut && std::abs(fraction - 1) < 1e-7 ? 1.0 : fraction;
    forEachOuterFace(cell, [&](const Outer& face, std::span<const Index> corners)
                     { fillOuterFace(cell, face, corners, at); });
    at = at + Cursor{1, cell.pointCount, cell.faceWords};
  }

  void fillOuterFace(const Drafts::Cell& cell, const Drafts::OuterFace& face,
                     std::span<const Index> corners, Cursor& at)
  {
    const std::int32_t patch = m_patches.patchOf(face.patch);
    const std::array<Id, 4> row = {static_cast<Id>(at.cells), face.face, patch,
                                   face.kind == Outer::Ahead ? 1 : 0};
    (face.kind == Outer::Boundary ? m_mesh.sources.boundary[at.boundaryFaces]
                                  : m_mesh.sources.interfaces[at.interfaceFaces]) = face.patch;
    face.kind == Outer::Boundary
      ? std::copy_n(row.begin(), 3, &m_mesh.boundaryFaces[3 * at.boundaryFaces++])
      : std::copy_n(row.begin(), 4, &m_mesh.interfaceFaces[4 * at.interfaceFaces++]);
    if (face.kind == Outer::Ahead)
    {
      return;
    }
    SurfaceFaces& out = m_mesh.surface;
    out.offsets[at.surfaceFaces] = static_cast<Id>(at.surfaceCorners);
    std::ranges::transform(corners, out.corners.data() + at.surfaceCorners,
                           std::cref(m_surfacePoints));
    out.material[at.surfaceFaces] = m_legend.materials[cell.material].id;
    out.neighbourMaterial[at.surfaceFaces] =
      face.beyond < 0 ? -1 : m_legend.materials[face.beyond].id;
    out.patch[at.surfaceFaces] = patch;
    m_mesh.sources.surface[at.surfaceFaces] = face.patch;
    const bool bearsLayers = m_patches.layersOf(face.patch, cell.material) > 0;
    out.layers[at.surfaceFaces] = bearsLayers ? cell.layersInStack : 0;
    out.firstLayerHeight[at.surfaceFaces] = bearsLayers ? cell.height : 0.0;
    out.sourcePatch[at.surfaceFaces] = m_patches.frontOf(face.patch);
    at = at + Cursor{0, 0, 0, 0, 1, corners.size()};
  }

  const Drafts& m_drafts;
  const Legend& m_legend;
  const PatchTable& m_patches;
  int m_rank;
  double m_baseVolume;
  int m_dimensions;
  PointNumbers m_cellPoints;
  PointNumbers m_surfacePoints;
  CutCellMesh m_mesh;
};

} // namespace

CutCellMesh assembleMesh(const Drafts& drafts, const Buffer<Vec3>& points, bool usesUp,
                         const Legend& legend, const Frame& frame, const PatchTable& patches,
                         int rank, Progress& progress)
{
  return Assembler(drafts, points.size(), legend, frame, patches, rank, progress)
    .assemble(points, usesUp, progress);
}

} // namespace kerf::cutcell
