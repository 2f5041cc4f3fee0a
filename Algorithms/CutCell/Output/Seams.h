#pragma once

#include "Core/Team.h"
#include "CutCell/CutCellMesh.h"
#include "CutCell/Output/Drafts.h"

namespace kerf::cutcell
{

/// Where this rank's cells meet those of the others. Each rank has meshed a halo around its part,
/// so it knows the cells across the seam without asking. Points are matched by their exact bits.
class Seams
{
public:
  Seams(Drafts& drafts, const Buffer<Vec3>& points, Team& team, int ghostLayers);

  /// Collective. Whether every rank has made the cells across its seams just as their owners have.
  /// If not, the halo was too thin.
  bool ranksAgree();

  /// Forgets the other ranks' cells, except the ghosts.
  void dropHalo();

  /// Collective. Adds the global ids and ghost marks to the mesh assembled after `dropHalo`.
  void number(CutCellMesh& mesh);

private:
  struct Numbered
  {
    std::uint64_t key;
    Id id;
  };

  [[nodiscard]] std::vector<bool> cellsWithin(int layers, bool ofOwn) const;
  [[nodiscard]] std::uint64_t keyOf(const Drafts::Cell& cell) const;
  [[nodiscard]] bool isOwn(const Drafts::Cell& cell) const { return cell.rank == m_team.rank(); }
  Id firstIdFor(Id count);
  void numberCells(CutCellMesh& mesh);
  void numberPoints(CutCellMesh& mesh);

  Drafts& m_drafts;
  const Buffer<Vec3>& m_points;
  Team& m_team;
  int m_ghostLayers;
  std::vector<bool> m_borrowed;  ///< For each draft: another rank's cell that this one relies on.
  std::vector<bool> m_published; ///< For each draft: an own cell that another rank may rely on.
};

} // namespace kerf::cutcell
