#include "Surface/Remeshing/Recipes.h"

#include "Surface/Remeshing/Creases.h"
#include "Surface/Remeshing/Isotropic.h"

namespace kerf::surface
{
namespace
{

constexpr int remeshRounds = 5;
constexpr int seamRings = 2;
constexpr double poorShape = 0.6;

struct Recipe
{
  std::optional<int> releaseRings; ///< How far round a tangle the creases are forgotten.
  int firstCapture;                ///< The first of the rounds that look for features.
  int captures;
};

constexpr Recipe usualRecipe = {1, 1, 3};

/// Where a face or gap is narrower than an edge, no one recipe is best. One without captures
/// rounds the place off.
constexpr std::array<Recipe, 9> otherRecipes = {{{std::nullopt, 0, 1},
                                                 {1, 0, 2},
                                                 {2, 1, 2},
                                                 {0, 1, 1},
                                                 {1, 2, 1},
                                                 {1, 0, 0},
                                                 {1, 0, 1},
                                                 {0, 0, 0},
                                                 {std::nullopt, 0, 0}}};

void follow(const Recipe& recipe, Piece& piece, Progress& progress)
{
  if (recipe.releaseRings)
  {
    releaseTangles(piece, *recipe.releaseRings);
  }
  for (int round = 0; round < remeshRounds; ++round)
  {
    if (piece.seeksFeatures && round >= recipe.firstCapture &&
        round < recipe.firstCapture + recipe.captures)
    {
      captureFeatures(piece);
    }
    splitLongEdges(piece);
    collapseShortEdges(piece);
    evenValences(piece);
    relax(piece);
    progress.check();
  }
  improveShapes(piece);
  relax(piece);
  settle(piece);
  improveShapes(piece);
}

/// Adds up how far the triangles are from a good shape, and from facing as the solid does.
double blemishesOf(const Piece& piece)
{
  std::vector<Vec3> centroids;
  std::vector<Vec3> normals;
  Box box;
  double sum = 0.0;
  for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); edge += 3)
  {
    if (const auto [a, b, c] = piece.mesh.corners(edge); piece.mesh.exists(edge))
    {
      centroids.emplace_back((piece.at(a) + piece.at(b) + piece.at(c)) / 3);
      box.extend(centroids.back());
      normals.push_back(piece.areaVector(edge).normalized());
      const double lack = std::max(0.0, 1 - piece.shape(edge) / 0.7);
      sum += lack * lack * (1 + 4 * lack * lack * lack * lack);
    }
  }
  std::vector<double> values(centroids.size());
  std::vector<Vec3> gradients(centroids.size());
  piece.atlas->around(box, piece.scale.length).evaluate(centroids, values, gradients);
  for (std::size_t index = 0; index < values.size(); ++index)
  {
    const double slope = gradients[index].norm();
    if (slope > 0)
    {
      sum += std::max(0.0, 0.97 - normals[index].dot(gradients[index]) / slope);
      sum += std::clamp(2 * std::abs(values[index]) / (slope * piece.scale.length) - 0.1, 0.0, 1.0);
    }
  }
  return sum;
}

std::vector<std::uint8_t> needsLeft(const Piece& piece, std::vector<std::uint8_t> needs)
{
  needs.resize(piece.sites.size());
  for (MeshIndex vertex = 0; vertex < piece.mesh.vertexCount(); ++vertex)
  {
    needs[vertex] &= piece.mesh.isFrozen(vertex) ? needsWork : 0;
  }
  needs = spreadMarks(piece.mesh.triangles(), std::move(needs), seamRings);
  if (piece.seeksFeatures)
  {
    std::ranges::transform(needs, findTangles(piece), needs.begin(),
                           [](std::uint8_t need, std::uint8_t tangled)
                           { return need | tangled * needsRetry; });
  }
  for (MeshIndex edge = 0; edge < piece.mesh.edgeCount(); edge += 3)
  {
    const auto [a, b, c] = piece.mesh.corners(edge);
    if (piece.mesh.exists(edge) &&
        shapeOf(piece.at(a), piece.at(b), piece.at(c), piece.faceNormal(edge)) < poorShape)
    {
      needs[a] |= needsRetry;
    }
  }
  return needs;
}

} // namespace

std::vector<std::uint8_t> remeshPiece(Piece& piece, std::vector<std::uint8_t> needs, int attempt,
                                      Progress& progress)
{
  if (std::ranges::any_of(needs, [](std::uint8_t need) { return (need & needsWork) != 0; }))
  {
    follow(usualRecipe, piece, progress);
  }
  else
  {
    Piece trial = piece;
    follow(otherRecipes[(attempt + otherRecipes.size() - 1) % otherRecipes.size()], trial,
           progress);
    if (blemishesOf(trial) < blemishesOf(piece))
    {
      piece = std::move(trial);
    }
  }
  return needsLeft(piece, std::move(needs));
}

} // namespace kerf::surface
