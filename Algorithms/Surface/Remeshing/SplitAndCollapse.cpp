#include "Surface/Remeshing/Isotropic.h"

namespace kerf::surface
{
namespace
{

constexpr double longestEdge = 4.0 / 3.0; ///< These are in target lengths.
constexpr double shortestEdge = 4.0 / 5.0;
constexpr double tinyEdge = 0.4;
constexpr double finestDetail = 0.08; ///< Features that are closer become one.

bool isLongerThan(const Piece& piece, const Vec3& vector, double lengths)
{
  const double limit = lengths * piece.scale.length;
  return vector.squaredNorm() > limit * limit;
}

void splitCrease(Piece& piece, MeshIndex edge)
{
  const Site& from = piece.sites[piece.mesh.from(edge)];
  const Site& to = piece.sites[piece.mesh.to(edge)];
  const Vec3 middle = piece.middle(edge);
  const CreasePoint guess =
    from.kind == Site::Kind::Crease && piece.mesh.creaseCount(piece.mesh.from(edge)) <= 2
      ? from.creaseAt(middle)
    : to.kind == Site::Kind::Crease
      ? to.creaseAt(middle)
      : CreasePoint{middle, piece.faceNormal(edge), piece.faceNormal(piece.mesh.twin(edge))};
  if (const auto crease = snapToCrease(*piece.atlas, guess, piece.scale);
      crease && (crease->position - middle).norm() < 0.4 * piece.vector(edge).norm())
  {
    piece.split(edge, Site::on(*crease));
  }
}

/// A half-edge changes its index when a split rewrites its triangle, so edges are kept by their
/// ends.
MeshIndex edgeBetween(const HalfEdges& mesh, MeshIndex a, MeshIndex b)
{
  MeshIndex found = noIndex;
  mesh.around(a, [&](MeshIndex edge) { found = mesh.to(edge) == b ? edge : found; });
  return found;
}

class Collapse
{
public:
  Collapse(Piece& piece, MeshIndex edge)
    : m_piece(piece)
    , m_mesh(piece.mesh)
    , m_edge(edge)
    , m_gone(piece.sites[m_mesh.from(edge)])
    , m_kept(piece.sites[m_mesh.to(edge)])
    , m_isTiny(!isLongerThan(piece, piece.vector(edge), tinyEdge))
    , m_meetsHalfway(m_gone.kind == Site::Kind::Smooth && m_kept.kind == Site::Kind::Smooth &&
                     m_gone.first.dot(m_kept.first) > 0.95F)
    , m_position(m_meetsHalfway ? piece.middle(edge) : m_kept.position)
  {
  }

  bool attempt()
  {
    if (!keepsFeatures() || !keepsRingSound(m_edge) ||
        (m_meetsHalfway && !keepsRingSound(m_mesh.twin(m_edge))) || !m_mesh.canCollapse(m_edge))
    {
      return false;
    }
    m_kept.position = m_position;
    m_mesh.collapse(m_edge);
    return true;
  }

private:
  [[nodiscard]] bool coincide() const
  {
    return !isLongerThan(m_piece, m_piece.vector(m_edge), 1e-3);
  }

  [[nodiscard]] bool keepsFeatures() const
  {
    if (!m_gone.isFeature())
    {
      // The two sides of a thin part are left apart, or it would wear away.
      return m_kept.isFeature() || m_gone.first.dot(m_kept.first) > (m_isTiny ? -0.5F : 0.0F) ||
             coincide();
    }
    if (!isLongerThan(m_piece, m_piece.vector(m_edge), finestDetail))
    {
      return m_kept.kind >= m_gone.kind;
    }
    return m_gone.kind == Site::Kind::Crease && m_mesh.isCrease(m_edge) &&
           (m_mesh.creaseCount(m_mesh.from(m_edge)) <= 2 || m_kept.kind == Site::Kind::Corner);
  }

  /// Whether, with `from(edge)` moved, its triangles are not turned over and not too long.
  [[nodiscard]] bool keepsRingSound(MeshIndex edge) const
  {
    const MeshIndex vertex = m_mesh.from(edge);
    const MeshIndex other = m_mesh.to(edge);
    const Site& site = m_piece.sites[vertex];
    bool sound = true;
    m_mesh.around(vertex,
                  [&](MeshIndex spoke)
                  {
                    if (!sound || m_mesh.to(spoke) == other || m_mesh.apex(spoke) == other)
                    {
                      return;
                    }
                    const Vec3& b = m_piece.at(m_mesh.to(spoke));
                    const Vec3& c = m_piece.at(m_mesh.apex(spoke));
                    const Vec3 normal =
                      site.isFeature() ? m_piece.faceNormal(spoke) : site.normal();
                    const double shape = shapeOf(m_position, b, c, normal);
                    sound = !isLongerThan(m_piece, b - m_position, m_isTiny ? 2.0 : longestEdge) &&
                            (shape > 0.1 || shape >= shapeOf(site.position, b, c, normal));
                  });
    // Round the tip of a cone the normals turn too fast to judge by.
    const bool intoTip =
      m_isTiny && m_kept.kind == Site::Kind::Corner && m_mesh.creaseCount(other) == 0;
    return sound || intoTip || coincide();
  }

  const Piece& m_piece;
  HalfEdges& m_mesh;
  MeshIndex m_edge;
  const Site& m_gone;
  Site& m_kept;
  bool m_isTiny;
  bool m_meetsHalfway;
  Vec3 m_position;
};

} // namespace

void splitLongEdges(Piece& piece)
{
  const HalfEdges& mesh = piece.mesh;
  std::vector<std::pair<MeshIndex, MeshIndex>> ends;
  std::vector<Landing> middles;
  for (MeshIndex edge = 0; edge < mesh.edgeCount(); ++edge)
  {
    if (mesh.leads(edge) && isLongerThan(piece, piece.vector(edge), longestEdge) &&
        mesh.isFree(mesh.from(edge)) && mesh.isFree(mesh.to(edge)))
    {
      ends.emplace_back(mesh.from(edge), mesh.to(edge));
      middles.push_back(
        {piece.middle(edge),
         (piece.faceNormal(edge) + piece.faceNormal(mesh.twin(edge))).normalized()});
    }
  }
  const std::vector<Landing> guesses = middles;
  piece.land(middles);
  for (std::size_t index = 0; index < ends.size(); ++index)
  {
    const auto [a, b] = ends[index];
    const MeshIndex edge = edgeBetween(mesh, a, b);
    const bool atFeature = piece.sites[a].isFeature() || piece.sites[b].isFeature();
    if (mesh.isCrease(edge))
    {
      splitCrease(piece, edge);
    }
    else if (middles[index].found &&
             (!atFeature ||
              middles[index].normal.dot(guesses[index].normal) > piece.scale.sharpCosine) &&
             !isLongerThan(piece, middles[index].position - guesses[index].position, 0.6))
    {
      piece.split(edge, Site::on(middles[index]));
    }
  }
}

void collapseShortEdges(Piece& piece)
{
  const HalfEdges& mesh = piece.mesh;
  for (const double limit : {tinyEdge, shortestEdge})
  {
    for (MeshIndex edge = 0; edge < mesh.edgeCount(); ++edge)
    {
      if (mesh.leads(edge) && !isLongerThan(piece, piece.vector(edge), limit) &&
          mesh.isFree(mesh.from(edge)) && mesh.isFree(mesh.to(edge)) &&
          !Collapse(piece, edge).attempt())
      {
        Collapse(piece, mesh.twin(edge)).attempt();
      }
    }
  }
}

} // namespace kerf::surface
