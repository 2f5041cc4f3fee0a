#include "Surface/Remeshing/Contacts.h"

#include "Geometry/BoxTree.h"
#include "Surface/Crossings.h"
#include "Surface/RayCasting/Clusters.h"
#include "Surface/Remeshing/Selection.h"

#include <map>
#include <numbers>

namespace kerf::surface
{
namespace
{

constexpr double leastFacing = 0.2; ///< The product of a triangle's normal and the true one.
constexpr double softCosine = 0.95; ///< Between triangles at an edge that does not look sharp.

/// A triangle costs nothing above the first angle, and from 1 to 2 below the second.
constexpr double fairDegrees = 30;
constexpr double clearDegrees = 10.5;
constexpr double inwardCost = 3;
constexpr double crossingCost = 4;
constexpr double leastGain = 0.005;

double degreesAt(const PlacedTriangle& triangle, int corner)
{
  const Vec3 ahead = triangle.at[(corner + 1) % 3] - triangle.at[corner];
  const Vec3 behind = triangle.at[(corner + 2) % 3] - triangle.at[corner];
  return std::atan2(ahead.cross(behind).norm(), ahead.dot(behind)) * 180 / std::numbers::pi;
}

PlacedTriangle placed(const Workpiece& piece, const MeshTriangle& corners)
{
  return {corners, {piece.at(corners[0]), piece.at(corners[1]), piece.at(corners[2])}};
}

double facing(const Workpiece& piece, const PlacedTriangle& triangle, FaceLabel label)
{
  const Vec3 centroid = (triangle.at[0] + triangle.at[1] + triangle.at[2]) / 3;
  return triangle.areaVector().normalized().dot(piece.surface.normal(label, centroid));
}

double distanceTo(const PlacedTriangle& triangle, const Vec3& point)
{
  const Vec3 normal = triangle.areaVector().normalized();
  double toSides = INFINITY;
  bool isAbove = true;
  for (int side = 0; side < 3; ++side)
  {
    const Vec3 way = triangle.at[(side + 1) % 3] - triangle.at[side];
    const Vec3 offset = point - triangle.at[side];
    const double share = std::clamp(offset.dot(way) / way.squaredNorm(), 0.0, 1.0);
    toSides = std::min(toSides, (offset - share * way).norm());
    isAbove = isAbove && way.cross(offset).dot(normal) > 0;
  }
  return isAbove ? std::abs(normal.dot(point - triangle.at[0])) : toSides;
}

/// A change of a few triangles, which is weighed before it is made.
struct Edit
{
  enum Kind : std::uint8_t
  {
    Flip,
    Collapse,
    Move,
    Split
  };

  Kind kind;
  MeshIndex edge; ///< A collapse or a move is of the vertex that it leaves.
  Site site = {};
  std::vector<MeshIndex> before = {}; ///< A half-edge of each triangle.
  std::vector<PlacedTriangle> after = {};
  double gain = 0.0; ///< If it makes no new crossing.
};

struct Bystander
{
  MeshIndex index;
  PlacedTriangle triangle;
  Box box;
};

bool meet(const PlacedTriangle& one, const PlacedTriangle& other)
{
  return cross(one, other) || foldOnto(one, other);
}

bool isAmong(MeshIndex triangle, std::span<const MeshIndex> edges)
{
  return std::ranges::any_of(edges, [&](MeshIndex edge) { return edge / 3 == triangle; });
}

class ContactDissolver
{
public:
  ContactDissolver(Workpiece& piece, double tolerance)
    : m_piece(piece)
    , m_mesh(piece.mesh)
    , m_tolerance(tolerance)
  {
  }

