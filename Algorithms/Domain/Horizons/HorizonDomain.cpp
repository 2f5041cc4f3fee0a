#include "Domain/Horizons/HorizonDomain.h"

#include "Core/Error.h"
#include "Core/Parallel.h"
#include "Domain/Repair/Shells.h"
#include "Domain/Spread.h"

#include <map>

namespace kerf
{
namespace
{

class HorizonProbe : public BodyProbe
{
public:
  HorizonProbe(const Bodies& bodies, const Vec2& reach, int direction)
    : BodyProbe(bodies)
    , m_triangles(bodies.triangles)
    , m_count(static_cast<Material>(bodies.materials.size() / 2))
    , m_reach(reach)
    , m_direction(direction)
  {
  }

  /// The triangles would count the horizons that are cut off.
  Detail detail() override
  {
    fillStencil(topBox(), 1, m_stencil);
    sample(m_stencil, m_samples);
    return detailOfSamples(m_stencil, m_samples);
  }

private:
  void windAround(const Vec3& point, Windings& windings) const override
  {
    for (Material body = 1; body <= 2 * m_count; ++body)
    {
      windings.emplace_back(body, 1);
    }
    const Box line(Vec3(point.x(), point.y(), m_reach[0]), Vec3(point.x(), point.y(), m_reach[1]));
    m_triangles.tree.search(
      [&](const Box& box) { return overlap(box, line); },
      [&](std::uint32_t place)
      {
        const Triangle& triangle = m_triangles.all[place];
        const auto hit = triangle.solid > m_count && overlap(m_triangles.boxes[place], line)
                           ? hitAlongAxis(triangle, point, 2)
                           : std::nullopt;
        if (hit)
        {
          windings.emplace_back(triangle.solid - m_count, m_direction * hit->change);
          const bool isBeyond = (hit->distance > 0) == (m_direction < 0);
          windings.emplace_back(triangle.solid, isBeyond ? m_direction * hit->change : 0);
        }
      });
  }

  [[nodiscard]] bool isClosedAround(const Stencil& stencil) const override
  {
    return std::ranges::all_of(stencil.points, [&](const Vec3& point)
                               { return point.z() > m_reach[0] && point.z() < m_reach[1]; });
  }

  const Triangles& m_triangles;
  Material m_count;
  Vec2 m_reach;
  int m_direction;
  Stencil m_stencil;
  Samples m_samples;
};

constexpr int mapSide = 128;

/// A horizon's heights at the centres of a grid over `area`. NaN where it is undefined.
Eigen::ArrayXXd heightMap(const shells::Fabric& fabric, const Box& area)
{
  Eigen::ArrayXXd heights = Eigen::ArrayXXd::Constant(mapSide, mapSide, std::nan(""));
  const Eigen::Array2d low = area.min().head<2>();
  const Eigen::Array2d step = area.sizes().head<2>() / mapSide;
  const auto nodeAbove = [&](const Vec3& point) -> Eigen::Array2i
  { return ((point.head<2>().array() - low) / step - 0.5).ceil().max(0).min(mapSide).cast<int>(); };
  for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
  {
    const Triangle triangle = {fabric.cornersOf(facet), 0, 0};
    const Eigen::Array2i begin = nodeAbove(triangle.box().min());
    const Eigen::Array2i end = nodeAbove(triangle.box().max());
    for (int j = begin.y(); j < end.y(); ++j)
    {
      for (int i = begin.x(); i < end.x(); ++i)
      {
        const Eigen::Array2d at = low + step * Eigen::Array2d(i + 0.5, j + 0.5);
        const auto hit = hitAlongAxis(triangle, {at.x(), at.y(), 0.0}, 2);
        heights(i, j) = hit ? hit->distance : heights(i, j);
      }
    }
  }
  return heights;
}

/// The direction along z in which the later horizons hold more volume beyond the first.
int directionOf(const std::vector<shells::Fabric>& fabrics, const Box& bounds, Progress& progress)
{
  std::vector<Eigen::ArrayXXd> maps(fabrics.size());
  forEach(maps.size(), 1, progress,
          [&](std::size_t k) { maps[k] = heightMap(fabrics[k], bounds); });
  const Eigen::ArrayXXd& first = maps[0];
  Eigen::ArrayXXd lowest = first;
  Eigen::ArrayXXd highest = first;
  Eigen::Array<bool, -1, -1> defined = first.isFinite();
  for (const Eigen::ArrayXXd& heights : maps)
  {
    defined = defined && heights.isFinite();
    lowest = lowest.min(heights);
    highest = highest.max(heights);
  }
  const double above = defined.select(highest - first, 0.0).sum();
  const double below = defined.select(first - lowest, 0.0).sum();
  if (!(above + below > 0))
  {
    throw InputError("{}", defined.any() ? "The horizons coincide, so no layer lies between them."
                                         : "There is no area where all the horizons are defined.");
  }
  return above > below ? 1 : -1;
}

/// Builds the surfaces of the two bodies of each horizon.
struct HorizonSurfaces
{
  Material count;
  int direction;
  Vec2 reach;
  std::int32_t sidePatch;
  LargeVector<Triangle> triangles;

