#pragma once

#include "RandomSolids.h"
#include "Surface/Crossings.h"
#include "Surface/HalfEdges.h"
#include "Surface/Triangulate.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numbers>
#include <set>

namespace kerf::surface
{

/// What can be told of a mesh from its points and triangles alone.
struct Inspection
{
  explicit Inspection(const TriangleMesh& mesh)
  {
    std::vector<std::pair<MeshIndex, MeshIndex>> edges;
    double squares = 0.0;
    for (const MeshTriangle& corners : mesh.triangles)
    {
      const Vec3 normal = mesh.areaVector(corners);
      faults += normal.norm() > 0 ? 0 : 1;
      volume += normal.dot(mesh.points[corners[0]] - mesh.points[0]) / 6;
      area += normal.norm() / 2;
      double least = 180.0;
      for (int k = 0; k < 3; ++k)
      {
        const Vec3 ahead = mesh.points[corners[(k + 1) % 3]] - mesh.points[corners[k]];
        const Vec3 behind = mesh.points[corners[(k + 2) % 3]] - mesh.points[corners[k]];
        least =
          std::min(least, std::atan2(normal.norm(), ahead.dot(behind)) * 180 / std::numbers::pi);
        meanEdge += ahead.norm();
        squares += ahead.squaredNorm();
        edges.emplace_back(corners[k], corners[(k + 1) % 3]);
      }
      minAngle = std::min(minAngle, least);
      shareAbove30 += least >= 30 ? 1.0 / static_cast<double>(mesh.triangles.size()) : 0.0;
    }
    const auto count = static_cast<double>(edges.size());
    meanEdge /= count;
    edgeSpread = std::sqrt(squares / count - meanEdge * meanEdge) / meanEdge;
    std::ranges::sort(edges);
    faults += std::ranges::adjacent_find(edges) == edges.end() ? 0 : 1;
    for (const auto& [a, b] : edges)
    {
      faults += std::ranges::binary_search(edges, std::pair(b, a)) ? 0 : 1;
    }
    euler = static_cast<int>(mesh.points.size()) - static_cast<int>(mesh.triangles.size() / 2);
    const std::vector<MeshIndex> parts = connectedParts(mesh.points.size(), mesh.triangles);
    shells = static_cast<int>(std::set(parts.begin(), parts.end()).size());
  }

  int faults = 0; ///< Open or repeated edges, and triangles without area.
  int euler = 0;
  int shells = 0;
  double volume = 0.0;
  double area = 0.0;
  double minAngle = 180.0;
  double shareAbove30 = 0.0;
  double meanEdge = 0.0;
  double edgeSpread = 0.0;
};

inline std::size_t crossingsOf(const TriangleMesh& mesh)
{
  Progress progress;
  return findCrossings(mesh.points, mesh.triangles, mesh.triangles.size(), progress).size();
}

/// Angles under 10 degrees, but for those between two sharp edges or at the tip of a spike.
inline int thinAnglesOf(const TriangleMesh& mesh)
{
  const HalfEdges edges(mesh.points.size(), mesh.triangles);
  const auto along = [&](MeshIndex edge)
  { return (mesh.points[edges.to(edge)] - mesh.points[edges.from(edge)]).normalized(); };
  const auto degreesAt = [&](MeshIndex edge)
  {
    return std::acos(std::min(1.0, -along(edge).dot(along(HalfEdges::previous(edge))))) * 180 /
           std::numbers::pi;
  };
  const auto normal = [&](MeshIndex edge)
  { return mesh.areaVector(edges.corners(edge)).normalized(); };
  const auto isSharp = [&](MeshIndex edge)
  { return normal(edge).dot(normal(edges.twin(edge))) < 0.95; };
  int count = 0;
  for (MeshIndex edge = 0; edge < edges.edgeCount(); ++edge)
  {
    if (degreesAt(edge) < 10 && !(isSharp(edge) && isSharp(HalfEdges::previous(edge))))
    {
      double sum = 0.0;
      edges.around(edges.from(edge), [&](MeshIndex spoke) { sum += degreesAt(spoke); });
      count += sum > 150 ? 1 : 0;
    }
  }
  return count;
}

/// The greatest value over slope at a vertex, which to first order is its distance to the surface.
inline double farthestVertex(const TriangleMesh& mesh, const std::string& solid)
{
  std::vector<double> values(mesh.points.size());
  std::vector<Vec3> gradients(mesh.points.size());
  parseScene("material a = " + solid, 0).tapes[0].evaluate(mesh.points, values, gradients);
  double farthest = 0.0;
  for (std::size_t point = 0; point < values.size(); ++point)
  {
    farthest = std::max(farthest, std::abs(values[point]) / gradients[point].norm());
  }
  return farthest;
}

struct KnownSolid
{
  std::string text;
  int euler;
  int shells;
  double volume;
};

inline void expectClosed(const Inspection& found, const KnownSolid& solid, double volumeTolerance)
{
  EXPECT_EQ(found.faults, 0);
  EXPECT_EQ(found.euler, solid.euler);
  EXPECT_EQ(found.shells, solid.shells);
  EXPECT_NEAR(found.volume / solid.volume, 1, volumeTolerance);
}

inline constexpr const char* unitBounds = "\nbounds -1 -1 -1  1 1 1";

inline MaterialSurface surfaceOf(const std::string& solid, const TriangulationOptions& options = {})
{
  Progress progress;
  return std::move(triangulate(parseScene("material a = " + solid, 0), options, progress).front());
}

inline int caseCount(int usual)
{
  const char* wanted = std::getenv("KERF_CASES");
  return wanted != nullptr ? std::atoi(wanted) : usual;
}

} // namespace kerf::surface
