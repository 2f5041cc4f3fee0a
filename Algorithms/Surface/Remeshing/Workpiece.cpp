#include "Surface/Remeshing/Workpiece.h"

#include <numbers>

namespace kerf::surface
{
namespace
{

/// Where creases are not kept, a vertex still stays on its face if the next one's normal has a
/// lesser product with its own. Else the rim of a thin wall would wear away.
constexpr double turnOfRim = 0.3;

/// If the mean of its corners' normals has a lesser squared length, a triangle counts as worse than
/// its angles are. So no edit cuts through a wire.
constexpr double agreeingNormals = 0.75;

} // namespace

Workpiece::Workpiece(HalfEdges connectivity, LargeVector<Site> vertices, const TrueSurface& solid,
                     double finest)
  : mesh(std::move(connectivity))
  , sites(std::move(vertices))
  , surface(solid)
  , finestDetail(finest)
{
}

double Workpiece::shape(const Site& a, const Site& b, const Site& c, FaceLabel label) const
{
  const Vec3 first = b.position - a.position;
  const Vec3 second = c.position - a.position;
  Vec3 normal = (a.normal + b.normal + c.normal).cast<double>();
  const double count = a.normal.squaredNorm() + b.normal.squaredNorm() + c.normal.squaredNorm();
  double trust = 1.0;
  if (count == 0)
  {
    normal = surface.normal(label, a.position + (first + second) / 3);
  }
  else if (normal.squaredNorm() < agreeingNormals * count * count)
  {
    trust = std::pow(normal.squaredNorm() / (agreeingNormals * count * count), 2);
  }
  const double scale =
    (first.squaredNorm() + second.squaredNorm() + (second - first).squaredNorm()) * normal.norm();
  return scale > 0 ? 2 * std::numbers::sqrt3 * trust * first.cross(second).dot(normal) / scale
                   : 0.0;
}

int Workpiece::creaseThrough(MeshIndex vertex) const
{
  if (mesh.creaseCount(vertex) != 2)
  {
    return 0;
  }
  int found = 0;
  int difference = 0;
  mesh.around(vertex,
              [&](MeshIndex edge)
              {
                found |= mesh.crease(edge);
                difference ^= mesh.crease(edge);
              });
  return difference == 0 ? found : 0;
}

void Workpiece::measureCurvature(MeshIndex vertex)
{
  Site& site = sites[vertex];
  const int crease = creaseThrough(vertex);
  site.curvature =
    static_cast<float>(site.isSmooth() ? surface.faceCurvature(site.label / 2, site.position)
                       : crease != 0   ? surface.creaseCurvature(crease, site.position)
                                       : 0);
}

Score Workpiece::ringScore(MeshIndex vertex, const Site& site) const
{
  Score score;
  mesh.around(
    vertex, [&](MeshIndex edge)
    { score.add(shape(site, sites[mesh.to(edge)], sites[mesh.apex(edge)], mesh.label(edge))); });
  return score;
}

std::optional<Site> Workpiece::midpoint(MeshIndex edge) const
{
  const Site& a = sites[mesh.from(edge)];
  const Site& b = sites[mesh.to(edge)];
  Site site = {.position = (a.position + b.position) / 2,
               .label = mesh.label(edge),
               .curvature = (a.curvature + b.curvature) / 2,
               .size = (a.size + b.size) / 2,
               .limit = (a.limit + b.limit) / 2};
  const double reach = 0.45 * vector(edge).norm();
  if (mesh.isCrease(edge))
  {
    const std::optional<Vec3> point =
      surface.meet(site.position, surface.functionsOf(mesh.crease(edge)), reach);
    site.position = point.value_or(site.position);
    return point ? std::optional(site) : std::nullopt;
  }
  const FaceLabel label = a.isSmooth() ? a.label : b.isSmooth() ? b.label : mesh.label(edge);
  // The middle of the arc that has the ends' normals is mostly close enough for one Newton step.
  const Vec3 turn = (b.normal - a.normal).cast<double>();
  if (a.isSmooth() && b.isSmooth() && turn.squaredNorm() < slightTurn * slightTurn)
  {
    site.position += vector(edge).dot(turn) / 16 * (a.normal + b.normal).cast<double>();
  }
  const std::optional<Foot> foot = surface.land(site.position, label, reach);
  if (!foot)
  {
    return std::nullopt;
  }
  site.moveTo(*foot);
  return site;
}

std::optional<Site> Workpiece::slid(MeshIndex vertex, const Vec3& target) const
{
  Site site = sites[vertex];
  const double reach = site.isStray ? site.size : (target - site.position).norm();
  if (site.isSmooth())
  {
    if (const std::optional<Foot> foot = surface.land(target, site.label, reach);
        foot &&
        (foot->label == site.label || foot->normal.dot(site.normal.cast<double>()) > turnOfRim))
    {
      site.moveTo(*foot);
      return site;
    }
  }
  else if (const int crease = creaseThrough(vertex); crease != 0)
  {
    if (const std::optional<Vec3> point = surface.meet(target, surface.functionsOf(crease), reach))
    {
      site.position = *point;
      site.isStray = false;
      return site;
    }
  }
  return std::nullopt;
}

bool Workpiece::tryMove(MeshIndex vertex, const Site& site, double good)
{
  const Score score = ringScore(vertex, site);
  if (score.worst < good && !score.improvesOn(ringScore(vertex, sites[vertex])))
  {
    return false;
  }
  sites[vertex] = site;
  return true;
}

bool Workpiece::tryFlip(MeshIndex edge, double good)
{
  if (mesh.isCrease(edge))
  {
    return false;
  }
  const MeshIndex back = mesh.twin(edge);
  const Site& c = sites[mesh.apex(edge)];
  const Site& d = sites[mesh.apex(back)];
  Score score;
  score.add(shape(d, c, sites[mesh.from(edge)], mesh.label(edge)));
  score.add(shape(c, d, sites[mesh.to(edge)], mesh.label(back)));
  if (score.worst < good)
  {
    Score old;
    old.add(shape(edge));
    old.add(shape(back));
    if (!score.improvesOn(old))
    {
      return false;
    }
  }
  if (!mesh.canFlip(edge))
  {
    return false;
  }
  mesh.flip(edge);
  return true;
}

bool Workpiece::collapseKeepsFeatures(MeshIndex edge) const
{
  const Site& gone = sites[mesh.from(edge)];
  const Site& kept = sites[mesh.to(edge)];
  if (gone.isSmooth() && kept.isSmooth() && gone.label != kept.label)
  {
    return gone.normal.dot(kept.normal) > turnOfRim || vector(edge).norm() <= finestDetail;
  }
  if (gone.isSmooth() || kept.isSmooth())
  {
    return gone.isSmooth();
  }
  if (gone.isStray || kept.isStray)
  {
    return gone.isStray;
  }
  const bool slides = creaseThrough(mesh.from(edge)) != 0;
  if (vector(edge).norm() <= finestDetail)
  {
    return slides || creaseThrough(mesh.to(edge)) == 0;
  }
  const auto joinsCreases = [&](MeshIndex side)
  { return mesh.isCrease(HalfEdges::next(side)) && mesh.isCrease(HalfEdges::previous(side)); };
  return slides && mesh.isCrease(edge) && !joinsCreases(edge) && !joinsCreases(mesh.twin(edge));
}

/// Of the triangles that are left round `from(edge)`. None if an edge gets too long.
std::optional<Score> Workpiece::scoreAfterCollapse(MeshIndex edge, const Site& merged,
                                                   double mostStretch) const
{
  const MeshIndex last = mesh.twin(edge) / 3;
  Score score;
  for (MeshIndex spoke = mesh.twin(HalfEdges::previous(edge)); spoke / 3 != last;
       spoke = mesh.twin(HalfEdges::previous(spoke)))
  {
    const Site& apex = sites[mesh.apex(spoke)];
    if (stretch(merged, apex) > mostStretch && mesh.twin(HalfEdges::previous(spoke)) / 3 != last)
    {
      return std::nullopt;
    }
    score.add(shape(merged, sites[mesh.to(spoke)], apex, mesh.label(spoke)));
  }
  return score;
}

bool Workpiece::tryCollapse(MeshIndex edge, double good, double mostStretch)
{
  if (!collapseKeepsFeatures(edge))
  {
    return false;
  }
  const Site& gone = sites[mesh.from(edge)];
  Site& kept = sites[mesh.to(edge)];
  if (vector(edge).squaredNorm() > 1e-6 * finestDetail * finestDetail) // Else they are one point.
  {
    const std::optional<Score> score = scoreAfterCollapse(edge, kept, mostStretch);
    if (!score || (score->worst < good && !score->improvesOn(ringScore(mesh.from(edge), gone))))
    {
      return false;
    }
  }
  if (!mesh.canCollapse(edge))
  {
    return false;
  }
  mesh.collapse(edge);
  return true;
}

/// Whether `site` faces an edge from within, or would face all that flips of it bring forward.
bool Workpiece::findWayTo(const Site& site, MeshIndex edge, int depth, Edges& inTheWay) const
{
  if (shape(sites[mesh.from(edge)], sites[mesh.to(edge)], site, mesh.label(edge)) > 0)
  {
    return true;
  }
  const MeshIndex back = mesh.twin(edge);
  inTheWay.emplace_back(mesh.from(edge), mesh.to(edge));
  return depth > 0 && !mesh.isCrease(edge) &&
         findWayTo(site, HalfEdges::next(back), depth - 1, inTheWay) &&
         findWayTo(site, HalfEdges::previous(back), depth - 1, inTheWay);
}

MeshIndex Workpiece::trySplit(MeshIndex edge, const Site& site)
{
  constexpr int mostFlips = 8;
  const int depth = mesh.isCrease(edge) ? mostFlips : 0;
  Edges inTheWay;
  for (const MeshIndex side : {edge, mesh.twin(edge)})
  {
    if (const std::size_t before = inTheWay.size();
        !findWayTo(site, HalfEdges::next(side), depth, inTheWay) ||
        !findWayTo(site, HalfEdges::previous(side), depth, inTheWay))
    {
      if (shape(side) > 0)
      {
        return noIndex;
      }
      inTheWay.resize(before);
    }
  }
  const MeshIndex vertex = split(edge, site);
  for (const auto& [from, to] : inTheWay)
  {
    if (const MeshIndex found = mesh.edgeBetween(from, to); found != noIndex && mesh.canFlip(found))
    {
      mesh.flip(found);
    }
  }
  return vertex;
}

MeshIndex Workpiece::split(MeshIndex edge, const Site& site)
{
  if (site.isSmooth())
  {
    mesh.setLabel(edge, site.label);
    mesh.setLabel(mesh.twin(edge), site.label);
  }
  sites.push_back(site);
  return mesh.splitEdge(edge);
}

Vertices Workpiece::withNeighbours(const Vertices& vertices) const
{
  std::vector<bool> isTaken(sites.size());
  Vertices result;
  const auto take = [&](MeshIndex vertex)
  {
    if (!isTaken[vertex])
    {
      isTaken[vertex] = true;
      result.push_back(vertex);
    }
  };
  for (const MeshIndex vertex : vertices)
  {
    if (mesh.isFree(vertex))
    {
      take(vertex);
      mesh.around(vertex, [&](MeshIndex edge) { take(mesh.to(edge)); });
    }
  }
  std::ranges::sort(result);
  return result;
}

void Workpiece::compact()
{
  const Vertices kept = mesh.compact();
  LargeVector<Site> remaining;
  remaining.reserve(kept.size());
  std::ranges::transform(kept, std::back_inserter(remaining),
                         [&](MeshIndex old) { return sites[old]; });
  sites = std::move(remaining);
}

Vertices Workpiece::allVertices() const
{
  Vertices result;
  for (MeshIndex vertex = 0; vertex < mesh.vertexCount(); ++vertex)
  {
    if (mesh.isFree(vertex))
    {
      result.push_back(vertex);
    }
  }
  return result;
}

} // namespace kerf::surface
