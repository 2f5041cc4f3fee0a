#pragma once

#include "Core/Progress.h"
#include "Domain/Repair/Gaps.h"
#include "Domain/Repair/Sight.h"

namespace kerf::shells
{

/// Joins facets across the edges that have just two, and across cracks.
Sheets sheetsOf(const Fabric& fabric);

/// A closed surface of one piece.
struct Shell
{
  Material material = 0;
  Box box;
  Vec3 anchor = Vec3::Zero(); ///< A point of it, from which its volume is measured.
  double volume = 0.0;
  double area = 0.0;
  double spannedArea = 0.0; ///< Of the gaps that were closed.
  double outwardArea = 0.0; ///< Of the facets that faced outward in the file, less the others.
  std::size_t facets = 0;
  std::size_t outwardFacets = 0; ///< In the file.
  std::size_t inwardFacets = 0;
  bool isCavity = false;
  bool crossesAnother = false;
};

/// Triangles in closed shells that face outward. Each has its shell's index as its solid.
struct Shells
{
  std::vector<Shell> all = {{}}; ///< As with materials, number 0 is the outside.
  LargeVector<Triangle> triangles;

  std::size_t idleFacets = 0;    ///< Those that bound nothing.
  LargeVector<Triangle> baffles; ///< Each has its material as its solid.
  std::size_t baffleEdges = 0;   ///< On their rims.
  bool marksLids = false; ///< Whether a triangle that spans a gap gets its patch's complement.

  /// Adds the shells of any surface, however dirty.
  void add(const Fabric& fabric, const Sheets& sheets, Material material, std::int32_t firstPatch,
           Progress& progress);

  /// The short way for sound surfaces, whose sheets are their shells. `given` has all their
  /// triangles, each with its material as its solid, and is changed in place.
  void adopt(std::span<const Sheets> surfaces, Triangles& given);
};

/// Finds shells by their boxes.
class ShellTree
{
public:
  explicit ShellTree(const std::vector<Shell>& shells);

  /// Whether `test(shell)` holds for some shell whose box meets `box`.
  template <typename Test>
  [[nodiscard]] bool anyAt(const Box& box, const Test& test) const
  {
    bool found = false;
    m_tree.search([&](const Box& node) { return !found && overlap(node, box); },
                  [&](std::uint32_t place)
                  {
                    const std::uint32_t item = m_tree.order()[place];
                    found = found || (overlap(m_boxes[item], box) && test(m_shells[item]));
                  });
    return found;
  }

private:
  std::vector<Material> m_shells;
  std::vector<Box> m_boxes;
  BoxTree m_tree;
};

/// The gaps in each of `count` shells. `forEachShell(facet, visit)` must call `visit(shell, sign)`
/// for each shell that has the facet.
template <typename ForEachShell>
std::vector<std::vector<GapEdge>> gapsOf(const Fabric& fabric, std::size_t count,
                                         std::int32_t firstPatch, const ForEachShell& forEachShell)
{
  struct Term
  {
    std::int32_t shell;
    int direction;
    EdgeUse use;
  };
  std::vector<std::vector<GapEdge>> gaps(count);
  std::vector<Term> terms; // Those that no other cancels.
  fabric.forEachEdge(
    [&](std::span<const EdgeUse> uses)
    {
      terms.clear();
      for (const EdgeUse use : uses)
      {
        forEachShell(use / 3,
                     [&](std::int32_t shell, int sign)
                     {
                       const int direction = sign * fabric.direction(use);
                       if (const auto opposite = std::ranges::find_if(
                             terms, [&](const Term& term)
                             { return term.shell == shell && term.direction != direction; });
                           opposite != terms.end())
                       {
                         terms.erase(opposite);
                       }
                       else
                       {
                         terms.push_back({shell, direction, use});
                       }
                     });
      }
      for (const auto& [shell, direction, use] : terms)
      {
        const int sign = direction * fabric.direction(use);
        gaps[shell].push_back({sign > 0 ? fabric.to(use) : fabric.from(use),
                               sign > 0 ? fabric.from(use) : fabric.to(use),
                               firstPatch + fabric.patches[use / 3],
                               sign * fabric.doubledArea(use / 3).normalized()});
      }
    });
  return gaps;
}

/// Finds the shells that are cavities in another of their material, turns their triangles round,
/// and gives them to that other. A cavity lies wholly inside, and the file has it facing the other
/// way, or leaves that open.
void carveCavities(std::vector<Shell>& shells, Triangles& triangles, Progress& progress);

} // namespace kerf::shells
