#include "Surface/Remeshing/Isotropic.h"

#include "Surface/Remeshing/Selection.h"

namespace kerf::surface
{
namespace
{

constexpr double fairShape = 0.4;  ///< An edit that leaves no worse is made without comparing.
constexpr double safeShift = 0.25; ///< In heights of the triangles beside an edge.
constexpr double leastMove = 0.04; ///< In sizes.

/// Calls `visit(edge)` once for each edge at `vertices[index]`, over all indices.
template <typename Visit>
void forOwnEdges(const HalfEdges& mesh, MeshIndex vertex, const std::vector<bool>& isListed,
                 const Visit& visit)
{
  if (mesh.isFree(vertex))
  {
    mesh.around(vertex,
                [&](MeshIndex edge)
                {
                  if (mesh.to(edge) > vertex || !isListed[mesh.to(edge)])
                  {
                    visit(edge);
                  }
                });
  }
}

std::vector<bool> marksOf(const Workpiece& piece, const Vertices& vertices)
{
  std::vector<bool> marks(piece.sites.size());
  std::ranges::for_each(vertices, [&](MeshIndex vertex) { marks[vertex] = true; });
  return marks;
}

/// Takes the shortest edge that will go. Returns the vertex that is left of it, or noIndex.
MeshIndex collapseAt(Workpiece& piece, MeshIndex vertex, double below)
{
  thread_local std::vector<std::pair<double, MeshIndex>> spokes;
  spokes.clear();
  piece.mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      if (const double stretch = piece.stretch(edge); stretch < below)
                      {
                        spokes.emplace_back(stretch, edge);
                      }
                    });
  std::ranges::sort(spokes);
  for (const auto& [stretch, edge] : spokes)
  {
    // A very short edge must go even if others grow long, which the next round mends.
    if (const MeshIndex kept = piece.mesh.to(edge); piece.tryCollapse(
          edge, fairShape, stretch < shortStretch / 2 ? 1.5 * longStretch : longStretch))
    {
      return kept;
    }
  }
  return noIndex;
}

/// Whether a flip brings the four vertices nearer to six edges each.
bool flipEvensValences(const HalfEdges& mesh, MeshIndex edge)
{
  return mesh.valence(mesh.apex(edge)) + mesh.valence(mesh.apex(mesh.twin(edge))) + 2 <
         mesh.valence(mesh.from(edge)) + mesh.valence(mesh.to(edge));
}

/// Within a face flips even out the valences, and beside a feature they improve the shapes.
bool flipIfUseful(Workpiece& piece, MeshIndex edge)
{
  const HalfEdges& mesh = piece.mesh;
  const MeshIndex c = mesh.apex(edge);
  const MeshIndex d = mesh.apex(mesh.twin(edge));
  const bool isPlain =
    std::ranges::all_of(std::array{mesh.from(edge), mesh.to(edge), c, d},
                        [&](MeshIndex vertex) { return piece.sites[vertex].isSmooth(); });
  if (isPlain && flipEvensValences(mesh, edge))
  {
    return piece.tryFlip(edge, fairShape);
  }
  const double ratio = isPlain ? 0.6 : 1.5; // Of the squared diagonals, above which none helps.
  return (piece.at(c) - piece.at(d)).squaredNorm() < ratio * piece.vector(edge).squaredNorm() &&
         piece.tryFlip(edge, onlyIfBetter);
}

/// Where a vertex would be in the middle of its neighbours. Long edges pull harder.
std::optional<Site> relaxed(const Workpiece& piece, MeshIndex vertex)
{
  const Site& site = piece.sites[vertex];
  Vec3 pull = Vec3::Zero();
  double total = 0.0;
  piece.mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      if (site.isSmooth() || piece.mesh.isCrease(edge))
                      {
                        const double weight = std::sqrt(piece.stretch(edge)) /
                                              (site.size + piece.sites[piece.mesh.to(edge)].size);
                        pull += weight * piece.vector(edge);
                        total += weight;
                      }
                    });
  const Vec3 normal = site.normal.cast<double>();
  const Vec3 move = (pull - pull.dot(normal) * normal) * ((site.isSmooth() ? 0.8 : 0.5) / total);
  return move.norm() > leastMove * site.size ? piece.slid(vertex, site.position + move)
                                             : std::nullopt;
}

