#include "Surface/Remeshing/Kinks.h"

#include "Scene/Graph.h"
#include "Surface/RayCasting/Roots.h"
#include "Surface/Remeshing/Selection.h"

#include <set>
#include <unordered_map>

namespace kerf::surface
{
namespace
{

/// Cuts the triangles of one face, by its innermost kink first, so that each kink's switch is
/// smooth within each triangle. A kink is followed only where the face's value depends on it.
class KinkCutter
{
public:
  KinkCutter(Workpiece& piece, TrueSurface& surface, int face)
    : m_piece(piece)
    , m_mesh(piece.mesh)
    , m_surface(surface)
    , m_face(face)
    , m_steps(surface.octree().faces()[face].tape.steps())
    , m_values(m_steps.size())
  {
  }

  void cutAll(const Vertices& vertices, Progress& progress)
  {
    for (const MeshIndex vertex : vertices)
    {
      enlist(vertex, 0);
    }
    while (!m_dependents.empty())
    {
      progress.check();
      const auto first = m_dependents.extract(m_dependents.begin());
      cut(first.key(), first.mapped());
    }
  }

private:
  /// Notes the kinks after step `done` that the value at a vertex depends on.
  void enlist(MeshIndex vertex, std::uint32_t done)
  {
    const Vec3& point = m_piece.at(vertex);
    for (std::size_t index = 0; index < m_steps.size(); ++index)
    {
      const Step& step = m_steps[index];
      m_values[index] = arity(step.op) > 0 ? apply(step.op, m_values[step.a], m_values[step.b])
                        : step.op == Op::Constant ? step.constant
                                                  : point[static_cast<int>(step.op)];
    }
    m_isRead.assign(m_steps.size(), 0);
    m_isRead.back() = 1;
    for (auto index = static_cast<std::uint32_t>(m_steps.size()); index-- > 0;)
    {
      const Step& step = m_steps[index];
      if (m_isRead[index] == 0 || arity(step.op) == 0)
      {
        continue;
      }
      const bool chooses = step.op == Op::Min || step.op == Op::Max;
      m_isRead[step.a] |= !chooses || m_values[step.a] == m_values[index] ? 1 : 0;
      m_isRead[step.b] |= !chooses || m_values[step.b] == m_values[index] ? 1 : 0;
      if (isKink(step.op) && index > done)
      {
        m_dependents[index].push_back(vertex);
      }
    }
  }

  /// The function that is zero where a kink changes its branch.
  [[nodiscard]] Tape switchOf(std::uint32_t kink) const
  {
    std::vector<Step> steps(m_steps.begin(), m_steps.begin() + kink + 1);
    steps.back().op = steps.back().op == Op::Abs ? Op::Negate : Op::Subtract;
    Graph graph;
    return graph.compile(graph.read(Tape(std::move(steps))));
  }

  [[nodiscard]] bool isOwn(MeshIndex edge) const { return m_mesh.label(edge) / 2 == m_face; }

  void cut(std::uint32_t kink, const Vertices& dependents)
  {
    const Tape tape = switchOf(kink);
    std::unordered_map<MeshIndex, double> known;
    const auto valueAt = [&](MeshIndex vertex)
    {
      const auto entry = known.find(vertex);
      return entry != known.end() ? entry->second : known[vertex] = tape.value(m_piece.at(vertex));
    };
    std::set<std::pair<MeshIndex, MeshIndex>> crossed;
    for (const MeshIndex vertex : dependents)
    {
      m_mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      const MeshIndex other = m_mesh.to(edge);
                      if ((isOwn(edge) || isOwn(m_mesh.twin(edge))) &&
                          (valueAt(vertex) < 0) != (valueAt(other) < 0) &&
                          std::isfinite(valueAt(vertex) - valueAt(other)))
                      {
                        crossed.emplace(std::minmax(vertex, other));
                      }
                    });
    }
    const MeshIndex firstNew = m_mesh.vertexCount();
    for (const auto& [a, b] : crossed)
    {
      Bracket root = Bracket::between(m_piece.at(a), known[a], m_piece.at(b), known[b]);
      polishRoots(tape, {&root, 1});
      enlist(m_piece.split(m_mesh.edgeBetween(a, b), {root.inside}), kink);
    }
    if (!crossed.empty())
    {
      markCut(firstNew, m_surface.creaseOf(m_face, m_surface.addSwitch(tape)));
    }
  }

  void markCut(MeshIndex firstNew, int crease)
  {
    for (MeshIndex vertex = firstNew; vertex < m_mesh.vertexCount(); ++vertex)
    {
      m_mesh.around(vertex,
                    [&](MeshIndex edge)
                    {
                      if (m_mesh.to(edge) > vertex && isOwn(edge) && isOwn(m_mesh.twin(edge)) &&
                          !m_mesh.isCrease(edge))
                      {
                        m_mesh.setCrease(edge, crease);
                      }
                    });
    }
  }

  Workpiece& m_piece;
  HalfEdges& m_mesh;
  TrueSurface& m_surface;
  int m_face;
  std::span<const Step> m_steps;
  std::map<std::uint32_t, Vertices> m_dependents;
  std::vector<double> m_values;
  std::vector<std::uint8_t> m_isRead;
};

/// The product of the face's normals on the two sides of a cut. 1 if the cut finds no surface.
double cosineAcross(const Workpiece& piece, MeshIndex edge)
{
  const TrueSurface& surface = piece.surface;
  const std::array<int, 2>& functions = surface.functionsOf(piece.mesh.crease(edge));
  const Vec3 middle = piece.at(piece.mesh.from(edge)) + piece.vector(edge) / 2;
  const std::optional<Vec3> point =
    surface.meet(middle, functions, 2 * surface.octree().widthOf(surface.octree().leafAt(middle)));
  if (!point)
  {
    return 1;
  }
  const Vec3 aside = 1e-3 * piece.finestDetail * surface.tangent(functions[1], *point).normal;
  return surface.tangent(functions[0], *point + aside)
    .normal.dot(surface.tangent(functions[0], *point - aside).normal);
}

} // namespace

void cutAlongKinks(Workpiece& piece, TrueSurface& surface, double sharpCosine, Progress& progress)
{
  std::map<int, Vertices> verticesOf;
  for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); ++edge)
  {
    if (const int face = piece.mesh.label(edge) / 2; surface.octree().faces()[face].hasKinks)
    {
      verticesOf[face].push_back(piece.mesh.from(edge));
    }
  }
  for (auto& [face, vertices] : verticesOf)
  {
    std::ranges::sort(vertices);
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    KinkCutter(piece, surface, face).cutAll(vertices, progress);
  }
  const auto isSoftCut = [&](MeshIndex edge)
  {
    return piece.mesh.leads(edge) && piece.mesh.isCrease(edge) &&
           !surface.isFace(surface.functionsOf(piece.mesh.crease(edge))[1]) &&
           cosineAcross(piece, edge) >= sharpCosine;
  };
  for (const MeshIndex edge :
       select(verticesOf.empty() ? 0 : piece.mesh.edgeCount(), progress, isSoftCut))
  {
    piece.mesh.setCrease(edge, 0);
  }
}

} // namespace kerf::surface
