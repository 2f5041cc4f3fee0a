#include "Surface/Remeshing/Isotropic.h"

namespace kerf::surface
{
namespace
{

/// The two triangles on an edge from `a` to `b`, whose other corners are `c` and `d`.
struct Diamond
{
  Diamond(const Piece& owner, MeshIndex diagonal)
    : piece(owner)
    , edge(diagonal)
    , a(owner.mesh.from(edge))
    , b(owner.mesh.to(edge))
    , c(owner.mesh.apex(edge))
    , d(owner.mesh.apex(owner.mesh.twin(edge)))
  {
  }

  [[nodiscard]] bool isPlain() const
  {
    return std::ranges::none_of(
      std::array{a, b, c, d}, [&](MeshIndex vertex)
      { return piece.mesh.isFrozen(vertex) || piece.sites[vertex].isFeature(); });
  }

  /// How much a flip would raise the sum of the valences' squared distances from six, halved.
  [[nodiscard]] int valenceCost() const
  {
    const HalfEdges& mesh = piece.mesh;
    return mesh.valence(c) + mesh.valence(d) - mesh.valence(a) - mesh.valence(b) + 2;
  }

  /// The shape of the worse triangle now and after a flip. Across a thin rim no flip is offered.
  [[nodiscard]] std::pair<double, double> shapes() const
  {
    Vec3 normal = Vec3::Zero();
    int count = 0;
    for (const MeshIndex vertex : {a, b, c, d})
    {
      if (const Site& site = piece.sites[vertex]; !site.isFeature())
      {
        normal += site.normal();
        ++count;
      }
    }
    if (normal.squaredNorm() < 0.3 * count * count)
    {
      return {1, 0};
    }
    normal = (count > 0 ? normal : piece.areaVector(edge) + piece.areaVector(piece.mesh.twin(edge)))
               .normalized();
    const auto shape = [&](MeshIndex p, MeshIndex q, MeshIndex r)
    { return shapeOf(piece.at(p), piece.at(q), piece.at(r), normal); };
    return {std::min(shape(a, b, c), shape(b, a, d)), std::min(shape(d, c, a), shape(c, d, b))};
  }

  [[nodiscard]] bool isBetterFlipped() const
  {
    const auto [now, flipped] = shapes();
    return flipped > now + 1e-6;
  }

  const Piece& piece;
  MeshIndex edge;
  MeshIndex a;
  MeshIndex b;
  MeshIndex c;
  MeshIndex d;
};

template <typename Wanted>
void flipWhere(Piece& piece, const Wanted& wanted)
{
  for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); ++edge)
  {
    if (piece.mesh.leads(edge) && !piece.mesh.isCrease(edge) && wanted(Diamond(piece, edge)) &&
        piece.mesh.canFlip(edge))
    {
      piece.mesh.flip(edge);
    }
  }
}

Vec3 ringNormal(const Piece& piece, MeshIndex vertex)
{
  Vec3 sum = Vec3::Zero();
  piece.mesh.around(vertex, [&](MeshIndex edge) { sum += piece.areaVector(edge); });
  return sum.normalized();
}

void slideAlongCrease(Piece& piece, MeshIndex vertex)
{
  Site& site = piece.sites[vertex];
  Vec3 pull = Vec3::Zero();
  piece.mesh.around(vertex, [&](MeshIndex edge)
                    { pull += piece.mesh.isCrease(edge) ? piece.vector(edge) : Vec3::Zero(); });
  const Vec3 tangent = site.first.cross(site.second).normalized().cast<double>();
  const double shift = tangent.dot(pull) / 2;
  if (std::abs(shift) < 0.01 * piece.scale.length)
  {
    return;
  }
  if (const auto crease =
        snapToCrease(*piece.atlas, site.creaseAt(site.position + shift * tangent), piece.scale))
  {
    site = Site::on(*crease);
  }
}

