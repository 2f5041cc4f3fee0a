#include "Readers/Formats/SoupBuilder.h"

#include "Core/Error.h"
#include "Readers/Formats/EarClipping.h"
#include "Text/Files.h"

#include <bit>
#include <limits>

namespace kerf
{
namespace
{

constexpr std::size_t maxSoupItems = std::numeric_limits<std::int32_t>::max();
constexpr std::size_t itemsBetweenChecks = 1 << 14;

std::uint64_t hashOfPoint(const Vec3& point)
{
  std::uint64_t hash = 0;
  for (const double coordinate : point)
  {
    hash ^= std::bit_cast<std::uint64_t>(coordinate + 0.0); // Adding 0 turns -0 into 0.
    hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
  }
  return hash ^ hash >> 32;
}

} // namespace

SoupBuilder::SoupBuilder(std::string fileName, Progress& progress)
  : m_fileName(std::move(fileName))
  , m_progress(progress)
{
}

std::int32_t SoupBuilder::pointCount() const
{
  return static_cast<std::int32_t>(m_soup.points.size());
}

std::int32_t SoupBuilder::addPoint(const Vec3& point)
{
  if (m_soup.points.size() == maxSoupItems)
  {
    throw InputError("{}: the surface has more than {} points.", m_fileName, maxSoupItems);
  }
  if (m_soup.points.size() % itemsBetweenChecks == 0)
  {
    m_progress.check();
  }
  m_soup.points.push_back(point);
  return pointCount() - 1;
}

std::int32_t& SoupBuilder::slotOf(const Vec3& point)
{
  for (std::uint64_t at = hashOfPoint(point);; ++at)
  {
    std::int32_t& slot = m_weldSlots[at & (m_weldSlots.size() - 1)];
    if (slot < 0 || m_soup.points[slot] == point)
    {
      return slot;
    }
  }
}

std::int32_t SoupBuilder::weldPoint(const Vec3& point)
{
  if (2 * m_soup.points.size() >= m_weldSlots.size())
  {
    m_weldSlots.assign(std::bit_ceil(4 * m_soup.points.size() + 1), -1);
    for (std::int32_t known = 0; known < pointCount(); ++known)
    {
      slotOf(m_soup.points[known]) = known;
    }
  }
  std::int32_t& slot = slotOf(point);
  if (slot < 0)
  {
    slot = addPoint(point);
  }
  return slot;
}

void SoupBuilder::usePatch(std::string_view name)
{
  m_patchName = name;
  m_patch = -1;
}

std::int32_t SoupBuilder::currentPatch()
{
  if (m_patch < 0)
  {
    const std::string name = m_patchName.empty() ? baseName(m_fileName) : m_patchName;
    const auto [entry, isNew] = m_patchByName.try_emplace(name, m_soup.patchNames.size());
    if (isNew)
    {
      m_soup.patchNames.push_back(name);
    }
    m_patch = entry->second;
  }
  return m_patch;
}

void SoupBuilder::addFace(std::span<const std::int32_t> corners)
{
  if (corners.size() > maxPolygonCorners)
  {
    throw InputError("{}: a face has {} corners, and the limit is {}.", m_fileName, corners.size(),
                     maxPolygonCorners);
  }
  if (corners.size() > 3)
  {
    m_polygons.push_back({m_soup.triangles.size(), m_polygonCorners.size(), corners.size()});
    m_polygonCorners.insert(m_polygonCorners.end(), corners.begin(), corners.end());
  }
  for (std::size_t k = 2; k < corners.size(); ++k)
  {
    if (m_soup.triangles.size() % itemsBetweenChecks == 0)
    {
      m_progress.check();
    }
    m_soup.triangles.push_back({corners[0], corners[k - 1], corners[k]});
    m_soup.patches.push_back(currentPatch());
  }
}

void SoupBuilder::warn(std::string_view message)
{
  m_progress.warn(fmt::format("{}: {}", m_fileName, message));
}

TriangleSoup SoupBuilder::finish()
{
  if (m_soup.triangles.empty())
  {
    throw InputError("{}: the file holds no faces. It may be empty or cut short.", m_fileName);
  }
  EarClipper clipper;
  for (const auto& [firstTriangle, firstCorner, size] : m_polygons)
  {
    if (size > 16)
    {
      m_progress.check();
    }
    clipper.triangulate(m_soup.points, std::span(m_polygonCorners).subspan(firstCorner, size),
                        &m_soup.triangles[firstTriangle]);
  }
  return std::move(m_soup);
}

} // namespace kerf
