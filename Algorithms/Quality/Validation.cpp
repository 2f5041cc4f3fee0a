#include "Quality/Validation.h"

#include "Core/Parallel.h"
#include "Quality/CompensatedSum.h"

#include <tbb/parallel_sort.h>

#include <optional>

namespace kerf
{
namespace
{

constexpr std::size_t validationGrain = 2048;

struct FaceFan
{
  Vec3 hub;
  Vec3 area;
};

/// The hub is relative to `origin`, so that a mesh far from (0,0,0) loses no digits.
FaceFan fanOf(const PolyhedralMesh& mesh, std::span<const Id> face, const Vec3& origin)
{
  const Vec3& first = mesh.points[face[0]];
  Vec3 sum = Vec3::Zero();
  Vec3 area = Vec3::Zero();
  Vec3 previous = Vec3::Zero();
  for (const Id point : face.subspan(1))
  {
    const Vec3 spoke = mesh.points[point] - first;
    area += previous.cross(spoke);
    sum += spoke;
    previous = spoke;
  }
  return {first - origin + sum / static_cast<double>(face.size()), area / 2};
}

std::size_t countCoincidentPoints(const Buffer<Vec3>& points)
{
  using Key = std::array<double, 3>;
  Buffer<Key> sorted(points.size());
  Key* end = sorted.begin();
  for (const Vec3& point : points)
  {
    if (!point.hasNaN()) // It has no order, and equals nothing.
    {
      *end++ = {point.x(), point.y(), point.z()};
    }
  }
  tbb::parallel_sort(sorted.begin(), end);
  return end - std::unique(sorted.begin(), end);
}

struct BlockTotals
{
  MeshFaults faults;
  CompensatedSum boundaryArea;
};

void validateCell(const PolyhedralMesh& mesh, const FaceLinks& links, std::size_t cell,
                  BlockTotals& totals, MeshValidation& result)
{
  bool faulty = false;
  const auto tally = [&](bool fault, std::size_t& count)
  {
    count += fault ? 1 : 0;
    faulty = faulty || fault;
  };
  result.cellVolumes[cell] = cellVolume(mesh, cell);
  tally(!isClosedCell(mesh, cell), totals.faults.openCells);
  tally(!(result.cellVolumes[cell] > 0), totals.faults.cellsWithoutVolume);
  forEachLinkedFace(mesh, links, cell,
                    [&](std::span<const Id> face, std::int32_t neighbour)
                    {
                      const double area = fanOf(mesh, face, Vec3::Zero()).area.norm();
                      tally(!(area > 0), totals.faults.facesWithoutArea);
                      tally(repeatsAPoint(face), totals.faults.facesRepeatingAPoint);
                      if (neighbour == FaceLinks::boundary)
                      {
                        totals.boundaryArea += area;
                      }
                    });
  result.faultyCells[cell] = faulty;
}

void addUp(const std::vector<BlockTotals>& blocks, MeshValidation& result)
{
  CompensatedSum area;
  for (const auto& [faults, boundaryArea] : blocks)
  {
    result.faults.openCells += faults.openCells;
    result.faults.cellsWithoutVolume += faults.cellsWithoutVolume;
    result.faults.facesWithoutArea += faults.facesWithoutArea;
    result.faults.facesRepeatingAPoint += faults.facesRepeatingAPoint;
    area += boundaryArea.value();
  }
  CompensatedSum volume;
  for (const double term : result.cellVolumes)
  {
    volume += term;
  }
  result.boundaryArea = area.value();
  result.volume = volume.value();
}

} // namespace

std::vector<Finding> MeshFaults::findings() const
{
  return {{"open cells", openCells},
          {"cells without volume", cellsWithoutVolume},
          {"faces without area", facesWithoutArea},
          {"faces repeating a point", facesRepeatingAPoint},
          {"faces used twice one way", facesUsedTwiceOneWay},
          {"coincident points", coincidentPoints}};
}

double cellVolume(const PolyhedralMesh& mesh, std::size_t cell)
{
  const Vec3* origin = nullptr;
  std::optional<Vec3> apex;
  double sum = 0.0;
  mesh.forEachFace(cell,
                   [&](std::span<const Id> face)
                   {
                     origin = origin != nullptr ? origin : &mesh.points[face[0]];
                     const FaceFan fan = fanOf(mesh, face, *origin);
                     apex = apex.value_or(fan.hub);
                     sum += fan.area.dot(fan.hub - *apex);
                   });
  return sum / 3;
}

bool isClosedCell(const PolyhedralMesh& mesh, std::size_t cell)
{
  if (mesh.faceOffsets[cell] < 0)
  {
    return true;
  }
  thread_local std::vector<std::pair<Id, Id>> rising;
  thread_local std::vector<std::pair<Id, Id>> falling;
  rising.clear();
  falling.clear();
  mesh.forEachFace(cell,
                   [](std::span<const Id> face)
                   {
                     for (Id from = face.back(); const Id to : face)
                     {
                       if (from != to)
                       {
                         (from < to ? rising : falling).emplace_back(std::minmax(from, to));
                       }
                       from = to;
                     }
                   });
  std::ranges::sort(rising);
  std::ranges::sort(falling);
  return rising == falling;
}

bool repeatsAPoint(std::span<const Id> face)
{
  for (auto point = face.begin(); point != face.end(); ++point)
  {
    if (std::find(face.begin(), point, *point) != point)
    {
      return true;
    }
  }
  return false;
}

MeshValidation validateMesh(const PolyhedralMesh& mesh, const FaceLinks& links, Progress& progress)
{
  MeshValidation result;
  result.cellVolumes = Buffer<double>(mesh.cellCount());
  result.faultyCells = Buffer<bool>(mesh.cellCount());
  std::vector<BlockTotals> blocks(mesh.cellCount() / validationGrain + 1);
  forEach(mesh.cellCount(), validationGrain, progress,
          [&](std::size_t cell)
          { validateCell(mesh, links, cell, blocks[cell / validationGrain], result); });
  addUp(blocks, result);
  result.faults.facesUsedTwiceOneWay = links.facesUsedTwiceOneWay;
  result.faults.coincidentPoints = countCoincidentPoints(mesh.points);
  return result;
}

MeshValidation validateMesh(const PolyhedralMesh& mesh)
{
  Progress progress;
  return validateMesh(mesh, linkFaces(mesh, progress), progress);
}

std::vector<std::string> faultsOf(const PolyhedralMesh& mesh)
{
  return describeFailures(validateMesh(mesh).faults.findings());
}

} // namespace kerf
