#include "Writers/Elements/Decomposition.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "CutCell/Output/Cones.h"
#include "Writers/Elements/FaceCuts.h"

#include <fmt/format.h>

namespace kerf
{
namespace
{

class Decomposer
{
public:
  Decomposer(const NamedMesh& mesh, Progress& progress)
    : m_mesh(mesh)
    , m_progress(progress)
    , m_points(std::span<const Vec3>(mesh.cells.points))
    , m_faces(mesh, m_points, progress)
  {
  }

  ElementMesh run()
  {
    ElementMesh result;
    result.elements = fillCells();
    nameElements(
      m_mesh, [&](const NamedFace& face, std::vector<Element>& sides) { addSides(face, sides); },
      result, m_progress);
    if (m_points.size() == m_mesh.sourcePoints.size())
    {
      result.sourcePoints = Buffer<Id>(std::span<const Id>(m_mesh.sourcePoints));
    }
    result.points = std::move(m_points);
    return result;
  }

private:
  using Tiles = FaceCuts::Tiles;

  /// What one cell adds. Its apexes are numbered from the present end of the points.
  struct Filling
  {
    std::vector<Element> elements;
    std::vector<Vec3> apexes;
  };

  void addSides(const NamedFace& face, std::vector<Element>& sides) const
  {
    Tiles tiles;
    m_faces.addTiles(face, m_faces.ringOf(face), tiles);
    for (const auto& tile : tiles)
    {
      Element& side = sides.emplace_back();
      side.shape = tile.size() == 3 ? ElementShape::Triangle : ElementShape::Quad;
      side.cell = static_cast<std::int32_t>(face.cell);
      std::ranges::copy(tile, side.points.begin());
    }
  }

  void addWedges(Id cell, const PrismShape& prism, Filling& to) const
  {
    const std::uint32_t low = m_faces.hubPointOf({cell, prism.bottomFace, 0}).value();
    const std::uint32_t high = m_faces.hubPointOf({cell, prism.topFace, 0}).value();
    for (std::size_t k = 0; k < prism.top.size(); ++k)
    {
      const std::size_t next = (k + 1) % prism.top.size();
      to.elements.push_back(
        {ElementShape::Wedge,
         0,
         {prism.bottom[k], prism.bottom[next], low, prism.top[k], prism.top[next], high}});
    }
  }

  void addCones(Id cell, const FaceRings& faces, Filling& to) const
  {
    Tiles tiles;
    for (Id face = 0; face < std::ssize(faces); ++face)
    {
      m_faces.addTiles({cell, face, 0}, faces[face], tiles);
    }
    const Vec3& eye = m_faces.centreOf(cell);
    if (!std::ranges::all_of(tiles,
                             [&](const auto& tile) { return m_faces.sees(eye, viewOf(tile)); }))
    {
      addConesFromOtherApexes(cell, tiles, to);
      return;
    }
    for (const auto& tile : tiles)
    {
      to.elements.push_back(coneElement(viewOf(tile), m_points.size() + to.apexes.size()));
    }
    to.apexes.push_back(eye);
  }

  void addConesFromOtherApexes(Id cell, const Tiles& tiles, Filling& to) const
  {
    constexpr unsigned attempts = 16;
    const Vec3 origin = m_points[tiles[0][0]];
    std::vector<std::uint32_t> ids;
    std::vector<Vec3> offsets;
    std::vector<cutcell::Tile> shell;
    Box box;
    for (const auto& tile : tiles)
    {
      cutcell::Tile& local = shell.emplace_back(cutcell::Tile{{}, 0, -1});
      for (const std::uint32_t point : tile)
      {
        if (std::ranges::count(ids, point) == 0)
        {
          ids.push_back(point);
          box.extend(offsets.emplace_back(m_points[point] - origin));
        }
        local.corners[local.size++] = static_cast<int>(std::ranges::find(ids, point) - ids.begin());
      }
    }
    const double thinnest = 1e-8 * box.sizes().norm();
    const auto cones = cutcell::fillWithCones(shell, offsets, thinnest, attempts);
    if (!cones)
    {
      throw InputError("The cell at ({:g}) is too twisted or too thin to be split into tetrahedra "
                       "and pyramids. Mesh with MinVolumeFraction above 0, or save as .foam.",
                       fmt::join(m_faces.centreOf(cell), ", "));
    }
    while (ids.size() < offsets.size())
    {
      to.apexes.emplace_back(origin + offsets[ids.size()]);
      ids.push_back(m_points.size() + to.apexes.size() - 1);
    }
    for (const auto& [base, apex] : *cones)
    {
      std::array<std::uint32_t, 4> corners{};
      std::ranges::transform(base.corners, corners.begin(), [&](int at) { return ids[at]; });
      to.elements.push_back(coneElement(std::span(corners).first(base.size), ids[apex]));
    }
  }

  void fill(Id cell, Filling& to) const
  {
    const FaceRings faces = faceRingsOf(m_mesh.cells, cell);
    const std::size_t first = to.elements.size();
    switch (m_faces.fillOf(cell))
    {
    case CellFill::Whole:
      to.elements.push_back(asElement(faces, m_points).value());
      break;
    case CellFill::Wedges:
      addWedges(cell, asPrism(faces, m_points).value(), to);
      break;
    case CellFill::Cones:
      addCones(cell, faces, to);
      break;
    }
    for (Element& element : std::span(to.elements).subspan(first))
    {
      element.cell = static_cast<std::int32_t>(cell);
    }
  }

  std::vector<Element> fillCells()
  {
    constexpr std::size_t grain = 1024;
    std::vector<Filling> blocks(m_mesh.cells.cellCount() / grain + 1);
    forEach(m_mesh.cells.cellCount(), grain, m_progress,
            [&](std::size_t cell) { fill(static_cast<Id>(cell), blocks[cell / grain]); });
    const std::size_t given = m_points.size();
    std::vector<std::pair<std::size_t, std::size_t>> starts = {{0, given}};
    for (const auto& [elements, apexes] : blocks)
    {
      starts.emplace_back(starts.back().first + elements.size(),
                          starts.back().second + apexes.size());
    }
    requireElementPoints(starts.back().second);
    m_points.extend(starts.back().second - given);
    std::vector<Element> all(starts.back().first);
    forEach(blocks.size(), 1, m_progress,
            [&](std::size_t block)
            {
              auto [next, firstApex] = starts[block];
              std::ranges::copy(blocks[block].apexes, m_points.begin() + firstApex);
              for (Element element : blocks[block].elements)
              {
                for (std::uint32_t& point : element.points)
                {
                  point += point >= given ? firstApex - given : 0;
                }
                all[next++] = element;
              }
              blocks[block] = {};
            });
    return all;
  }

  const NamedMesh& m_mesh;
  Progress& m_progress;
  Buffer<Vec3> m_points; ///< The mesh's, then the hubs, and then the apexes.
  FaceCuts m_faces;
};

} // namespace

bool hasOnlyElements(const NamedMesh& mesh, Progress& progress)
{
  std::atomic<bool> allAre = true;
  forEach(mesh.cells.cellCount(), 4096, progress,
          [&](std::size_t cell)
          {
            if (allAre && mesh.cells.faceOffsets[cell] >= 0 &&
                !asElement(faceRingsOf(mesh.cells, cell), mesh.cells.points))
            {
              allAre = false;
            }
          });
  return allAre;
}

ElementMesh toSolidElements(const NamedMesh& mesh, Progress& progress)
{
  requireElementPoints(mesh.cells.points.size());
  return Decomposer(mesh, progress).run();
}

} // namespace kerf