  /// Makes the best edit at a flawed triangle, if any gains. `near` holds all that it might cross.
  bool mend(MeshIndex first, std::vector<MeshIndex>& near, Vertices& changed)
  {
    m_near.clear();
    m_states.clear();
    m_edits.clear();
    const Box reach = reachOf(first);
    for (const MeshIndex edge : near)
    {
      if (m_mesh.exists(edge) && overlap(triangleAt(edge).box(), reach))
      {
        m_near.push_back({edge / 3, triangleAt(edge), triangleAt(edge).box()});
      }
    }
    m_work += near.size();
    if (!isThin(m_piece, first, clearDegrees) && stateOf(first).crossed.empty())
    {
      return false;
    }
    if (isFlatBead(first))
    {
      changed.push_back(m_mesh.from(first));
      m_mesh.removeTetrahedron(changed.back());
      return true;
    }
    weighEditsAt(first);
    const Edit* best = bestEdit();
    if (best != nullptr)
    {
      const MeshIndex oldCount = m_mesh.edgeCount();
      make(*best, changed);
      for (MeshIndex edge = oldCount; edge < m_mesh.edgeCount(); edge += 3)
      {
        near.push_back(edge);
      }
    }
    return best != nullptr;
  }

  /// In triangles that were looked at.
  [[nodiscard]] std::size_t work() const { return m_work; }

  /// Holds all that an edit at a triangle makes.
  [[nodiscard]] Box reachOf(MeshIndex first) const
  {
    Box box;
    const auto extend = [&](MeshIndex edge) { box.extend(m_piece.at(m_mesh.to(edge))); };
    for (const MeshIndex vertex : m_mesh.corners(first))
    {
      m_mesh.around(vertex, [&](MeshIndex edge) { m_mesh.around(m_mesh.to(edge), extend); });
    }
    return grown(box, std::min(m_tolerance, box.sizes().maxCoeff() / 8));
  }

private:
  /// Of a triangle as it is.
  struct State
  {
    double cost;
    std::vector<MeshIndex> crossed;
  };

  [[nodiscard]] PlacedTriangle triangleAt(MeshIndex edge) const
  {
    return placed(m_piece, m_mesh.corners(edge));
  }

  /// Faces that touch along a line leave tetrahedra without volume, which no edit can shrink.
  [[nodiscard]] bool isFlatBead(MeshIndex edge) const
  {
    const PlacedTriangle base = triangleAt(edge);
    const Vec3 rise = m_piece.at(m_mesh.apex(m_mesh.twin(edge))) - base.at[0];
    return std::ranges::all_of(base.corners,
                               [&](MeshIndex vertex) { return m_mesh.valence(vertex) == 3; }) &&
           std::abs(base.areaVector().normalized().dot(rise)) <= m_piece.finestDetail;
  }

  void weighEditsAt(MeshIndex first)
  {
    std::vector<MeshIndex> spokes;
    std::vector<MeshIndex> flippable;
    const auto add = [&](std::vector<MeshIndex>& edges, MeshIndex edge)
    {
      if (edge = std::min(edge, m_mesh.twin(edge)); std::ranges::count(edges, edge) == 0)
      {
        edges.push_back(edge);
      }
    };
    for (const MeshIndex side : {first, first + 1, first + 2})
    {
      weighMoves(side);
      m_mesh.around(m_mesh.from(side),
                    [&](MeshIndex edge)
                    {
                      add(spokes, edge);
                      add(flippable, edge);
                      add(flippable, HalfEdges::next(edge));
                    });
    }
    std::ranges::for_each(flippable, [&](MeshIndex edge) { weighFlip(edge); });
    for (const MeshIndex edge : spokes)
    {
      weighCollapse(edge);
      weighCollapse(m_mesh.twin(edge));
      weighSplit(edge);
    }
  }

  void weighFlip(MeshIndex edge)
  {
    const auto [a, b, c] = m_mesh.corners(edge);
    const MeshIndex d = m_mesh.apex(m_mesh.twin(edge));
    const Vec3 across = m_piece.vector(edge).cross(m_piece.at(d) - m_piece.at(c)).normalized();
    if (c != d && m_mesh.edgeBetween(c, d) == noIndex &&
        std::abs(across.dot(m_piece.at(c) - m_piece.at(a))) <= m_tolerance)
    {
      weigh({.kind = Edit::Flip,
             .edge = edge,
             .before = {edge, m_mesh.twin(edge)},
             .after = {placed(m_piece, {d, c, a}), placed(m_piece, {c, d, b})}});
    }
  }

