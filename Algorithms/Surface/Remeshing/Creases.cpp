#include "Surface/Remeshing/Creases.h"

namespace kerf::surface
{
namespace
{

/// The corners found so far, so that each is given to one vertex.
class CornerList
{
public:
  explicit CornerList(double length)
    : m_tolerance(1e-3 * length)
  {
  }

  bool addIfNew(const Vec3& corner)
  {
    const bool known = std::ranges::any_of(m_corners, [&](const Vec3& other)
                                           { return (other - corner).norm() < m_tolerance; });
    if (!known)
    {
      m_corners.push_back(corner);
    }
    return !known;
  }

private:
  double m_tolerance;
  std::vector<Vec3> m_corners;
};

class FeatureCapture
{
public:
  explicit FeatureCapture(Piece& piece)
    : m_piece(piece)
    , m_mesh(piece.mesh)
    , m_corners(piece.scale.length)
  {
  }

  void run()
  {
    forEachSharpEdge([&](MeshIndex edge)
                     { return splitAtCrease(edge) || splitAtNarrowFace(edge); });
    for (MeshIndex vertex = 0; vertex < m_mesh.vertexCount(); ++vertex)
    {
      if (m_mesh.isFree(vertex) && site(vertex).kind == Site::Kind::Crease &&
          m_mesh.creaseCount(vertex) > 2)
      {
        moveToCorner(vertex);
      }
      if ((m_mesh.isFree(vertex) || m_mesh.isFrozen(vertex)) &&
          site(vertex).kind == Site::Kind::Corner)
      {
        m_corners.addIfNew(site(vertex).position);
      }
    }
    forEachSharpEdge([&](MeshIndex edge) { return splitAtTip(edge); });
  }

private:
  [[nodiscard]] Site& site(MeshIndex vertex) const { return m_piece.sites[vertex]; }

  [[nodiscard]] bool areOnDifferentFaces(const Site& a, const Site& b) const
  {
    return a.first.dot(b.first) < m_piece.scale.sharpCosine && a.kind == Site::Kind::Smooth &&
           b.kind == Site::Kind::Smooth;
  }

  [[nodiscard]] std::vector<bool> findPlainVertices() const
  {
    std::vector<bool> isPlain(m_mesh.vertexCount(), true);
    for (MeshIndex edge = 0; edge < m_mesh.edgeCount(); edge += 3)
    {
      const auto [a, b, c] = m_mesh.corners(edge);
      if (m_mesh.exists(edge) &&
          (areOnDifferentFaces(site(a), site(b)) || areOnDifferentFaces(site(b), site(c)) ||
           areOnDifferentFaces(site(c), site(a))))
      {
        isPlain[a] = isPlain[b] = isPlain[c] = false;
      }
    }
    return isPlain;
  }

  /// `edit(edge)` returns whether it split the edge, and so renumbered the edges near it.
  template <typename Edit>
  void forEachSharpEdge(const Edit& edit)
  {
    const MeshIndex limit = m_mesh.vertexCount() + m_mesh.edgeCount() / 3;
    const std::vector<bool> isPlain = findPlainVertices();
    for (MeshIndex vertex = 0; vertex < std::min(m_mesh.vertexCount(), limit); ++vertex)
    {
      const bool isNew = vertex >= std::ssize(isPlain);
      for (bool edited = (isNew || !isPlain[vertex]) && m_mesh.isFree(vertex);
           edited && m_mesh.vertexCount() < limit;)
      {
        m_sharp.clear();
        m_mesh.around(vertex,
                      [&](MeshIndex edge)
                      {
                        if (const MeshIndex other = m_mesh.to(edge);
                            other < vertex && areOnDifferentFaces(site(vertex), site(other)) &&
                            m_mesh.isFree(other))
                        {
                          m_sharp.push_back(edge);
                        }
                      });
        edited = std::ranges::any_of(m_sharp, edit);
      }
    }
  }

  [[nodiscard]] std::optional<CreasePoint> creaseBetween(const Site& a, const Site& b) const
  {
    const Vec3 middle = (a.position + b.position) / 2;
    const Vec3 meet = meetOfPlanes(middle, a.normal(), a.normal().dot(middle - a.position),
                                   b.normal(), b.normal().dot(middle - b.position));
    if (!areOnDifferentFaces(a, b) ||
        !((meet - middle).norm() < maxFeatureDistance * m_piece.scale.length))
    {
      return std::nullopt;
    }
    // Near a corner the nearest point of the crease's line may lie beyond the crease's end.
    const Vec3 along = m_piece.scale.length * a.normal().cross(b.normal()).normalized();
    for (const double shift : {0.0, 0.7, -0.7})
    {
      if (auto crease = snapToCrease(*m_piece.atlas, {meet + shift * along, a.normal(), b.normal()},
                                     m_piece.scale))
      {
        return crease;
      }
    }
    return std::nullopt;
  }

  /// A new edge to another feature has the two faces on its sides, and so is a crease.
  void splitAtFeature(MeshIndex edge, const Site& feature)
  {
    m_mesh.around(m_piece.split(edge, feature), [&](MeshIndex spoke)
                  { m_mesh.setCrease(spoke, site(m_mesh.to(spoke)).isFeature()); });
  }

  bool splitAtCrease(MeshIndex edge)
  {
    const auto crease = creaseBetween(site(m_mesh.from(edge)), site(m_mesh.to(edge)));
    if (crease)
    {
      splitAtFeature(edge, Site::on(*crease));
    }
    return crease.has_value();
  }