  void add(const shells::Fabric& fabric, Material number, std::int32_t firstPatch)
  {
    const shells::Sheets sheets = shells::sheetsOf(fabric);
    std::vector<double> upwardAreas(sheets.count);
    for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
    {
      const auto [sheet, sign] = sheets.ofFacet[facet];
      upwardAreas[sheet] += sign * fabric.doubledArea(facet).z();
    }
    const auto signOf = [&](std::size_t facet)
    {
      const auto [sheet, sign] = sheets.ofFacet[facet];
      return upwardAreas[sheet] < 0 ? -sign * direction : sign * direction;
    };
    for (std::size_t facet = 0; facet < fabric.facets.size(); ++facet)
    {
      triangles.push_back(
        Triangle{fabric.cornersOf(facet), count + number, firstPatch + fabric.patches[facet]}
          .facing(signOf(facet)));
    }
    const auto gaps =
      shells::gapsOf(fabric, 1, firstPatch,
                     [&](std::size_t facet, const auto& visit) { visit(0, signOf(facet)); });
    addCurtains(fabric.points, gaps[0], number);
  }

  /// Where a fault has torn a horizon, one rim lies above the other, and a wall joins them.
  void addCurtains(std::span<const Vec3> points, const std::vector<shells::GapEdge>& rim,
                   Material number)
  {
    std::multimap<std::array<double, 4>, shells::GapEdge> unmatched;
    for (const shells::GapEdge& edge : rim)
    {
      const Vec3& a = points[edge.from];
      const Vec3& b = points[edge.to];
      if (const auto other = unmatched.find({b.x(), b.y(), a.x(), a.y()}); other != unmatched.end())
      {
        addQuad({a, b, points[other->second.from], points[other->second.to]}, count + number,
                edge.patch);
        unmatched.erase(other);
      }
      else if (a.head<2>() != b.head<2>())
      {
        unmatched.insert({{a.x(), a.y(), b.x(), b.y()}, edge});
      }
    }
    for (const auto& [key, edge] : unmatched)
    {
      const auto end = [&](std::int32_t point, int side)
      { return Vec3(points[point].x(), points[point].y(), reach[side * direction > 0 ? 1 : 0]); };
      addQuad({end(edge.from, -1), end(edge.to, -1), end(edge.to, 1), end(edge.from, 1)}, number,
              sidePatch);
      addQuad({points[edge.from], points[edge.to], end(edge.to, 1), end(edge.from, 1)},
              count + number, sidePatch);
    }
  }

  void addQuad(const std::array<Vec3, 4>& at, Material body, std::int32_t patch)
  {
    triangles.push_back({{at[0], at[1], at[2]}, body, patch});
    triangles.push_back({{at[0], at[2], at[3]}, body, patch});
  }
};

} // namespace

HorizonDomain::HorizonDomain(const std::vector<NamedSurface>& horizons, Progress& progress)
{
  const auto count = static_cast<Material>(horizons.size());
  if (count < 2)
  {
    throw InputError("A layer lies between two horizons, and there is only one. Give each horizon "
                     "as an input or a block of its own.");
  }
  const auto join = [&](std::size_t k, std::vector<shells::Fabric>& joined)
  { joined.emplace_back(horizons[k].soup); };
  const std::vector<shells::Fabric> fabrics =
    gather<shells::Fabric>(horizons.size(), 1, progress, join);
  std::vector<std::int32_t> firstPatches;
  m_bodies.materials.resize(1 + count);
  for (Material index = 0; index < count; ++index)
  {
    bounds.extend(fabrics[index].bounds);
    firstPatches.push_back(static_cast<std::int32_t>(legend.patches.size()));
    for (const std::string& patch : horizons[index].soup.patchNames)
    {
      legend.patches.push_back({patch, std::min(index + 1, count - 1)});
    }
    m_bodies.materials.push_back(index);
    if (index > 0)
    {
      legend.materials.push_back({fmt::format("layer{}", index), index});
    }
  }
  for (const shells::Fabric& fabric : fabrics)
  {
    bounds.min().head<2>() = bounds.min().cwiseMax(fabric.bounds.min()).head<2>();
    bounds.max().head<2>() = bounds.max().cwiseMin(fabric.bounds.max()).head<2>();
  }
  if (!(bounds.sizes().head<2>().minCoeff() > 0))
  {
    throw InputError("There is no area where all the horizons are defined.");
  }
  endsAtBounds = true;
  m_direction = directionOf(fabrics, bounds, progress);
  m_reach = {bounds.min().z() - bounds.diagonal().norm(),
             bounds.max().z() + bounds.diagonal().norm()};

  HorizonSurfaces surfaces = {
    count, m_direction, m_reach, static_cast<std::int32_t>(legend.patches.size()), {}};
  legend.patches.push_back({"sides", 0});
  for (Material index = 0; index < count; ++index)
  {
    progress.check();
    surfaces.add(fabrics[index], index + 1, firstPatches[index]);
  }
  m_bodies.triangles = Triangles(surfaces.triangles);
}

std::unique_ptr<Probe> HorizonDomain::probe() const
{
  return std::make_unique<HorizonProbe>(m_bodies, m_reach, m_direction);
}

} // namespace kerf