/// These three append the vertices that they change to `changed`.
void collapseShortEdges(Workpiece& piece, const Vertices& vertices, Vertices& changed,
                        Progress& progress)
{
  using Candidate = std::pair<double, MeshIndex>; // The least stretch at a vertex.
  const auto addIfShort = [&](MeshIndex index, std::vector<Candidate>& found)
  {
    double least = shortStretch;
    if (piece.mesh.isFree(vertices[index]))
    {
      piece.mesh.around(vertices[index],
                        [&](MeshIndex edge) { least = std::min(least, piece.stretch(edge)); });
    }
    if (least < shortStretch)
    {
      found.emplace_back(least, vertices[index]);
    }
  };
  const std::vector<Candidate> candidates =
    gather<Candidate>(vertices.size(), progress, addIfShort);
  for (const double below : {shortStretch / 16, shortStretch / 4, shortStretch})
  {
    for (const auto& [least, vertex] : candidates)
    {
      if (const MeshIndex kept =
            least < below && piece.mesh.isFree(vertex) ? collapseAt(piece, vertex, below) : noIndex;
          kept != noIndex)
      {
        changed.push_back(kept);
      }
    }
  }
}

void flipEdges(Workpiece& piece, const Vertices& vertices, Vertices& changed)
{
  const std::vector<bool> isListed = marksOf(piece, vertices);
  std::vector<MeshIndex> edges;
  for (const MeshIndex vertex : vertices)
  {
    edges.clear();
    forOwnEdges(piece.mesh, vertex, isListed, [&](MeshIndex edge) { edges.push_back(edge); });
    for (const MeshIndex edge : edges) // A flip may give an index to another edge nearby.
    {
      if (flipIfUseful(piece, edge))
      {
        changed.push_back(vertex);
      }
    }
  }
}

void relax(Workpiece& piece, const Vertices& vertices, Vertices& changed, Progress& progress)
{
  using Move = std::pair<MeshIndex, Site>;
  const std::vector<Move> moves = gather<Move>(
    vertices.size(), progress,
    [&](MeshIndex index, std::vector<Move>& found)
    {
      if (const auto site =
            piece.mesh.isFree(vertices[index]) ? relaxed(piece, vertices[index]) : std::nullopt)
      {
        found.emplace_back(vertices[index], *site);
      }
    });
  for (const auto& [vertex, site] : moves)
  {
    const bool isFar = (site.position - piece.at(vertex)).norm() > 2 * leastMove * site.size;
    if (piece.tryMove(vertex, site, fairShape) && isFar)
    {
      changed.push_back(vertex);
    }
  }
}

/// The vertex that would halve an edge, if that is too long.
std::optional<Site> halving(const Workpiece& piece, MeshIndex edge)
{
  std::optional<Site> site =
    piece.stretch(edge) > longStretch ? piece.midpoint(edge) : std::nullopt;
  const Site& a = piece.sites[piece.mesh.from(edge)];
  const Site& b = piece.sites[piece.mesh.to(edge)];
  if (site && !(a.isSmooth() && b.isSmooth() && (a.normal - b.normal).norm() < slightTurn &&
                (a.normal + b.normal - 2 * site->normal).norm() < slightTurn / 8))
  {
    site->curvature = static_cast<float>(
      site->isSmooth() ? piece.surface.faceCurvature(site->label / 2, site->position)
                       : piece.surface.creaseCurvature(piece.mesh.crease(edge), site->position));
  }
  return site;
}

/// Whether a vertex is so near the middle of an edge that no triangle turns over, whichever other
/// edges are split like it.
bool isSafeSplit(const Workpiece& piece, MeshIndex edge, const Site& site)
{
  const Vec3& from = piece.at(piece.mesh.from(edge));
  const Vec3 way = piece.vector(edge);
  const double shift = (site.position - from - way / 2).squaredNorm() * way.squaredNorm();
  const auto isHigh = [&](MeshIndex side)
  {
    return shift <
           safeShift * safeShift * way.cross(piece.at(piece.mesh.apex(side)) - from).squaredNorm();
  };
  return isHigh(edge) && isHigh(piece.mesh.twin(edge));
}

