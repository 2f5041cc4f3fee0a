// In a tetrahedron each face is a plane. Its polygon is cut by all the others, and a piece bounds
// the solid if the formula differs on its two sides. So creases, corners and walls of any thinness
// come out of one rule, and no two facets cross.
#include "Surface/Arrangement/Facets.h"

#include <bit>
#include <cmath>

namespace kerf::surface
{
namespace
{

class FacetCutter
{
public:
  FacetCutter(const FaceOctree& octree, Facets& facets)
    : m_octree(octree)
    , m_facets(facets)
  {
  }

  void cutLeaf(const FaceOctree::Cube& leaf, std::span<const Tetrahedra::Corners> tetrahedra)
  {
    evaluate(leaf, tetrahedra);
    for (std::size_t index = 0; index < tetrahedra.size(); ++index)
    {
      m_tetrahedron = tetrahedra[index];
      restrictToTetrahedron(leaf.formula, &m_cornerPoints[4 * index]);
      for (m_own = 0; m_own < std::ssize(m_formula.faces); ++m_own)
      {
        startPolygon();
        m_insides[m_own] = 1; // The formula is asked just inside the face, and just outside.
        cut(0, 0);
      }
    }
  }

private:
  static constexpr unsigned allCorners = 15;
  static constexpr int none = -1;

  struct Point
  {
    Eigen::Vector4d weights;
    unsigned support;          ///< A bit for each corner of the tetrahedron that has a weight.
    std::array<int, 2> others; ///< The other faces that it lies in.
    unsigned edgeSupport;      ///< These two say the same of the edge that leaves it.
    int edgeOther;
  };

  void evaluate(const FaceOctree::Cube& leaf, std::span<const Tetrahedra::Corners> tetrahedra)
  {
    m_places.clear();
    m_points.clear();
    m_cornerPoints.clear();
    for (const Tetrahedra::Corners& corners : tetrahedra)
    {
      for (const GridPoint& corner : corners)
      {
        // A point that was seen long ago is evaluated again, which is cheaper than finding it.
        const auto recent = m_places.end() - std::min<std::ptrdiff_t>(std::ssize(m_places), 32);
        m_cornerPoints.push_back(std::find(recent, m_places.end(), packed(corner)) -
                                 m_places.begin());
        if (m_cornerPoints.back() == m_places.size())
        {
          m_places.push_back(packed(corner));
          m_points.push_back(m_octree.placeOf(corner.cast<double>()));
        }
      }
    }
    m_pointValues.resize(leaf.faces.size() * m_points.size());
    for (std::size_t face = 0; face < leaf.faces.size(); ++face)
    {
      const auto values = std::span(m_pointValues).subspan(face * m_points.size(), m_points.size());
      const auto [whole, tape] = leaf.faces[face];
      tape->evaluate(m_points, values);
      for (double& value : values)
      {
        value = std::isfinite(value) ? value + whole->bias : std::copysign(1.0, value);
        // Across a jump the sizes of the values say nothing, and must not push a point to an end.
        value = whole->mayJump
                  ? std::copysign(std::clamp(std::abs(value) / whole->slope, 1e-9 * m_size, m_size),
                                  value)
                  : value;
      }
    }
  }

  void restrictToTetrahedron(const Formula& formula, const std::size_t* points)
  {
    const auto valuesOf = [&](std::size_t face)
    {
      const double* values = &m_pointValues[face * m_points.size()];
      return Eigen::Vector4d(values[points[0]], values[points[1]], values[points[2]],
                             values[points[3]]);
    };
    m_sides.clear();
    for (std::size_t face = 0; face < formula.faces.size(); ++face)
    {
      const Eigen::Vector4d values = valuesOf(face);
      m_sides.push_back(values.minCoeff() >= 0  ? Side::Outside
                        : values.maxCoeff() < 0 ? Side::Inside
                                                : Side::Both);
    }
    formula.restrictTo(m_sides, m_formula);
    m_values.clear();
    for (const int face : m_formula.faces)
    {
      m_values.push_back(
        valuesOf(std::ranges::lower_bound(formula.faces, face) - formula.faces.begin()));
    }
    m_insides.resize(m_values.size());
  }

  /// The whole section of the tetrahedron by the own face, facing its outside.
  void startPolygon()
  {
    const Eigen::Vector4d& values = m_values[m_own];
    std::array<int, 4> order = {};
    int inside = 0;
    for (int corner = 0, outside = 4; corner < 4; ++corner)
    {
      order[values[corner] < 0 ? inside++ : --outside] = corner;
    }
    const auto spoke = [&](int to) -> Vec3
    { return (m_tetrahedron[order[to]] - m_tetrahedron[order[0]]).cast<double>(); };
    if (spoke(1).cross(spoke(2)).dot(spoke(3)) < 0)
    {
      inside == 1 ? std::swap(order[2], order[3]) : std::swap(order[0], order[1]);
    }
    static constexpr int sections[3][4][2] = {
      {{0, 1}, {0, 2}, {0, 3}}, {{0, 2}, {0, 3}, {1, 3}, {1, 2}}, {{0, 3}, {1, 3}, {2, 3}}};
    m_stack.resize(inside == 2 ? 4 : 3);
    for (std::size_t at = 0; at < m_stack.size(); ++at)
    {
      const int a = order[sections[inside - 1][at][0]];
      const int b = order[sections[inside - 1][at][1]];
      m_stack[at] = {Eigen::Vector4d::Zero(), 1U << a | 1U << b, {none, none}, 0, none};
      m_stack[at].weights[a] = values[b] / (values[b] - values[a]);
      m_stack[at].weights[b] = values[a] / (values[a] - values[b]);
    }
    for (std::size_t at = 0; at < m_stack.size(); ++at)
    {
      m_stack[at].edgeSupport = m_stack[at].support | m_stack[(at + 1) % m_stack.size()].support;
    }
  }

