#pragma once

#include "CutCell/Conditioning/Flaws.h"

namespace kerf::cutcell
{

using TrialCells = boost::container::small_vector<TrialCell, 2>;

/// Cells to replace, and the cells that take their pieces.
struct Proposal
{
  Members replaced;
  TrialCells trials;
  double gain = 0.0;
  bool isFlawless = false;
  bool stillFails = false; ///< With no trials: whether a bolder search is worth making.
};

/// One thread's search for the best change to a cell.
class Mender
{
public:
  /// A hasty one tries only a few merges and joins.
  Mender(const Cells& cells, const CutCellOptions& options, bool isHasty);

  /// Whether there is anything to mend. It readies `propose` for this cell.
  bool examine(Index root);

  /// The more searches there were before, the more of the shape a change may give up.
  Proposal propose(int searchesBefore);

private:
  [[nodiscard]] Members partnersOf() const;
  [[nodiscard]] Vec3 awayFromCrease() const;
  void tryBackingOff(Index root, const Vec3& away, double cost);
  void tryAlone(const Members& own);
  void tryMerging(const Members& own, const Members& other);
  void tryMoving(const Members& own, const Members& other);
  void consider(const Members& replaced, TrialCells trials);

  [[nodiscard]] Members inOrder(Members members) const;
  [[nodiscard]] Members united(Members a, const Members& b) const;
  [[nodiscard]] Members without(Members members, Index piece) const;
  [[nodiscard]] bool touches(Index piece, const Members& members) const;
  [[nodiscard]] bool hangsTogether(const Members& members) const;
  [[nodiscard]] bool partsSpike(const TrialCells& trials) const;

  [[nodiscard]] double priceOf(double volume, Index root, Joining joining) const;
  [[nodiscard]] double faceFlawsOf(const CellView& view, const CellShape& shape,
                                   Index skipped) const;
  [[nodiscard]] double shapeFlawsOf(const CellShape& shape) const;

  const Cells& m_cells;
  const PieceMesh& m_mesh;
  double m_least;
  bool m_isHasty;
  Flaws m_flaws;
  std::array<CellShape, 2> m_shapes;
  double m_flaw = 0.0;
  bool m_fails = false;
  Joining m_freest = Joining::Smooth;
  double m_before = 0.0; ///< The flaws and prices of the cells that a trial would replace.
  bool m_isSolved = false;
  Proposal m_best;
};

} // namespace kerf::cutcell
