#include "Surface/Remeshing/TrueSurface.h"

#include "Surface/RayCasting/Clusters.h"
#include "Surface/RayCasting/Roots.h"
#include "Surface/Rounding.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>

#include <bit>

namespace kerf::surface
{
namespace
{

/// Where faces are tangent Newton's method only halves the error in each round.
constexpr int newtonRounds = 40;

/// These are in ray spacings.
constexpr double onSurface = 1e-10;
constexpr double lastNewtonStep = 1e-7; ///< The error after it is about its square.
constexpr double differenceStep = 1e-4;

/// Bit k of pattern i is bit i of k, so six faces take every combination of sides.
constexpr std::array<std::uint64_t, 6> sidePatterns = {0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC,
                                                       0xF0F0F0F0F0F0F0F0, 0xFF00FF00FF00FF00,
                                                       0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};

/// Two unit vectors across `normal` that are unlikely to follow anything in the scene.
std::array<Vec3, 2> across(const Vec3& normal)
{
  const Vec3 first =
    normal.cross(std::abs(normal.x()) < 0.7 ? Vec3(0.93, 0.21, 0.3) : Vec3(0.17, 0.55, -0.82))
      .normalized();
  return {first, normal.cross(first)};
}

/// Directions that are spread evenly, along a Fibonacci spiral.
constexpr std::size_t probeCount = 16;
const std::array<Vec3, probeCount> probeDirections = []
{
  std::array<Vec3, probeCount> directions;
  for (int probe = 0; probe < std::ssize(directions); ++probe)
  {
    const double z = 1 - (2.0 * probe + 1) / probeCount;
    const double radius = std::sqrt(1 - z * z);
    directions[probe] = {radius * std::cos(2.399963 * probe), radius * std::sin(2.399963 * probe),
                         z};
  }
  return directions;
}();

/// About the normal of a surface that passes within `reach`, from the signs round a point.
std::optional<Vec3> wayOut(const Tape& tape, const Vec3& point, double reach)
{
  std::array<Vec3, probeCount> probes;
  std::array<double, probeCount> values;
  std::ranges::transform(probeDirections, probes.begin(),
                         [&](const Vec3& way) -> Vec3 { return point + reach * way; });
  tape.evaluate(probes, values);
  Vec3 out = Vec3::Zero();
  for (std::size_t probe = 0; probe < probeCount; ++probe)
  {
    out += values[probe] < 0 ? -probeDirections[probe] : probeDirections[probe];
  }
  const auto [low, high] = std::ranges::minmax(values);
  return low < 0 && high >= 0 ? std::optional(out.normalized()) : std::nullopt;
}

/// The least step that brings these planes' distances to zero, or as near as can be.
Vec3 stepToPlanes(std::span<const TrueSurface::Tangent> planes)
{
  constexpr double damping = 1e-14;
  if (planes.size() == 2)
  {
    const auto& [a, first] = planes[0];
    const auto& [b, second] = planes[1];
    const Vec3 line = first.cross(second);
    if (line.squaredNorm() > damping)
    {
      return (a * line.cross(second) + b * first.cross(line)) / line.squaredNorm();
    }
  }
  Eigen::Matrix3d spread = damping * Eigen::Matrix3d::Identity();
  Vec3 pull = Vec3::Zero();
  for (const auto& [distance, normal] : planes)
  {
    spread += normal * normal.transpose();
    pull -= distance * normal;
  }
  return spread.ldlt().solve(pull);
}

} // namespace

TrueSurface::TrueSurface(const FaceOctree& octree, double spacing)
  : m_octree(octree)
  , m_spacing(spacing)
  , m_joined(2 * octree.faces().size())
{
}

int TrueSurface::addSwitch(Tape tape)
{
  m_switches.push_back(std::move(tape));
  return static_cast<int>(m_octree.faces().size() + m_switches.size()) - 1;
}

int TrueSurface::creaseOf(int a, int b)
{
  const auto [entry, isNew] =
    m_creaseNumbers.try_emplace({std::min(a, b), std::max(a, b)}, m_creases.size());
  if (isNew)
  {
    m_creases.push_back(entry->first);
  }
  return entry->second;
}

void TrueSurface::joinSmoothly(FaceLabel a, FaceLabel b)
{
  if (std::ranges::count(m_joined[a], b) == 0)
  {
    m_joined[a].push_back(b);
    m_joined[b].push_back(a);
  }
}

double TrueSurface::tolerance(const Vec3& point) const
{
  return onSurface * m_spacing + 4 * roundingAt(point);
}

const Tape& TrueSurface::tapeOf(int function, const Vec3& point) const
{
  if (!isFace(function))
  {
    return m_switches[function - m_octree.faces().size()];
  }
  const Face& face = m_octree.faces()[function];
  if (face.hasKinks && face.tape.size() > shortTape)
  {
    const std::vector<LocalFace>& near = m_octree.leafAt(point).faces;
    if (const auto local = std::ranges::find(near, &face, &LocalFace::face); local != near.end())
    {
      return *local->tape;
    }
  }
  return face.tape;
}

TrueSurface::Tangent TrueSurface::tangent(int function, const Vec3& point) const
{
  const Tape& tape = tapeOf(function, point);
  Vec3 gradient;
  const double value = tape.value(point, gradient);
  const double slope = gradient.norm();
  Tangent smooth = slope > 0
                     ? Tangent{value / slope, gradient / slope}
                     : Tangent{value == 0 ? 0 : std::copysign(INFINITY, value), Vec3::Zero()};
  if (isFace(function) && m_octree.faces()[function].mayJump &&
      tape.slope(grown(Box(point), m_spacing), 0).undefined)
  {
    const std::optional<Tangent> jump = tangentOfJump(tape, point);
    const bool isRoot = jump && smooth.normal.dot(jump->normal) > 0.5 &&
                        std::abs(smooth.distance) < 2 * std::abs(jump->distance) + tolerance(point);
    return jump && !isRoot ? *jump : smooth;
  }
  return smooth;
}

/// From three roots that are found by the sign alone.
std::optional<TrueSurface::Tangent> TrueSurface::tangentOfJump(const Tape& tape,
                                                               const Vec3& point) const
{
  const double step = differenceStep * m_spacing;
  for (const double reach : {4 * step, m_spacing / 16, m_spacing / 2, 2 * m_spacing})
  {
    const std::optional<Vec3> out = wayOut(tape, point, reach);
    if (!out)
    {
      continue;
    }
    const auto [u, v] = across(*out);
    std::array<Bracket, 3> roots;
    for (int at = 0; at < 3; ++at)
    {
      const Vec3 middle = at == 0 ? point : point + step * (at == 1 ? u : v);
      roots[at] = {middle - 1.5 * reach * *out, middle + 1.5 * reach * *out, 0, 0};
      roots[at].insideValue = tape.value(roots[at].inside);
      roots[at].outsideValue = tape.value(roots[at].outside);
    }
    if (std::ranges::all_of(roots, [](const Bracket& root)
                            { return root.insideValue < 0 && root.outsideValue >= 0; }))
    {
      polishRoots(tape, roots);
      const Vec3 normal =
        (roots[1].inside - roots[0].inside).cross(roots[2].inside - roots[0].inside).normalized();
      return Tangent{normal.dot(point - roots[0].inside), normal};
    }
  }
  return std::nullopt;
}

Vec3 TrueSurface::normal(FaceLabel label, const Vec3& point) const
{
  const std::optional<Vec3>& plane = m_octree.faces()[label / 2].planeGradient;
  return (label % 2 == 0 ? 1 : -1) *
         (plane ? plane->normalized() : tangent(label / 2, point).normal);
}

/// Whether the point is on the solid's surface; with a label, whether it is on that part of it,
/// given that it is on the face.
bool TrueSurface::holds(const Vec3& point, std::optional<FaceLabel> label) const
{
  const Formula& formula = m_octree.leafAt(point).formula;
  if (label && formula.faces.size() == 1)
  {
    return formula.faces[0] == *label / 2 && static_cast<int>(formula.root % 2) == *label % 2;
  }
  thread_local std::vector<std::uint64_t> insides;
  insides.clear();
  std::size_t touching = 0;
  for (const int face : formula.faces)
  {
    const bool isOwn = label && face == *label / 2;
    const double distance = isOwn ? 0 : tangent(face, point).distance;
    insides.push_back(isOwn ? (*label % 2 == 0 ? ~sidePatterns[0] : sidePatterns[0])
                      : std::abs(distance) <= 2 * tolerance(point)
                        ? sidePatterns[1 + touching++ % 5]
                      : distance < 0 ? ~0ULL
                                     : 0);
  }
  const std::uint64_t solid = formula.evaluate(insides);
  return label ? (solid & ~(solid >> 1U) & ~sidePatterns[0]) != 0 : solid != 0 && solid != ~0ULL;
}

std::optional<Foot> TrueSurface::landOnFace(const Vec3& start, FaceLabel label, double reach) const
{
  const Face& face = m_octree.faces()[label / 2];
  // Over a kink the last step may end on another branch.
  const double enough =
    (face.hasKinks || face.mayJump ? 0 : lastNewtonStep * m_spacing) + tolerance(start);
  Vec3 position = start;
  for (int round = 0; round < newtonRounds; ++round)
  {
    const auto [distance, direction] = tangent(label / 2, position);
    position -= distance * direction;
    if (!((position - start).squaredNorm() <= reach * reach) || direction.isZero(0))
    {
      break;
    }
    if (std::abs(distance) <= enough || face.planeGradient)
    {
      return holds(position, label)
               ? std::optional(Foot{position, label % 2 == 0 ? direction : -direction, label})
               : std::nullopt;
    }
  }
  return std::nullopt;
}

std::optional<Foot> TrueSurface::land(const Vec3& start, FaceLabel label, double reach) const
{
  std::optional<Foot> best = landOnFace(start, label, reach);
  if (best || m_joined[label].empty())
  {
    return best;
  }
  // The faces that are joined to it come first, and then theirs, as along a polygon of many sides.
  constexpr std::size_t farthest = 24;
  std::vector<FaceLabel> labels = {label};
  for (std::size_t at = 0; at < std::min(labels.size(), farthest) && !best; ++at)
  {
    for (const FaceLabel other : m_joined[labels[at]])
    {
      if (std::ranges::count(labels, other) == 0)
      {
        labels.push_back(other);
        const std::optional<Foot> foot =
          landOnFace(start, other, best ? (best->position - start).norm() : reach);
        best = foot ? foot : best;
      }
    }
  }
  return best;
}

std::optional<Vec3> TrueSurface::meet(const Vec3& start, std::span<const int> functions,
                                      double reach) const
{
  constexpr std::size_t most = 8;
  std::array<Tangent, most> planes;
  const std::size_t count = std::min(functions.size(), most);
  Vec3 position = start;
  for (int round = 0; round < newtonRounds; ++round)
  {
    double farthest = 0.0;
    for (std::size_t at = 0; at < count; ++at)
    {
      planes[at] = tangent(functions[at], position);
      farthest = std::max(farthest, std::abs(planes[at].distance));
    }
    const Vec3 next = position + stepToPlanes({planes.data(), count});
    if (farthest <= tolerance(position))
    {
      const bool isPolished = (next - position).norm() <= lastNewtonStep * m_spacing;
      return holds(position, std::nullopt) ? std::optional(isPolished ? next : position)
                                           : std::nullopt;
    }
    if (position = next; !((position - start).squaredNorm() <= reach * reach))
    {
      break;
    }
  }
  return std::nullopt;
}

std::optional<Vec3> TrueSurface::nearest(const Vec3& start, double reach) const
{
  constexpr std::size_t most = 8;
  std::vector<int> faces;
  for (int probe = 0; probe < 27; ++probe)
  {
    const GridPoint way(probe % 3 - 1, probe / 3 % 3 - 1, probe / 9 - 1);
    for (const int face : m_octree.leafAt(start + reach / 2 * way.cast<double>()).formula.faces)
    {
      if (std::ranges::count(faces, face) == 0)
      {
        faces.push_back(face);
      }
    }
  }
  std::ranges::stable_sort(faces, {},
                           [&](int face) { return std::abs(tangent(face, start).distance); });
  std::optional<Vec3> best;
  for (unsigned subset = 1; subset < 1U << std::min(faces.size(), most); ++subset)
  {
    std::vector<int> chosen;
    for (unsigned rest = subset; rest != 0; rest &= rest - 1)
    {
      chosen.push_back(faces[std::countr_zero(rest)]);
    }
    const std::optional<Vec3> found =
      chosen.size() <= 3 ? meet(start, chosen, reach) : std::nullopt;
    best = found && (!best || (*found - start).norm() < (*best - start).norm()) ? found : best;
  }
  return best;
}

std::optional<Vec3> TrueSurface::tip(int face, const Vec3& near, double radius) const
{
  Vec3 position = near;
  // On a surface that is only tightly curved, closer probes have parallel planes that meet nowhere.
  for (const double share : {1.0, 1e-1, 1e-2, 1e-4, 1e-6})
  {
    std::array<Tangent, probeCount> planes;
    Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
    for (std::size_t probe = 0; probe < probeCount; ++probe)
    {
      const Vec3 offset = share * radius * probeDirections[probe];
      planes[probe] = tangent(face, position + offset);
      planes[probe].distance -= planes[probe].normal.dot(offset);
      spread += planes[probe].normal * planes[probe].normal.transpose() / probeCount;
    }
    position += stepToPlanes(planes);
    if (!(spread.determinant() > 1e-5 && (position - near).norm() < 8 * radius))
    {
      return std::nullopt;
    }
  }
  return holds(position, std::nullopt) ? std::optional(position) : std::nullopt;
}

double TrueSurface::faceCurvature(int face, const Vec3& point) const
{
  if (!isFace(face) || m_octree.faces()[face].planeGradient)
  {
    return 0;
  }
  const Face& whole = m_octree.faces()[face];
  const double step =
    (whole.mayJump ? 100 : 1) * differenceStep * m_spacing + 1e4 * roundingAt(point);
  const Vec3 own = tangent(face, point).normal;
  const auto [u, v] = across(own);
  // Across a kink the normal jumps, so there both ends of a difference lie on one side.
  const auto change = [&](const Vec3& way) -> Vec3
  {
    const Vec3 from = whole.hasKinks ? tangent(face, point + 2 * step * way).normal : own;
    return (tangent(face, point + step * way).normal - from) / step;
  };
  const Vec3 first = change(u);
  const Vec3 second = change(v);
  const double mean = (first.squaredNorm() + second.squaredNorm()) / 2;
  return std::sqrt(mean + std::hypot(mean - first.squaredNorm(), first.dot(second)));
}

double TrueSurface::creaseCurvature(int crease, const Vec3& point) const
{
  const std::array<int, 2>& both = m_creases[crease];
  const double ofFaces = std::max(faceCurvature(both[0], point), faceCurvature(both[1], point));
  if (ofFaces == 0)
  {
    return 0;
  }
  const auto direction = [&](const Vec3& at) -> Vec3
  { return tangent(both[0], at).normal.cross(tangent(both[1], at).normal).normalized(); };
  const double step = 100 * differenceStep * m_spacing;
  const Vec3 along = direction(point);
  // Where the faces are tangent the direction is noise, which must not ask for endless detail.
  constexpr double mostOverFaces = 8;
  return std::clamp(along.cross(direction(point + step * along)).norm() / step, ofFaces,
                    mostOverFaces * ofFaces);
}

} // namespace kerf::surface
