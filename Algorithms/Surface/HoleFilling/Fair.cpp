#include "Surface/HoleFilling/Fair.h"

#include "Core/Parallel.h"

#include <Eigen/SparseCholesky>

namespace kerf::surface
{
namespace
{

using SparseMatrix = Eigen::SparseMatrix<double>;
using Coordinates = Eigen::Matrix<double, Eigen::Dynamic, 3>;

/// The free points, and the two rings of fixed ones that their equations reach.
class FairingProblem
{
public:
  FairingProblem(const TriangleMesh& mesh, MeshIndex firstFree)
  {
    std::vector<std::uint8_t> isFree(mesh.points.size());
    std::fill(isFree.begin() + firstFree, isFree.end(), 1);
    const std::vector<std::uint8_t> inner = spreadMarks(mesh.triangles, isFree, 1);
    std::ranges::copy_if(mesh.triangles, std::back_inserter(m_local.triangles),
                         [&](const MeshTriangle& corners) {
                           return (inner[corners[0]] | inner[corners[1]] | inner[corners[2]]) != 0;
                         });
    m_places = renumberPoints(m_local.triangles);
    m_origin = mesh.points[firstFree];
    std::vector<Eigen::Triplet<double>> picks;
    for (const MeshIndex place : m_places)
    {
      if (isFree[place] != 0)
      {
        picks.emplace_back(m_local.points.size(), picks.size(), 1.0);
      }
      m_isFree.push_back(isFree[place]);
      m_local.points.emplace_back(mesh.points[place] - m_origin);
    }
    m_pick.resize(size(), static_cast<Eigen::Index>(picks.size()));
    m_pick.setFromTriplets(picks.begin(), picks.end());
  }

  /// With U = -K / diag(K), the equations are those of the symmetric matrix K / diag(K) * K.
  void solveUmbrellas(FairingWeights weights)
  {
    const SparseMatrix stiffness = laplacian(
      [&](const Vec3& a, const Vec3& b, const Vec3&)
      {
        const double length = std::max((a - b).norm(), 1e-300);
        return weights == FairingWeights::EdgeLength  ? 1 / length
               : weights == FairingWeights::Published ? length
                                                      : 1.0;
      });
    const Eigen::VectorXd inverseMass = stiffness.diagonal().cwiseInverse();
    const SparseMatrix toFree = stiffness * m_pick;
    const Eigen::SimplicialLDLT<SparseMatrix> solver(toFree.transpose() * inverseMass.asDiagonal() *
                                                     toFree);
    const Coordinates umbrellas = inverseMass.asDiagonal() * (stiffness * coordinates());
    const Coordinates shift = m_pick * solver.solve(Coordinates(toFree.transpose() * umbrellas));
    if (solver.info() == Eigen::Success && shift.allFinite())
    {
      coordinates() -= shift;
    }
  }

  /// Newton's method for a harmonic mean curvature (Schneider and Kobbelt 2001), which unlike the
  /// linear equations is met by a sphere. Without convergence the points stay as they were.
  void evenCurvature(Progress& progress)
  {
    const LargeVector<Vec3> start = m_local.points;
    const std::vector<Vec3> startAreas = areaVectors();
    double first = 0.0;
    double last = std::numeric_limits<double>::infinity();
    for (int round = 0; round < 12 && last > 0.02 * first; ++round)
    {
      progress.check();
      last = stepAlongNormals();
      first = round == 0 ? last : first;
      if (!(last <= 1.5 * first))
      {
        break;
      }
    }
    if (!(last <= 0.1 * first) || !std::ranges::equal(startAreas, areaVectors(),
                                                      [](const Vec3& a, const Vec3& b) {
                                                        return a.dot(b) > 0.5 * a.norm() * b.norm();
                                                      }))
    {
      m_local.points = start;
    }
  }

