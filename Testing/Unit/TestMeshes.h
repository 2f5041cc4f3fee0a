#pragma once

#include "Quality/MeshBuilder.h"

#include <functional>

namespace kerf
{

/// A block of n^3 unit cubes, with each point moved by `move`.
inline PolyhedralMesh cubeBlock(Id n,
                                const std::function<Vec3(const Vec3&)>& move = std::identity())
{
  const Id row = n + 1;
  const Id layer = row * row;
  Buffer<Vec3> points(row * layer);
  MeshBuilder builder;
  for (Id p = 0; p < row * layer; ++p)
  {
    const Eigen::Matrix<Id, 3, 1> at(p % row, p / row % row, p / layer);
    points[p] = move(at.cast<double>());
    if (const Id q = p + layer; at.maxCoeff() < n)
    {
      builder.addHexahedron(
        std::array{p, p + 1, p + row + 1, p + row, q, q + 1, q + row + 1, q + row});
    }
  }
  return builder.finish(std::move(points));
}

using FaceList = std::vector<std::vector<Id>>;

inline PolyhedralMesh polyhedra(const std::vector<Vec3>& points, const std::vector<FaceList>& cells)
{
  MeshBuilder builder;
  for (const FaceList& faces : cells)
  {
    for (const auto& face : faces)
    {
      builder.addFace(face);
    }
    builder.endPolyhedron();
  }
  return builder.finish(Buffer<Vec3>(points));
}

/// Prisms of height 1 over counter-clockwise rings of the points in `plan`.
inline PolyhedralMesh prisms(const std::vector<Vec2>& plan, const FaceList& rings)
{
  std::vector<Vec3> points;
  for (const Vec2& point : plan)
  {
    points.insert(points.end(), {Vec3(point.x(), point.y(), 0), Vec3(point.x(), point.y(), 1)});
  }
  std::vector<FaceList> cells;
  for (const auto& ring : rings)
  {
    FaceList& faces = cells.emplace_back(2);
    for (Id from = ring.back(); const Id to : ring)
    {
      faces[0].insert(faces[0].begin(), 2 * to);
      faces[1].push_back(2 * to + 1);
      faces.push_back({2 * from, 2 * to, 2 * to + 1, 2 * from + 1});
      from = to;
    }
  }
  return polyhedra(points, cells);
}

/// The square [0,2]^2 as an L and the small square that completes it. They share two faces.
inline PolyhedralMesh notchedBlock()
{
  return prisms({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {2, 2}},
                {{0, 1, 2, 3, 4, 5}, {3, 2, 6, 4}});
}

} // namespace kerf
