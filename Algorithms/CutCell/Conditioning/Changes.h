#pragma once

#include "CutCell/Conditioning/Deviation.h"
#include "CutCell/Conditioning/Images.h"
#include "CutCell/Conditioning/Pulls.h"

#include <optional>

namespace kerf::cutcell
{

/// One way to change the cells around a flaw.
struct Change
{
  enum Kind
  {
    Collapse,  ///< Of the edge from `points[0]` to `points[1]`.
    Slide,     ///< Of `points[0]` by `move`.
    Weld,      ///< Of `points[0]` to the edge between the other two.
    CutFin,    ///< At `face`.
    SplitFace, ///< Along the diagonal between the two `points`.
    SplitCell, ///< Along the loop of `points`.
    Join,      ///< Of `face` with its like: the cell's faces toward the same side.
    Absorb,    ///< Of the cell by what lies across `face`. Faces are then joined.
  };
  Kind kind;
  Index cell;
  FaceUse face;
  boost::container::small_vector<Index, 6> points;
  Vec3 move = Vec3::Zero();
  double deviation = 0.0; ///< Of a slide. That of the others follows from the mesh.
};

/// Tries changes on one state of the mesh, and keeps at most one of them.
class Trials
{
public:
  /// Changes that deviate from the geometry by more than `allowed` are passed over.
  Trials(Edit& edit, const CutCellOptions& options, double allowed);

  /// As far as it is known before the change is made. Infinite if it cannot be made.
  double deviationOf(const Change& change);

  /// Keeps a change at once if it gains `enough`, and returns true. Otherwise remembers it, if it
  /// gains more than `least` and than all before it.
  bool offer(const Change& change);

  /// What a change would gain, which may be negative. Minus infinity if it is not allowed.
  double gainOf(const Change& change);

  /// Keeps the best change on offer, if there is one.
  bool keepBest();

  /// The slide of a point against its pull, as far as would undo `excess`, and what it would undo.
  /// It heads for a mean of the neighbours toward which the point deviates by at most `allowed`.
  std::optional<std::pair<Change, double>> slideFor(const Pull& pull, double excess);

  /// The gain that makes up for deviating by a whole leaf. Of two cures, the closer one wins.
  double costOfDeviation = 20.0;
  double enough = 0.0;
  double least = 0.0;
  bool maySealOrOpen = false;
  bool maySpoil = false;   ///< Whether a change may make other faces fail.
  bool maySqueeze = false; ///< Whether what a change squeezes out is known to have no thickness.
  int foldsToSplit = 0;    ///< How many faces that a change has folded may be divided to save it.
  Index flaw = noFace;     ///< A face that must not get worse.

private:
  struct Star
  {
    Index point;
    bool isWhole;
    Indices faces;
    std::optional<PointConstraints> constraints;
  };

  /// The faces at a point of a cell; null if they cannot all be reached. The next call may move it.
  Star* starOf(Index point, Index cell);
  double deviationOfMove(Star& star, Index to, Index cell);
  Indices facesOfEdge(Index a, Index b, Index cell);
  double deviationOfWeld(const Change& change);
  double negligibleFor(const Change& change);

  double makeAtImages(const Change& change, const Images& images);
  void splitFaceAndImages(Index face, Index a, Index b);
  double make(const Change& change, double deviation);
  double judge(const Change& change, double leastGain);
  double joinLikeFaces(Index cell, Side only, bool isAll);
  double tryOut(const Change& change, double leastGain, double& deviation);
  bool allowsPassages();
  bool keep(const Change& change, double deviation);

  Edit& m_edit;
  const JudgedMesh& m_mesh;
  bool m_hasImages; ///< Whether the mesh is plane or periodic.
  double m_smoothCosine;
  double m_negligible = 0.0; ///< For the change at hand.
  double m_allowed;
  boost::container::small_vector<Star, 24> m_stars;
  std::optional<Change> m_best;
  double m_leastOfBest = 0.0; ///< What it had to gain, on which its folds depend.
};

} // namespace kerf::cutcell