  /// With `from(edge)` replaced by a vertex at `position`.
  void weighRing(Edit edit, MeshIndex vertex, const Vec3& position)
  {
    const Vec3& old = m_piece.at(m_mesh.from(edit.edge));
    double loss = (old - position).norm();
    m_mesh.around(m_mesh.from(edit.edge),
                  [&](MeshIndex spoke)
                  {
                    edit.before.push_back(spoke);
                    if (m_mesh.to(spoke) != vertex && m_mesh.apex(spoke) != vertex)
                    {
                      PlacedTriangle& triangle = edit.after.emplace_back(triangleAt(spoke));
                      triangle.corners[0] = vertex;
                      triangle.at[0] = position;
                      loss = std::min(loss, distanceTo(triangle, old));
                    }
                  });
    if (loss <= m_tolerance)
    {
      weigh(std::move(edit));
    }
  }

  void weighCollapse(MeshIndex edge)
  {
    if (m_mesh.canCollapse(edge))
    {
      weighRing({Edit::Collapse, edge}, m_mesh.to(edge), m_piece.at(m_mesh.to(edge)));
    }
  }

  /// A vertex that has lost its creases moves like one within a face.
  [[nodiscard]] std::optional<Site> moved(MeshIndex edge, const Vec3& target) const
  {
    const MeshIndex vertex = m_mesh.from(edge);
    Site site = m_piece.sites[vertex];
    if (site.isSmooth() || site.isTip || m_mesh.creaseCount(vertex) > 1)
    {
      return m_piece.slid(vertex, target);
    }
    const std::optional<Foot> foot =
      m_piece.surface.land(target, m_mesh.label(edge), (target - site.position).norm());
    if (!foot)
    {
      return std::nullopt;
    }
    site.position = foot->position;
    return site;
  }

  /// Part of the way to each neighbour and away from it, and to the corners of what the triangle
  /// crosses: two sheets with their vertices face to face keep apart however close they are.
  void weighMoves(MeshIndex edge)
  {
    const MeshIndex vertex = m_mesh.from(edge);
    const Vec3& start = m_piece.at(vertex);
    std::vector<Vec3> targets;
    m_mesh.around(vertex,
                  [&](MeshIndex spoke)
                  {
                    for (const double share : {0.5, 0.15, -0.5})
                    {
                      targets.emplace_back(start + share * m_piece.vector(spoke));
                    }
                  });
    for (const MeshIndex other : stateOf(edge).crossed)
    {
      targets.push_back(std::ranges::min(triangleAt(3 * other).at, {},
                                         [&](const Vec3& corner)
                                         { return (corner - start).squaredNorm(); }));
    }
    for (const Vec3& target : targets)
    {
      if (const std::optional<Site> site = moved(edge, target))
      {
        weighRing({Edit::Move, edge, *site}, vertex, site->position);
      }
    }
  }

  void weighSplit(MeshIndex edge)
  {
    const std::optional<Site> site = m_piece.midpoint(edge);
    if (!site)
    {
      return;
    }
    Edit edit = {Edit::Split, edge, *site, {edge, m_mesh.twin(edge)}};
    for (int part = 0; part < 4; ++part)
    {
      PlacedTriangle& triangle = edit.after.emplace_back(triangleAt(edit.before[part / 2]));
      triangle.corners[part % 2] = m_mesh.vertexCount();
      triangle.at[part % 2] = site->position;
    }
    weigh(std::move(edit));
  }

  /// Of the faces of the triangles that are replaced, the one that a triangle agrees with most.
  [[nodiscard]] std::pair<double, FaceLabel> bestFacing(const PlacedTriangle& triangle,
                                                        std::span<const FaceLabel> labels) const
  {
    std::pair<double, FaceLabel> best = {-2.0, labels[0]};
    for (const FaceLabel label : labels)
    {
      best = std::max(best, {facing(m_piece, triangle, label), label});
    }
    return best;
  }