  /// Gives a vertex to a face so narrow that the edge steps over it.
  bool splitAtNarrowFace(MeshIndex edge)
  {
    const Site a = site(m_mesh.from(edge));
    const Site b = site(m_mesh.to(edge));
    const Vec3 outward =
      (a.normal() + b.normal() +
       1e-3 * (m_piece.areaVector(edge) + m_piece.areaVector(m_mesh.twin(edge))).normalized())
        .normalized();
    // From outside, or the nearest surface would be the face of an end.
    const double lift = (a.normal() - b.normal()).dot(a.position - b.position) > 0 ? 0.7 : -0.7;
    Landing landing = {m_piece.middle(edge) + lift * m_piece.scale.length * outward, outward};
    m_piece.land({&landing, 1});
    const Site middle = Site::on(landing);
    if (!landing.found || !creaseBetween(a, middle) || !creaseBetween(middle, b))
    {
      return false;
    }
    m_piece.split(edge, middle);
    return true;
  }

  [[nodiscard]] std::optional<Vec3> cornerNear(std::initializer_list<MeshIndex> vertices) const
  {
    const Vec3 origin = site(*vertices.begin()).position;
    PlaneFit fit(origin);
    const auto addPlanes = [&](const Site& known)
    {
      if (known.kind == Site::Kind::Smooth || known.kind == Site::Kind::Crease)
      {
        fit.add(known.position, known.normal());
        fit.add(known.position, known.second.cast<double>());
      }
    };
    for (const MeshIndex vertex : vertices)
    {
      addPlanes(site(vertex));
      m_mesh.around(vertex, [&](MeshIndex edge) { addPlanes(site(m_mesh.to(edge))); });
    }
    const std::optional<Vec3> guess = fit.corner(m_piece.scale);
    if (!guess || (*guess - origin).norm() > maxFeatureDistance * m_piece.scale.length)
    {
      return std::nullopt;
    }
    return snapToCorner(*m_piece.atlas, *guess, m_piece.scale);
  }

  void moveToCorner(MeshIndex vertex)
  {
    if (const auto corner = cornerNear({vertex}))
    {
      site(vertex).position = *corner;
      site(vertex).kind = Site::Kind::Corner;
    }
  }

  /// For a corner that no creases led to, such as the tip of a cone.
  bool splitAtTip(MeshIndex edge)
  {
    const auto corner = cornerNear({m_mesh.from(edge), m_mesh.to(edge)});
    if (!corner ||
        (*corner - m_piece.middle(edge)).norm() >
          nearestTo(*corner, edge) + 0.5 * m_piece.scale.length ||
        !m_corners.addIfNew(*corner))
    {
      return false;
    }
    const Site& end = site(m_mesh.from(edge));
    splitAtFeature(edge, {*corner, end.first, site(m_mesh.to(edge)).first, Site::Kind::Corner});
    return true;
  }

  /// The distance from `point` to the nearest neighbour of an edge's ends.
  [[nodiscard]] double nearestTo(const Vec3& point, MeshIndex edge) const
  {
    double nearest = std::numeric_limits<double>::infinity();
    for (const MeshIndex end : {m_mesh.from(edge), m_mesh.to(edge)})
    {
      m_mesh.around(end,
                    [&](MeshIndex spoke) {
                      nearest = std::min(nearest, (site(m_mesh.to(spoke)).position - point).norm());
                    });
    }
    return nearest;
  }

  static constexpr double maxFeatureDistance = 5.0; ///< In edge lengths.

  Piece& m_piece;
  HalfEdges& m_mesh;
  CornerList m_corners;
  std::vector<MeshIndex> m_sharp;
};

bool isTangled(const Piece& piece, MeshIndex edge)
{
  const Eigen::Vector3f normal = piece.areaVector(edge).normalized().cast<float>();
  return std::ranges::any_of(piece.mesh.corners(edge),
                             [&](MeshIndex corner)
                             {
                               const Site& site = piece.sites[corner];
                               return site.kind != Site::Kind::Corner &&
                                      std::max(site.first.dot(normal), site.second.dot(normal)) <
                                        0.8F;
                             });
}

} // namespace

void captureFeatures(Piece& piece)
{
  FeatureCapture(piece).run();
}

std::vector<std::uint8_t> findTangles(const Piece& piece)
{
  const HalfEdges& mesh = piece.mesh;
  std::vector<std::uint8_t> tangled(piece.sites.size());
  for (MeshIndex edge = 0; edge < mesh.edgeCount(); edge += 3)
  {
    if (mesh.exists(edge) && isTangled(piece, edge))
    {
      tangled[mesh.from(edge)] = tangled[mesh.to(edge)] = tangled[mesh.apex(edge)] = 1;
    }
  }
  for (MeshIndex vertex = 0; vertex < mesh.vertexCount(); ++vertex)
  {
    if (mesh.isFree(vertex) && piece.sites[vertex].kind == Site::Kind::Crease &&
        mesh.creaseCount(vertex) != 2)
    {
      tangled[vertex] = 1;
    }
  }
  return tangled;
}

void releaseTangles(Piece& piece, int rings)
{
  if (std::ranges::none_of(piece.sites, &Site::isFeature))
  {
    return;
  }
  const std::vector<std::uint8_t> released =
    spreadMarks(piece.mesh.triangles(), findTangles(piece), rings);
  CornerList corners(piece.scale.length);
  for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
  {
    Site& site = piece.sites[vertex];
    if (released[vertex] == 0 || !piece.mesh.isFree(vertex) || !site.isFeature())
    {
      continue;
    }
    piece.mesh.around(vertex, [&](MeshIndex edge) { piece.mesh.setCrease(edge, false); });
    if (site.kind == Site::Kind::Crease || !corners.addIfNew(site.position))
    {
      site.kind = Site::Kind::Smooth;
      site.second = site.first;
    }
  }
}

} // namespace kerf::surface
