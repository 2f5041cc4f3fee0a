#include "Surface/Remeshing/Features.h"

#include "Surface/Remeshing/Kinks.h"
#include "Surface/Remeshing/Selection.h"

namespace kerf::surface
{
namespace
{

/// A tip is sought where the radius of curvature is less than this many ray spacings.
constexpr double tipRadius = 0.125;
constexpr double resolvedRadius = 0.03; ///< The narrowest cubes resolve no less.

double cubeWidthAt(const Workpiece& piece, const Vec3& point)
{
  const FaceOctree& octree = piece.surface.octree();
  return octree.widthOf(octree.leafAt(point));
}

void addOnce(std::vector<int>& list, int item)
{
  if (std::ranges::count(list, item) == 0)
  {
    list.push_back(item);
  }
}

void settleInFace(const Workpiece& piece, MeshIndex vertex, Site& site, double reach)
{
  thread_local std::vector<int> faces;
  faces.clear();
  piece.mesh.around(vertex, [&](MeshIndex edge)
                    { addOnce(faces, (site.label = piece.mesh.label(edge)) / 2); });
  if (const std::optional<Foot> foot = piece.surface.land(site.position, site.label, reach))
  {
    site.moveTo(*foot);
    return;
  }
  const std::optional<Vec3> border = piece.surface.meet(site.position, faces, reach);
  site.moveTo(
    {border.value_or(site.position), piece.surface.normal(site.label, site.position), site.label});
  site.isStray = !border;
}

void settleOnCreases(const Workpiece& piece, MeshIndex vertex, Site& site, double reach)
{
  std::vector<int> creases;
  std::vector<int> functions;
  piece.mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      if (piece.mesh.isCrease(edge))
                      {
                        site.label = piece.mesh.label(edge);
                        addOnce(creases, piece.mesh.crease(edge));
                        addOnce(functions, piece.surface.functionsOf(piece.mesh.crease(edge))[0]);
                        addOnce(functions, piece.surface.functionsOf(piece.mesh.crease(edge))[1]);
                      }
                    });
  std::optional<Vec3> place = piece.surface.meet(site.position, functions, reach);
  // Where a crease passes between two tangent faces, the point of change may be ill defined.
  for (std::size_t at = 0; !place && creases.size() > 1 && at < creases.size(); ++at)
  {
    place = piece.surface.meet(site.position, piece.surface.functionsOf(creases[at]), reach);
  }
  site.position = place.value_or(site.position);
  site.isStray = !place;
}

/// Where a crease grazes a face it has two corners, and a vertex may settle on the wrong one. Then
/// none of its creases leads to it along the solid.
bool isCutOff(const Workpiece& piece, MeshIndex vertex)
{
  bool isCut = piece.mesh.isFree(vertex) && piece.mesh.creaseCount(vertex) > 2;
  if (isCut)
  {
    piece.mesh.around(vertex,
                      [&](MeshIndex edge)
                      {
                        isCut = isCut && (!piece.mesh.isCrease(edge) ||
                                          (piece.vector(edge).norm() > piece.finestDetail &&
                                           !piece.midpoint(edge)));
                      });
  }
  return isCut;
}

/// Walks from `vertex` to the smooth vertex that is nearest to `tip`, and moves that there.
void pinTip(Workpiece& piece, MeshIndex vertex, const Vec3& tip, double sharpest)
{
  for (MeshIndex last = noIndex; last != vertex;)
  {
    piece.mesh.around(last = vertex,
                      [&](MeshIndex edge)
                      {
                        const MeshIndex other = piece.mesh.to(edge);
                        vertex = (piece.at(other) - tip).norm() < (piece.at(vertex) - tip).norm()
                                   ? other
                                   : vertex;
                      });
  }
  if (!piece.sites[vertex].isSmooth())
  {
    return;
  }
  piece.sites[vertex] = {.position = tip, .size = piece.sites[vertex].size, .isTip = true};
  // No cube resolves the last of a cone, so what the mesh has there is drawn into the tip.
  for (MeshIndex spoke = 0; spoke != noIndex;)
  {
    spoke = noIndex;
    piece.mesh.around(
      vertex,
      [&](MeshIndex edge)
      {
        const Site& other = piece.sites[piece.mesh.to(edge)];
        const bool isUnresolved = other.isSmooth() && other.curvature * sharpest > 1;
        spoke = isUnresolved && piece.mesh.canCollapse(piece.mesh.twin(edge)) ? edge : spoke;
      });
    if (spoke != noIndex)
    {
      piece.mesh.collapse(piece.mesh.twin(spoke));
    }
  }
}

