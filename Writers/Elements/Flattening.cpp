#include "Writers/Elements/Flattening.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "CutCell/Output/FaceTiling.h"
#include "Writers/Named/Measures.h"

namespace kerf
{
namespace
{

/// How far a point may be from its side, in parts of the thickness.
constexpr double sideTolerance = 1e-5;

constexpr std::uint32_t onUpperSide = -1;

class Flattener
{
public:
  Flattener(const NamedMesh& mesh, Progress& progress)
    : m_mesh(mesh)
    , m_progress(progress)
  {
    std::ranges::copy_if(mesh.boundary, std::back_inserter(m_caps),
                         [&](const NamedFace& face)
                         { return mesh.patches[face.patch].type == PatchType::Empty; });
    std::ranges::sort(m_caps);
    std::vector<Id> points;
    pointsOfFace(mesh.cells, m_caps.front().cell, m_caps.front().face, points);
    measureFace(mesh.cells.points, points).area.cwiseAbs().maxCoeff(&m_axis);
  }

  ElementMesh run()
  {
    m_result.dimension = 2;
    keepLowerPoints();
    m_result.elements = gather<Element>(m_caps.size(), m_progress,
                                        [&](std::size_t cap, std::vector<Element>& elements)
                                        { addPolygons(m_caps[cap], elements); });
    std::vector<bool> hasCap(m_mesh.cells.cellCount());
    std::ranges::for_each(m_result.elements, [&](const Element& on) { hasCap[on.cell] = true; });
    if (std::ranges::count(hasCap, false) > 0)
    {
      refuse();
    }
    nameElements(
      m_mesh, [&](const NamedFace& face, std::vector<Element>& edges) { addEdges(face, edges); },
      m_result, m_progress);
    return std::move(m_result);
  }

private:
  [[noreturn]] static void refuse()
  {
    throw InputError("The mesh has patches of the type empty, but is not one cell thick between "
                     "them along x, y or z. Give them another type, or turn Flatten off.");
  }

  void keepLowerPoints()
  {
    const Buffer<Vec3>& points = m_mesh.cells.points;
    const auto [lowest, highest] =
      std::ranges::minmax(points, {}, [&](const Vec3& point) { return point[m_axis]; });
    const double low = lowest[m_axis];
    const double high = highest[m_axis];
    m_labels = Buffer<std::uint32_t>(points.size(), onUpperSide);
    for (std::size_t id = 0; id < points.size(); ++id)
    {
      const Vec3& point = points[id];
      if (point[m_axis] - low <= sideTolerance * (high - low))
      {
        m_labels[id] = m_result.points.extend(1);
        m_result.points[m_labels[id]] = {point[m_axis == 0 ? 1 : 0], point[m_axis == 2 ? 1 : 2],
                                         m_axis == 2 ? low : 0.0};
        m_result.sourcePoints.extend(1);
        m_result.sourcePoints[m_labels[id]] = m_mesh.sourcePoints[id];
      }
      else if (high - point[m_axis] > sideTolerance * (high - low))
      {
        refuse();
      }
    }
  }

  /// A face's labels, turned so that a face of the upper side would run clockwise in the plane.
  [[nodiscard]] std::vector<std::uint32_t> labelsOf(const NamedFace& face) const
  {
    std::vector<Id> points;
    pointsOfFace(m_mesh.cells, face.cell, face.face, points);
    std::vector<std::uint32_t> labels(points.size());
    std::ranges::transform(points, labels.begin(), [&](Id point) { return m_labels[point]; });
    if (m_axis != 1) // x, z and y are left-handed.
    {
      std::ranges::reverse(labels);
    }
    return labels;
  }

  void addPolygons(const NamedFace& cap, std::vector<Element>& elements) const
  {
    const std::vector<std::uint32_t> ring = labelsOf(cap);
    const auto upper = std::ranges::count(ring, onUpperSide);
    if (upper == std::ssize(ring))
    {
      return;
    }
    if (upper > 0)
    {
      refuse();
    }
    for (const auto& tile : cutcell::FaceTiling(ring, m_result.points).tiles({}))
    {
      Element& element = elements.emplace_back();
      element.shape = tile.size() == 3 ? ElementShape::Triangle : ElementShape::Quad;
      element.cell = static_cast<std::int32_t>(cap.cell);
      std::ranges::copy(tile, element.points.begin());
    }
  }

  void addEdges(const NamedFace& face, std::vector<Element>& edges) const
  {
    const std::vector<std::uint32_t> ring = labelsOf(face);
    const bool isCap = std::ranges::count(ring, onUpperSide) == 0;
    for (std::uint32_t to = ring.back(); const std::uint32_t from : ring)
    {
      // A side runs against the cap along the edge that they share.
      if (!isCap && from != onUpperSide && to != onUpperSide)
      {
        edges.push_back({ElementShape::Line, static_cast<std::int32_t>(face.cell), {from, to}});
      }
      to = from;
    }
  }

  const NamedMesh& m_mesh;
  Progress& m_progress;
  std::vector<NamedFace> m_caps;
  int m_axis = 2;
  Buffer<std::uint32_t> m_labels; ///< For each point, its number in the plane.
  ElementMesh m_result;
};

} // namespace

bool hasEmptySides(const NamedMesh& mesh)
{
  return std::ranges::any_of(mesh.boundary, [&](const NamedFace& face)
                             { return mesh.patches[face.patch].type == PatchType::Empty; });
}

ElementMesh toPlaneElements(const NamedMesh& mesh, Progress& progress)
{
  requireElementPoints(mesh.cells.points.size());
  return Flattener(mesh, progress).run();
}

} // namespace kerf