  /// Cuts the polygon at the top of the stack, which starts at `first`, by the faces from `face`
  /// on.
  void cut(std::size_t first, int face)
  {
    for (; face < std::ssize(m_values); ++face)
    {
      if (face == m_own)
      {
        continue;
      }
      const std::size_t end = m_stack.size();
      const auto inside = static_cast<std::size_t>(
        std::ranges::count_if(std::span(m_stack).subspan(first), [&](const Point& point)
                              { return point.weights.dot(m_values[face]) < 0; }));
      if (inside != 0 && inside != end - first)
      {
        for (const bool keepsInside : {true, false})
        {
          m_insides[face] = keepsInside ? ~0ULL : 0;
          pushPart(first, end, face, keepsInside);
          cut(end, face + 1);
          m_stack.resize(end);
        }
        return;
      }
      m_insides[face] = inside != 0 ? ~0ULL : 0;
    }
    if (const std::uint64_t solid = m_formula.evaluate(m_insides) & 3U; solid == 1 || solid == 2)
    {
      emit(std::span(m_stack).subspan(first), solid == 2);
    }
  }

  void pushPart(std::size_t first, std::size_t end, int face, bool keepsInside)
  {
    for (std::size_t at = first; at < end; ++at)
    {
      const Point from = m_stack[at];
      const Eigen::Vector4d to = m_stack[at + 1 == end ? first : at + 1].weights;
      const double a = from.weights.dot(m_values[face]);
      const double b = to.dot(m_values[face]);
      const bool isKept = (a < 0) == keepsInside;
      if (isKept)
      {
        m_stack.push_back(from);
      }
      if ((a < 0) != (b < 0))
      {
        m_stack.push_back({from.weights + a / (a - b) * (to - from.weights),
                           from.edgeSupport,
                           {face, from.edgeOther},
                           isKept ? allCorners : from.edgeSupport,
                           isKept ? face : from.edgeOther});
      }
    }
  }

  [[nodiscard]] std::uint64_t placeOf(unsigned support) const
  {
    std::uint64_t sum = 0;
    for (int corner = 0; corner < 4; ++corner)
    {
      sum += (support >> corner & 1U) != 0 ? packed(m_tetrahedron[corner]) : 0;
    }
    return sum;
  }

  MeshIndex indexOf(const Point& point)
  {
    const auto faceOf = [&](int other) { return other == none ? none : m_formula.faces[other]; };
    GridKey key = {placeOf(point.support),
                   {faceOf(m_own), faceOf(point.others[0]), faceOf(point.others[1])}};
    std::ranges::sort(key.faces, std::greater());
    const auto [index, isNew] = m_facets.keys.insert(key);
    if (isNew)
    {
      Vec3 offset = Vec3::Zero();
      for (int corner = 1; corner < 4; ++corner)
      {
        offset += point.weights[corner] * (m_tetrahedron[corner] - m_tetrahedron[0]).cast<double>();
      }
      m_facets.points.emplace_back(m_tetrahedron[0].cast<double>() + offset);
    }
    return index;
  }

  void emit(std::span<const Point> polygon, bool isReversed)
  {
    const std::size_t size = polygon.size();
    for (std::size_t at = 0; at < size; ++at)
    {
      const Point& edge = polygon[isReversed ? size - 1 - at : at];
      const MeshIndex point = indexOf(polygon[isReversed ? (size - at) % size : at]);
      if (edge.edgeOther == none)
      {
        m_facets.corners.push_back({placeOf(edge.edgeSupport), point, 0});
        continue;
      }
      const int own = isReversed ? 0 : 1;
      const int other = m_insides[edge.edgeOther] != 0 ? 1 : 0;
      m_facets.corners.push_back(
        {0, point, m_own < edge.edgeOther ? 2 * own + other : 2 * other + own});
    }
    m_facets.ends.push_back(static_cast<std::uint32_t>(m_facets.corners.size()));
    m_facets.labels.push_back(2 * m_formula.faces[m_own] + (isReversed ? 1 : 0));
  }

  const FaceOctree& m_octree;
  Facets& m_facets;
  double m_size = m_octree.widthOf(m_octree.cubes()[0]);

  // Of the leaf in hand.
  std::vector<std::uint64_t> m_places;
  std::vector<Vec3> m_points;
  std::vector<std::size_t> m_cornerPoints;
  std::vector<double> m_pointValues;

  // Of the tetrahedron in hand. Faces are numbered as in its formula.
  Tetrahedra::Corners m_tetrahedron;
  std::vector<Side> m_sides;
  Formula m_formula;
  std::vector<Eigen::Vector4d> m_values;
  std::vector<std::uint64_t> m_insides;
  int m_own = 0;
  std::vector<Point> m_stack;
};

} // namespace

Facets cutFacets(const FaceOctree& octree, const Tetrahedra& tetrahedra,
                 std::span<const FaceOctree::Cube> cubes)
{
  Facets facets;
  FacetCutter cutter(octree, facets);
  std::vector<Tetrahedra::Corners> list;
  for (const FaceOctree::Cube& cube : cubes)
  {
    if (!cube.faces.empty())
    {
      tetrahedra.listIn(cube, list);
      cutter.cutLeaf(cube, list);
    }
  }
  return facets;
}

} // namespace kerf::surface