/// Halves the edges that are too long, one by one, and returns the new vertices.
Vertices splitLongEdges(Workpiece& piece, const Vertices& vertices, Progress& progress)
{
  struct Split
  {
    MeshIndex from;
    MeshIndex to;
    Site site;
  };
  HalfEdges& mesh = piece.mesh;
  const std::vector<bool> isListed = marksOf(piece, vertices);
  const auto plan = [&](MeshIndex edge, std::vector<Split>& found)
  {
    if (const std::optional<Site> site = halving(piece, edge))
    {
      found.push_back({mesh.from(edge), mesh.to(edge), *site});
    }
  };
  const std::vector<Split> splits = gather<Split>(
    vertices.size(), progress,
    [&](MeshIndex index, std::vector<Split>& found)
    { forOwnEdges(mesh, vertices[index], isListed, [&](MeshIndex edge) { plan(edge, found); }); });
  const MeshIndex firstNew = mesh.vertexCount();
  Vertices made;
  std::vector<std::pair<MeshIndex, MeshIndex>> medians;
  for (const auto& [from, to, site] : splits)
  {
    const MeshIndex edge = mesh.edgeBetween(from, to);
    if (edge == noIndex) // It was in the way of a crease.
    {
      continue;
    }
    const std::array apexes = {mesh.apex(edge), mesh.apex(mesh.twin(edge))};
    if (const MeshIndex middle = piece.trySplit(edge, site); middle != noIndex)
    {
      made.push_back(middle);
      for (const MeshIndex apex : apexes)
      {
        if (apex < firstNew)
        {
          medians.emplace_back(middle, apex);
        }
      }
    }
  }
  // Where all three edges were split, this makes four triangles of the old shape.
  for (const auto& [middle, apex] : medians)
  {
    if (const MeshIndex median = mesh.edgeBetween(middle, apex); median != noIndex)
    {
      piece.tryFlip(median, onlyIfBetter);
    }
  }
  return made;
}

} // namespace

void thinOut(Workpiece& piece, Progress& progress)
{
  const FaceOctree& octree = piece.surface.octree();
  forEach(piece.sites.size(), 2048, progress,
          [&](std::size_t index)
          {
            const auto vertex = static_cast<MeshIndex>(index);
            Site& site = piece.sites[vertex];
            site.size = static_cast<float>(octree.widthOf(octree.leafAt(site.position)));
            if (piece.mesh.isFree(vertex) && piece.mesh.creaseCount(vertex) == 0)
            {
              piece.mesh.around(vertex,
                                [&](MeshIndex edge) { site.label = piece.mesh.label(edge); });
              site.normal = piece.surface.normal(site.label, site.position).cast<float>();
            }
          });
  for (const double below : {shortStretch / 8, shortStretch / 1.5})
  {
    for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
    {
      if (piece.mesh.isFree(vertex))
      {
        collapseAt(piece, vertex, below);
      }
    }
    progress.check();
  }
  piece.compact();
}

void halveLongEdges(Workpiece& piece, Progress& progress)
{
  constexpr std::size_t grain = 8192;
  HalfEdges& mesh = piece.mesh;
  const MeshIndex firstNew = mesh.vertexCount();
  // Each long edge is given its vertex beforehand. One that is not used counts as removed.
  const std::vector<MeshIndex> edges =
    select(mesh.edgeCount(), progress,
           [&](MeshIndex edge) { return mesh.leads(edge) && piece.stretch(edge) > longStretch; });
  piece.sites.reserve((firstNew + edges.size()) * 9 / 8);
  piece.sites.resize(firstNew + edges.size());
  LargeVector<MeshIndex> middles(mesh.edgeCount(), noIndex);
  forEach(edges.size(), grain, progress,
          [&](std::size_t index)
          {
            const MeshIndex edge = edges[index];
            if (const std::optional<Site> site = halving(piece, edge);
                site && isSafeSplit(piece, edge, *site))
            {
              piece.sites[firstNew + index] = *site;
              middles[edge] = middles[mesh.twin(edge)] = firstNew + static_cast<MeshIndex>(index);
            }
          });
  mesh.splitEdges(
    middles, static_cast<MeshIndex>(piece.sites.size()),
    [&](MeshIndex a, MeshIndex b) { return (piece.at(a) - piece.at(b)).squaredNorm(); }, progress);
}

Vertices evenOut(Workpiece& piece, const Sizing& sizing, Vertices vertices, int rounds,
                 Progress& progress)
{
  Vertices all;
  for (int round = 0; round < rounds && !vertices.empty(); ++round)
  {
    Vertices changed = splitLongEdges(piece, vertices, progress);
    vertices.insert(vertices.end(), changed.begin(), changed.end());
    all.insert(all.end(), vertices.begin(), vertices.end());
    for (const MeshIndex vertex : changed)
    {
      Site& site = piece.sites[vertex];
      site.size = std::min(site.size, static_cast<float>(sizing.sizeAt(piece, vertex)));
    }
    collapseShortEdges(piece, vertices, changed, progress);
    flipEdges(piece, vertices, changed);
    relax(piece, vertices, changed, progress);
    vertices = piece.withNeighbours(changed);
  }
  return all;
}

} // namespace kerf::surface
