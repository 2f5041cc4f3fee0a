#include "Writers/Elements/FaceCuts.h"

#include "Core/Parallel.h"
#include "Writers/Named/Measures.h"

#include <numeric>

namespace kerf
{
namespace
{

/// A prism is a layer's if it is at most this many times as high as its cap is wide.
constexpr double thinPrism = 0.75;

} // namespace

FaceCuts::FaceCuts(const NamedMesh& mesh, Buffer<Vec3>& points, Progress& progress)
  : m_mesh(mesh)
  , m_progress(progress)
  , m_points(points)
  , m_cells(measureCells(mesh.cells, progress))
  , m_cuts(mesh.links.neighbours.size(), FaceCut::None)
  , m_fills(mesh.cells.cellCount())
{
  fanPeriodicFaces();
  settleCuts();
  addHubs();
}

Id FaceCuts::slotOf(const NamedFace& face) const
{
  return m_mesh.links.firstFace[face.cell] + face.face;
}

std::int32_t FaceCuts::behind(const NamedFace& face) const
{
  return m_mesh.links.neighbours[slotOf(face)];
}

PointRing FaceCuts::ringOf(const NamedFace& face) const
{
  thread_local std::vector<Id> points;
  pointsOfFace(m_mesh.cells, face.cell, face.face, points);
  return {points.begin(), points.end()};
}

FaceCuts::Places FaceCuts::placesOf(std::span<const std::uint32_t> corners) const
{
  Places places;
  std::ranges::for_each(corners, [&](std::uint32_t at) { places.push_back(m_points[at]); });
  return places;
}

FaceGeometry FaceCuts::geometryOf(const PointRing& ring) const
{
  const auto places = placesOf(viewOf(ring));
  return faceGeometry({places.data(), places.size()});
}

bool FaceCuts::isUprightElement(const Element& element) const
{
  const auto places = placesOf(element.corners());
  return isUpright(element.shape, {places.data(), places.size()});
}

bool FaceCuts::sees(const Vec3& eye, std::span<const std::uint32_t> tile) const
{
  auto places = placesOf(tile);
  std::ranges::reverse(places);
  places.push_back(eye);
  return isUpright(tile.size() == 3 ? ElementShape::Tetrahedron : ElementShape::Pyramid,
                   {places.data(), places.size()});
}

bool FaceCuts::seesFan(const Vec3& eye, const PointRing& ring, const Vec3& hub) const
{
  for (std::uint32_t from = ring.back(); const std::uint32_t to : ring)
  {
    if (!isUpright(ElementShape::Tetrahedron, std::array{m_points[to], m_points[from], hub, eye}))
    {
      return false;
    }
    from = to;
  }
  return true;
}

/// Where a face's fan would have its hub: best at the height of its corners' mean, which keeps
/// the volume, and else at its centre, which the mesher guarantees that both cells can see.
Vec3 FaceCuts::hubOf(const NamedFace& face) const
{
  if (behind(face) != FaceLinks::boundary && behind(face) < face.cell)
  {
    return hubOf(twinOf(m_mesh, face));
  }
  const PointRing ring = ringOf(face);
  const PointRing back(ring.rbegin(), ring.rend());
  const auto places = placesOf(viewOf(ring));
  const auto [centre, area] = geometryOf(ring);
  const Vec3 normal = area.normalized();
  const Vec3 level =
    centre + normal * normal.dot(meanOfCorners({places.data(), places.size()}) - centre);
  for (const Vec3& hub : {level, centre})
  {
    if (seesFan(m_cells[face.cell].centre, ring, hub) &&
        (behind(face) == FaceLinks::boundary || seesFan(m_cells[behind(face)].centre, back, hub)))
    {
      return hub;
    }
  }
  return tilingOf(ring).hub(false).value_or(level);
}

cutcell::FaceTiling FaceCuts::tilingOf(const PointRing& ring) const
{
  return {viewOf(ring), m_points};
}

/// Triangles between corners could differ from those of the face's image, but a fan cannot.
void FaceCuts::fanPeriodicFaces()
{
  for (const NamedFace& face : m_mesh.boundary)
  {
    if (m_mesh.patches[face.patch].type == PatchType::Cyclic && ringOf(face).size() > 4)
    {
      m_cuts[slotOf(face)] = FaceCut::Fan;
    }
  }
}

bool FaceCuts::suitsWedges(Id cell, const PrismShape& prism) const
{
  const double width = std::sqrt(geometryOf(prism.bottom).area.norm());
  const std::size_t size = prism.bottom.size();
  if (size == 3 || m_cells[cell].volume > thinPrism * width * width * width)
  {
    return false;
  }
  for (Id face = 0; face < std::ssize(prism.bottom) + 2; ++face)
  {
    const bool isCap = face == prism.bottomFace || face == prism.topFace;
    if (!isCap && m_cuts[slotOf({cell, face, 0})] != FaceCut::None)
    {
      return false;
    }
  }
  const Vec3 low = hubOf({cell, prism.bottomFace, 0});
  const Vec3 high = hubOf({cell, prism.topFace, 0});
  for (std::size_t k = 0; k < size; ++k)
  {
    const auto at = [&](const PointRing& ring, int step)
    { return m_points[ring[(k + step) % size]]; };
    if (!isUpright(ElementShape::Wedge, std::array{at(prism.bottom, 0), at(prism.bottom, 1), low,
                                                   at(prism.top, 0), at(prism.top, 1), high}))
    {
      return false;
    }
  }
  return true;
}

/// Chooses how to fill a cell whose faces are cut as they are, and asks for the cuts it needs.
CellFill FaceCuts::plan(Id cell, std::vector<CutRequest>& requests) const
{
  const FaceRings faces = faceRingsOf(m_mesh.cells, cell);
  const std::span cuts(&m_cuts[m_mesh.links.firstFace[cell]], faces.size());
  const auto request = [&](Id face, FaceCut cut) {
    cuts[face] < cut ? requests.push_back({{cell, face, 0}, cut}) : void();
  };
  if (std::ranges::max(cuts) == FaceCut::None)
  {
    if (const auto element = asElement(faces, m_points); element && isUprightElement(*element))
    {
      return CellFill::Whole;
    }
  }
  if (const auto prism = asPrism(faces, m_points); prism && suitsWedges(cell, *prism))
  {
    request(prism->bottomFace, FaceCut::Fan);
    request(prism->topFace, FaceCut::Fan);
    return CellFill::Wedges;
  }
  // Cones from several apexes need plane tiles.
  const Vec3& eye = m_cells[cell].centre;
  const bool isStarShaped = std::ranges::all_of(
    faces, [&](const PointRing& ring) { return seesFan(eye, ring, geometryOf(ring).centre); });
  for (Id face = 0; face < std::ssize(faces); ++face)
  {
    const std::size_t size = faces[face].size();
    if (size > 4 || (size == 4 && !(isStarShaped && sees(eye, viewOf(faces[face])))))
    {
      request(face, FaceCut::Tiles);
    }
  }
  return CellFill::Cones;
}

void FaceCuts::settleCuts()
{
  std::vector<Id> cells(m_fills.size());
  std::iota(cells.begin(), cells.end(), 0);
  while (!cells.empty())
  {
    const auto requests = gather<CutRequest>(cells.size(), m_progress,
                                             [&](std::size_t k, std::vector<CutRequest>& found)
                                             { m_fills[cells[k]] = plan(cells[k], found); });
    cells.clear();
    for (const auto& [face, cut] : requests)
    {
      const bool isInner = behind(face) != FaceLinks::boundary;
      for (const NamedFace& side : {face, isInner ? twinOf(m_mesh, face) : face})
      {
        m_cuts[slotOf(side)] = std::max(m_cuts[slotOf(side)], cut);
        // Cones take any tiles, so only the other cells must think again.
        m_fills[side.cell] != CellFill::Cones ? cells.push_back(side.cell) : void();
      }
    }
    std::ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  }
}

/// Each hub is listed under the face's cell of the lower number.
void FaceCuts::addHubs()
{
  using Hub = std::pair<Id, Vec3>;
  const auto addHubsOf = [&](std::size_t cell, std::vector<Hub>& hubs)
  {
    const Id count = std::ssize(m_mesh.links.neighboursOf(cell));
    for (NamedFace face{static_cast<Id>(cell), 0, 0}; face.face < count; ++face.face)
    {
      const FaceCut cut = m_cuts[slotOf(face)];
      if (cut == FaceCut::None || (behind(face) != FaceLinks::boundary && behind(face) < face.cell))
      {
        continue;
      }
      const PointRing ring = ringOf(face);
      if (cut == FaceCut::Fan || tilingOf(ring).hub(true))
      {
        // A face that no point of it sees whole is left to triangles between its corners.
        const Vec3 hub = hubOf(face);
        const Vec3 area = geometryOf(ring).area;
        if (cut == FaceCut::Fan || seesFan(m_cells[cell].centre, ring, hub) ||
            seesFan(hub - area / std::sqrt(area.norm()), ring, hub))
        {
          hubs.emplace_back(slotOf(face), hub);
        }
      }
    }
  };
  const std::vector<Hub> hubs = gather<Hub>(m_fills.size(), m_progress, addHubsOf);
  m_firstHub = m_points.extend(hubs.size());
  requireElementPoints(m_points.size());
  for (const auto& [slot, place] : hubs)
  {
    m_points[m_firstHub + m_hubSlots.size()] = place;
    m_hubSlots.push_back(slot);
  }
}

std::optional<std::uint32_t> FaceCuts::hubPointOf(const NamedFace& face) const
{
  const bool isListed = behind(face) == FaceLinks::boundary || behind(face) > face.cell;
  const Id slot = slotOf(isListed ? face : twinOf(m_mesh, face));
  const auto found = std::ranges::lower_bound(m_hubSlots, slot);
  if (found == m_hubSlots.end() || *found != slot)
  {
    return {};
  }
  return m_firstHub + (found - m_hubSlots.begin());
}

void FaceCuts::addTiles(const NamedFace& face, const PointRing& ring, Tiles& tiles) const
{
  if (m_cuts[slotOf(face)] == FaceCut::None)
  {
    tiles.emplace_back(ring.begin(), ring.end());
    return;
  }
  std::ranges::move(tilingOf(ring).tiles(hubPointOf(face)), std::back_inserter(tiles));
}

} // namespace kerf