  [[nodiscard]] std::vector<FaceLabel> labelsOf(const Edit& edit) const
  {
    std::vector<FaceLabel> labels;
    for (const MeshIndex edge : edit.before)
    {
      if (std::ranges::count(labels, m_mesh.label(edge)) == 0)
      {
        labels.push_back(m_mesh.label(edge));
      }
    }
    return labels;
  }

  static double costOf(const PlacedTriangle& triangle, double facing)
  {
    const double least =
      std::min({degreesAt(triangle, 0), degreesAt(triangle, 1), degreesAt(triangle, 2)});
    const double unfairness = std::max(0.0, fairDegrees - least) / (fairDegrees - clearDegrees);
    return (least < clearDegrees ? 2 - least / clearDegrees : 0.3 * unfairness * unfairness) +
           (facing > leastFacing ? 0 : inwardCost);
  }

  const State& stateOf(MeshIndex edge)
  {
    const auto [entry, isNew] = m_states.try_emplace(edge / 3);
    if (isNew)
    {
      const PlacedTriangle own = triangleAt(edge);
      const Box box = own.box();
      entry->second.cost = costOf(own, facing(m_piece, own, m_mesh.label(edge)));
      for (const Bystander& other : m_near)
      {
        if (other.index != edge / 3 && overlap(box, other.box) && meet(own, other.triangle))
        {
          entry->second.crossed.push_back(other.index);
        }
      }
      m_work += m_near.size();
    }
    return entry->second;
  }

  void weigh(Edit edit)
  {
    for (const MeshIndex edge : edit.before)
    {
      const State& state = stateOf(edge);
      edit.gain += state.cost;
      for (const MeshIndex other : state.crossed)
      {
        edit.gain += isAmong(other, edit.before) ? crossingCost / 2 : crossingCost;
      }
    }
    const std::vector<FaceLabel> labels = labelsOf(edit);
    for (std::size_t at = 0; at < edit.after.size() && edit.gain > leastGain; ++at)
    {
      edit.gain -= costOf(edit.after[at], bestFacing(edit.after[at], labels).first);
    }
    if (edit.gain > leastGain)
    {
      m_edits.push_back(std::move(edit));
    }
  }

  /// The gain of an edit less the cost of its crossings, as far as that is above `toBeat`.
  double netGain(const Edit& edit, double toBeat)
  {
    double gain = edit.gain;
    for (auto own = edit.after.begin(); own != edit.after.end() && gain > toBeat; ++own)
    {
      const Box box = own->box();
      for (auto other = edit.after.begin(); other != own; ++other)
      {
        gain -= meet(*own, *other) ? crossingCost : 0;
      }
      for (const Bystander& other : m_near)
      {
        const bool crosses = overlap(box, other.box) && !isAmong(other.index, edit.before) &&
                             meet(*own, other.triangle);
        gain -= crosses ? crossingCost : 0;
      }
      m_work += m_near.size();
    }
    return gain;
  }

  /// Crossings are costly to count, so the edits that promise most come first.
  const Edit* bestEdit()
  {
    std::ranges::stable_sort(m_edits, std::greater(), &Edit::gain);
    const Edit* best = nullptr;
    double toBeat = leastGain;
    for (auto edit = m_edits.begin(); edit != m_edits.end() && edit->gain > toBeat; ++edit)
    {
      if (const double gain = netGain(*edit, toBeat); gain > toBeat)
      {
        toBeat = gain;
        best = &*edit;
      }
    }
    return best;
  }