  void writeTo(TriangleMesh& mesh) const
  {
    for (std::size_t point = 0; point < m_places.size(); ++point)
    {
      if (m_isFree[point] != 0)
      {
        mesh.points[m_places[point]] = m_local.points[point] + m_origin;
      }
    }
  }

private:
  using Rows = Eigen::Map<Eigen::Matrix<double, Eigen::Dynamic, 3, Eigen::RowMajor>>;

  [[nodiscard]] Eigen::Index size() const { return static_cast<Eigen::Index>(m_places.size()); }
  Rows coordinates() { return {m_local.points.data()->data(), size(), 3}; }

  [[nodiscard]] std::vector<Vec3> areaVectors() const
  {
    std::vector<Vec3> areas;
    for (const MeshTriangle& corners : m_local.triangles)
    {
      areas.push_back(m_local.areaVector(corners));
    }
    return areas;
  }

  /// `weightOf(a, b, apex)` is one triangle's share in the weight of the edge from a to b.
  template <typename Weight>
  [[nodiscard]] SparseMatrix laplacian(const Weight& weightOf) const
  {
    std::vector<Eigen::Triplet<double>> entries;
    for (const MeshTriangle& corners : m_local.triangles)
    {
      for (int corner = 0; corner < 3; ++corner)
      {
        const MeshIndex a = corners[corner];
        const MeshIndex b = corners[(corner + 1) % 3];
        const double weight =
          weightOf(m_local.points[a], m_local.points[b], m_local.points[corners[(corner + 2) % 3]]);
        entries.insert(entries.end(),
                       {{a, a, weight}, {b, b, weight}, {a, b, -weight}, {b, a, -weight}});
      }
    }
    SparseMatrix matrix(size(), size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
  }

  /// Returns the longest move.
  double stepAlongNormals()
  {
    const SparseMatrix stiffness =
      laplacian([](const Vec3& a, const Vec3& b, const Vec3& apex)
                { return (a - apex).dot(b - apex) / (a - apex).cross(b - apex).norm(); });
    // Voronoi areas, with which the vertices of a sphere all have its curvature.
    Eigen::VectorXd mass = Eigen::VectorXd::Zero(size());
    for (int column = 0; column < size(); ++column)
    {
      for (SparseMatrix::InnerIterator entry(stiffness, column); entry; ++entry)
      {
        mass[column] -=
          entry.value() * (m_local.points[entry.row()] - m_local.points[column]).squaredNorm();
      }
    }
    const Eigen::VectorXd inverseMass = mass.cwiseAbs().cwiseMax(1e-9 * mass.mean()).cwiseInverse();
    Buffer<Vec3> normalList = meshNormals(m_local);
    const Rows normals(normalList.data()->data(), size(), 3);
    const Eigen::VectorXd curvature = inverseMass.cwiseProduct(
      Coordinates(stiffness * coordinates()).cwiseProduct(normals).rowwise().sum());
    const SparseMatrix toFree = stiffness * m_pick;
    const Eigen::SimplicialLDLT<SparseMatrix> solver(toFree.transpose() * inverseMass.asDiagonal() *
                                                     toFree);
    const Eigen::VectorXd shift = m_pick * solver.solve(toFree.transpose() * curvature);
    coordinates() -= shift.asDiagonal() * normals;
    return solver.info() == Eigen::Success && shift.allFinite() ? shift.lpNorm<Eigen::Infinity>()
                                                                : NAN;
  }

  TriangleMesh m_local;
  Vec3 m_origin;
  std::vector<MeshIndex> m_places;
  std::vector<std::uint8_t> m_isFree;
  SparseMatrix m_pick; ///< Takes a value for each free point to one for each point.
};

} // namespace

void fairPatches(TriangleMesh& mesh, MeshIndex firstFree, FairingWeights weights,
                 Progress& progress)
{
  if (firstFree == static_cast<MeshIndex>(mesh.points.size()))
  {
    return;
  }
  FairingProblem problem(mesh, firstFree);
  problem.solveUmbrellas(weights);
  progress.check();
  if (weights == FairingWeights::Curvature)
  {
    problem.evenCurvature(progress);
  }
  problem.writeTo(mesh);
}

} // namespace kerf::surface