void pinTips(Workpiece& piece, double spacing, Progress& progress)
{
  struct Tip
  {
    MeshIndex vertex;
    Vec3 position;
  };
  std::vector<Tip> tips = gather<Tip>(
    piece.sites.size(), progress,
    [&](MeshIndex vertex, std::vector<Tip>& found)
    {
      const Site& site = piece.sites[vertex];
      if (!piece.mesh.isFree(vertex) || !site.isSmooth() ||
          site.curvature * tipRadius * spacing < 1)
      {
        return;
      }
      bool isPeak = true;
      piece.mesh.around(
        vertex, [&](MeshIndex edge)
        { isPeak = isPeak && piece.sites[piece.mesh.to(edge)].curvature <= site.curvature; });
      if (const auto tip = isPeak
                             ? piece.surface.tip(site.label / 2, site.position, tipRadius * spacing)
                             : std::nullopt)
      {
        found.push_back({vertex, *tip});
      }
    });
  std::ranges::stable_sort(
    tips, {}, [&](const Tip& tip) { return (piece.at(tip.vertex) - tip.position).norm(); });
  std::vector<Vec3> pinned;
  for (const Tip& tip : tips)
  {
    if (piece.mesh.isFree(tip.vertex) &&
        std::ranges::none_of(pinned, [&](const Vec3& known)
                             { return (known - tip.position).norm() < piece.finestDetail; }))
    {
      pinned.push_back(tip.position);
      pinTip(piece, tip.vertex, tip.position, resolvedRadius * spacing);
    }
  }
}

/// Where four faces share a point, the linear boundary may have a shell that the solid has not.
bool isVanishedShell(const Workpiece& piece, MeshIndex vertex)
{
  bool isVanished = piece.mesh.valence(vertex) == 3;
  piece.mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      isVanished = isVanished && piece.mesh.valence(piece.mesh.to(edge)) == 3 &&
                                   piece.vector(edge).norm() < piece.finestDetail;
                    });
  return isVanished;
}

} // namespace

void markCreases(Workpiece& piece, TrueSurface& surface, double sharpCosine, Progress& progress)
{
  HalfEdges& mesh = piece.mesh;
  for (MeshIndex edge = 0; edge < mesh.edgeCount(); ++edge)
  {
    const FaceLabel left = mesh.label(edge);
    const FaceLabel right = mesh.label(mesh.twin(edge));
    if (left >= right)
    {
      continue;
    }
    const Vec3 middle = piece.at(mesh.from(edge)) + piece.vector(edge) / 2;
    if (surface.normal(left, middle).dot(surface.normal(right, middle)) < sharpCosine)
    {
      mesh.setCrease(edge, surface.creaseOf(left / 2, right / 2));
    }
    else
    {
      surface.joinSmoothly(left, right);
    }
  }
  cutAlongKinks(piece, surface, sharpCosine, progress);
}

void settleOnSurface(Workpiece& piece, double spacing, Progress& progress)
{
  forEach(piece.sites.size(), 1024, progress,
          [&](std::size_t index)
          {
            const auto vertex = static_cast<MeshIndex>(index);
            Site& site = piece.sites[vertex];
            if (piece.mesh.isFree(vertex))
            {
              const double width = cubeWidthAt(piece, site.position);
              piece.mesh.creaseCount(vertex) == 0 ? settleInFace(piece, vertex, site, 2 * width)
                                                  : settleOnCreases(piece, vertex, site, 2 * width);
              piece.measureCurvature(vertex);
            }
          });
  for (const MeshIndex vertex : select(piece.sites.size(), progress,
                                       [&](MeshIndex vertex) { return isCutOff(piece, vertex); }))
  {
    piece.sites[vertex].isStray = true;
  }
  pinTips(piece, spacing, progress);
  piece.compact();
}

void removeStrays(Workpiece& piece)
{
  for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
  {
    Site& site = piece.sites[vertex];
    if (piece.mesh.isFree(vertex) && isVanishedShell(piece, vertex))
    {
      piece.mesh.removeTetrahedron(vertex);
    }
    if (!site.isStray || !piece.mesh.isFree(vertex))
    {
      continue;
    }
    std::vector<MeshIndex> spokes;
    piece.mesh.around(vertex, [&](MeshIndex edge) { spokes.push_back(edge); });
    std::ranges::stable_sort(spokes, {}, [&](MeshIndex edge) { return piece.vector(edge).norm(); });
    if (std::ranges::any_of(spokes,
                            [&](MeshIndex edge) {
                              return !piece.sites[piece.mesh.to(edge)].isStray &&
                                     piece.tryCollapse(edge, 0.01, INFINITY);
                            }))
    {
      continue;
    }
    for (double reach = 8 * piece.finestDetail; site.isStray && reach < 1e4 * piece.finestDetail;
         reach *= 8)
    {
      const std::optional<Vec3> place = piece.surface.nearest(site.position, reach);
      site.position = place.value_or(site.position);
      site.isStray = !place;
    }
  }
}

} // namespace kerf::surface