/// A smooth vertex on its way, and what to fall back on.
struct Move
{
  MeshIndex vertex;
  Vec3 start;
  bool keepsFace; ///< Beside a feature it must not slip over onto another face.
};

/// Moves a vertex in its tangent plane. Long edges pull harder, which evens out the lengths.
std::optional<Move> slideInFace(Piece& piece, MeshIndex vertex)
{
  Site& site = piece.sites[vertex];
  if (site.kind == Site::Kind::Blind)
  {
    site.first = site.second = ringNormal(piece, vertex).cast<float>();
  }
  Move move = {vertex, site.position, false};
  Vec3 pull = Vec3::Zero();
  double total = 0.0;
  bool onThinRim = false;
  piece.mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      const Site& other = piece.sites[piece.mesh.to(edge)];
                      const Vec3 spoke = other.position - site.position;
                      const double weight = spoke.norm();
                      pull += weight * spoke;
                      total += weight;
                      move.keepsFace = move.keepsFace || other.isFeature();
                      onThinRim =
                        onThinRim || (!other.isFeature() && other.first.dot(site.first) < -0.5F);
                    });
  if (onThinRim || total == 0)
  {
    return std::nullopt;
  }
  site.position += (pull - pull.dot(site.normal()) * site.normal()) * (0.8 / total);
  return move;
}

} // namespace

void evenValences(Piece& piece)
{
  flipWhere(piece,
            [](const Diamond& diamond)
            {
              return diamond.isPlain() ? diamond.valenceCost() < 0 && diamond.shapes().second > 0.3
                                       : diamond.isBetterFlipped();
            });
}

void improveShapes(Piece& piece)
{
  flipWhere(piece,
            [&](const Diamond& diamond)
            {
              const double now = piece.vector(diamond.edge).squaredNorm();
              const bool farLonger =
                (piece.at(diamond.c) - piece.at(diamond.d)).squaredNorm() > 1.5 * now;
              return !(farLonger && diamond.isPlain()) && diamond.isBetterFlipped();
            });
}

void relax(Piece& piece)
{
  std::vector<Move> moves;
  std::vector<Landing> landings;
  moves.reserve(piece.sites.size());
  landings.reserve(piece.sites.size());
  for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
  {
    const Site& site = piece.sites[vertex];
    if (!piece.mesh.isFree(vertex))
    {
      continue;
    }
    if (site.kind == Site::Kind::Crease && piece.mesh.creaseCount(vertex) == 2)
    {
      slideAlongCrease(piece, vertex);
    }
    else if (const auto move = site.isFeature() ? std::nullopt : slideInFace(piece, vertex))
    {
      moves.push_back(*move);
      landings.push_back(site.landing());
    }
  }
  piece.land(landings);
  for (std::size_t index = 0; index < moves.size(); ++index)
  {
    Site& site = piece.sites[moves[index].vertex];
    const Landing& landing = landings[index];
    if (landing.found &&
        (!moves[index].keepsFace || landing.normal.dot(site.normal()) > piece.scale.sharpCosine))
    {
      site = Site::on(landing);
    }
    else
    {
      site.position = moves[index].start;
    }
  }
}

void settle(Piece& piece)
{
  std::vector<MeshIndex> vertices;
  std::vector<Landing> landings;
  for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
  {
    if (piece.mesh.isFree(vertex) && !piece.sites[vertex].isFeature())
    {
      vertices.push_back(vertex);
      landings.push_back(piece.sites[vertex].landing());
    }
  }
  const Tape& tape = piece.tapeNear(landings);
  const double length = piece.scale.length;
  project(tape, landings, 2 * length, 1e-10 * length);
  for (std::size_t index = 0; index < vertices.size(); ++index)
  {
    preferNearest(tape, piece.at(vertices[index]), landings[index], length);
    if (landings[index].found)
    {
      piece.sites[vertices[index]] = Site::on(landings[index]);
    }
  }
}

} // namespace kerf::surface