  void make(const Edit& edit, Vertices& changed)
  {
    const std::vector<FaceLabel> labels = labelsOf(edit);
    switch (edit.kind)
    {
    case Edit::Flip:
      m_mesh.setCrease(edit.edge, 0);
      m_mesh.flip(edit.edge);
      break;
    case Edit::Collapse:
      m_mesh.collapse(edit.edge);
      break;
    case Edit::Move:
      m_piece.sites[m_mesh.from(edit.edge)] = edit.site;
      break;
    case Edit::Split:
      m_piece.split(edit.edge, edit.site);
      break;
    }
    for (const PlacedTriangle& triangle : edit.after)
    {
      m_mesh.setLabel(m_mesh.edgeBetween(triangle.corners[0], triangle.corners[1]),
                      bestFacing(triangle, labels).second);
      std::ranges::copy(triangle.corners, std::back_inserter(changed));
    }
  }

  Workpiece& m_piece;
  HalfEdges& m_mesh;
  double m_tolerance;
  std::size_t m_work = 0;

  // Of the flaw in hand.
  std::vector<Bystander> m_near;
  std::map<MeshIndex, State> m_states;
  std::vector<Edit> m_edits;
};

} // namespace

bool isThin(const Workpiece& piece, MeshIndex edge, double degrees)
{
  if (piece.shape(edge) >= safeShape)
  {
    return false;
  }
  const HalfEdges& mesh = piece.mesh;
  const PlacedTriangle triangle = placed(piece, mesh.corners(edge));
  const auto isSharp = [&](MeshIndex side)
  {
    const Vec3 beyond = placed(piece, mesh.corners(mesh.twin(side))).areaVector().normalized();
    return mesh.isCrease(side) && triangle.areaVector().normalized().dot(beyond) < softCosine;
  };
  MeshIndex side = edge;
  for (int corner = 0; corner < 3; ++corner, side = HalfEdges::next(side))
  {
    // An angle between two creases, or at the tip of a cone, is the solid's own.
    const MeshIndex vertex = mesh.from(side);
    const bool isOwn =
      mesh.creaseCount(vertex) == 0
        ? piece.sites[vertex].isTip
        : isSharp(side) && isSharp(HalfEdges::previous(side)) && piece.creaseThrough(vertex) == 0;
    if (!isOwn && degreesAt(triangle, corner) < degrees)
    {
      return true;
    }
  }
  return !(facing(piece, triangle, mesh.label(edge)) > leastFacing);
}

Vertices dissolveContacts(Workpiece& piece, const std::vector<MeshIndex>& flawed, double tolerance,
                          std::size_t& allowance, Progress& progress)
{
  ContactDissolver dissolver(piece, tolerance);
  std::vector<Box> reaches(flawed.size());
  std::ranges::transform(flawed, reaches.begin(),
                         [&](MeshIndex edge) { return dissolver.reachOf(edge); });
  const BoxTree tree(reaches);
  using Pair = std::pair<std::uint32_t, MeshIndex>;
  std::vector<std::vector<MeshIndex>> near(flawed.size());
  const auto findFlawsNear = [&](MeshIndex triangle, std::vector<Pair>& found)
  {
    if (piece.mesh.exists(3 * triangle))
    {
      const Box box = placed(piece, piece.mesh.corners(3 * triangle)).box();
      tree.search([&](const Box& node) { return overlap(node, box); },
                  [&](std::uint32_t place)
                  {
                    if (overlap(reaches[tree.order()[place]], box))
                    {
                      found.emplace_back(tree.order()[place], 3 * triangle);
                    }
                  });
    }
  };
  for (const auto& [flaw, edge] : gather<Pair>(piece.mesh.edgeCount() / 3, progress, findFlawsNear))
  {
    near[flaw].push_back(edge);
  }
  Vertices changed;
  for (std::size_t flaw = 0; flaw < flawed.size(); ++flaw)
  {
    progress.check();
    while (dissolver.work() < allowance && piece.mesh.exists(flawed[flaw]) &&
           dissolver.mend(flawed[flaw], near[flaw], changed))
    {
      progress.check();
    }
  }
  allowance -= std::min(allowance, dissolver.work());
  return changed;
}

} // namespace kerf::surface
