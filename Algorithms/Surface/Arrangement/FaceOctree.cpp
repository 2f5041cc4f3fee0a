#include "Surface/Arrangement/FaceOctree.h"

#include "Core/Parallel.h"
#include "Surface/RayCasting/Clusters.h"

namespace kerf::surface
{
namespace
{

/// The root is wider than the scene and off its centre, by odd fractions, so that no point of the
/// grid lies in a plane that people type.
constexpr double rootScale = 1.2345679;
const Vec3 rootCentre(0.5137219, 0.4791873, 0.5083099);

/// In ray spacings. Where faces are tangent along a line no cube is small enough, so unclear ones
/// stop at the first width unless they are few. All stop at the second.
constexpr double narrowCube = 1.0 / 12;
constexpr double narrowestCube = 1.0 / 100;
constexpr std::size_t fewCubes = 400;

Side sideOf(const LocalFace& local, const Box& box)
{
  Interval range;
  if (const std::optional<Vec3>& gradient = local.face->planeGradient)
  {
    // An interval would widen with each rotation. The bias exceeds what rounding adds.
    const double reach = gradient->cwiseAbs().dot(box.sizes()) / 2 + std::abs(local.face->bias);
    const double value = local.tape->value(box.center());
    range = {value - reach, value + reach};
  }
  else
  {
    range = local.tape->interval(box);
  }
  return range.lower + local.face->bias >= 0  ? Side::Outside
         : range.upper + local.face->bias < 0 ? Side::Inside
                                              : Side::Both;
}

} // namespace

FaceOctree::FaceOctree(const Tape& solid, const Box& bounds, const OctreeSizes& sizes,
                       Progress& progress)
  : m_sizes(sizes)
  , m_unit(rootScale * bounds.sizes().maxCoeff() / rootWidth)
  , m_origin(bounds.center() - m_unit * rootWidth * rootCentre)
  , m_cubes(1)
{
  Cube& root = m_cubes[0];
  root.origin.setZero();
  root.width = rootWidth;
  m_set = splitIntoFaces(solid, boxOf(root));
  root.formula = m_set.formula;
  for (const int face : root.formula.faces)
  {
    root.faces.push_back({&m_set.faces[face], &m_set.faces[face].tape});
  }
  for (std::vector<int> parents = {0}; !parents.empty();)
  {
    addWork(parents);
    const std::size_t first = m_cubes.size();
    m_cubes.resize(first + 8 * parents.size());
    forEach(parents.size(), 8, progress,
            [&](std::size_t index)
            {
              Cube& parent = m_cubes[parents[index]];
              parent.firstChild = static_cast<int>(first + 8 * index);
              for (int child = 0; child < 8; ++child)
              {
                Cube& cube = m_cubes[parent.firstChild + child];
                cube.width = parent.width / 2;
                cube.origin =
                  parent.origin + cube.width * GridPoint(child % 2, child / 2 % 2, child / 4);
                inherit(parent, cube);
              }
              parent.formula = {};
              parent.faces = std::vector<LocalFace>();
            });
    parents = cubesToSplit(first);
  }
  std::ranges::transform(m_cubes, std::back_inserter(m_firstChildren), &Cube::firstChild);
}

void FaceOctree::addWork(std::span<const int> parents)
{
  constexpr double stepsForACube = 100; // What its triangles cost, however short its tapes are.
  for (const int parent : parents)
  {
    m_work += 8 * stepsForACube;
    for (const LocalFace& local : m_cubes[parent].faces)
    {
      m_work += 8 * static_cast<double>(local.tape->size());
    }
  }
  if (m_sizes.workLimit && m_work > *m_sizes.workLimit)
  {
    throw WorkLimitReached();
  }
}

void FaceOctree::inherit(const Cube& parent, Cube& cube)
{
  const Box box = boxOf(cube);
  thread_local std::vector<Side> sides;
  sides.clear();
  for (const LocalFace& local : parent.faces)
  {
    sides.push_back(sideOf(local, box));
  }
  parent.formula.restrictTo(sides, cube.formula);
  cube.faces.reserve(cube.formula.faces.size());
  auto local = parent.faces.begin();
  for (const int face : cube.formula.faces)
  {
    local = std::ranges::find(local, parent.faces.end(), &m_set.faces[face], &LocalFace::face);
    cube.faces.push_back(*local);
    if (local->face->hasKinks && local->tape->size() > shortTape)
    {
      if (Tape shorter = local->tape->pruned(box); 3 * shorter.size() < 2 * local->tape->size())
      {
        cube.faces.back().tape = &*m_shorterTapes.push_back(std::move(shorter));
      }
    }
  }
  // The surface must stay off the sides of the root, or it would be left open there.
  const bool isOutermost =
    cube.origin.minCoeff() == 0 || cube.origin.maxCoeff() + cube.width == rootWidth;
  if (!cube.faces.empty())
  {
    cube.resolution = isOutermost || widthOf(cube) > m_sizes.widest
                        ? Resolution::Bent
                        : resolutionOf(cube.faces, box, m_sizes.spacing);
  }
}

/// Of the cubes from `first` on, which are the last level.
std::vector<int> FaceOctree::cubesToSplit(std::size_t first) const
{
  const double halfWidth = widthOf(m_cubes[first]) / 2 / m_sizes.spacing;
  // If not all that ask can be split, those in which a part may hide come first.
  for (const Resolution least : {Resolution::Unclear, Resolution::Bent, Resolution::Thin})
  {
    std::vector<int> chosen;
    for (std::size_t index = first; index < m_cubes.size(); ++index)
    {
      if (m_cubes[index].resolution >= least)
      {
        chosen.push_back(static_cast<int>(index));
      }
    }
    const bool fits = m_cubes.size() + 8 * chosen.size() <= m_sizes.maxCubes &&
                      (halfWidth >= narrowCube || least != Resolution::Unclear);
    const bool isAffordable =
      halfWidth > 0.5 || (halfWidth >= narrowestCube && (fits || chosen.size() <= fewCubes));
    if (isAffordable && m_cubes[first].width > 2)
    {
      return chosen;
    }
  }
  return {};
}

Box FaceOctree::boxOf(const Cube& cube) const
{
  return {placeOf(cube.origin.cast<double>()),
          placeOf((cube.origin.array() + cube.width).cast<double>())};
}

const FaceOctree::Cube& FaceOctree::leafAt(const Vec3& point) const
{
  const GridPoint at =
    ((point - m_origin) / m_unit).cwiseMax(0).cwiseMin(rootWidth - 1).cast<int>();
  int cube = 0;
  for (int half = rootWidth / 2; m_firstChildren[cube] != 0; half /= 2)
  {
    const auto bit = [&](int axis) { return (at[axis] & half) != 0 ? 1 << axis : 0; };
    cube = m_firstChildren[cube] + bit(0) + bit(1) + bit(2);
  }
  return m_cubes[cube];
}

} // namespace kerf::surface
