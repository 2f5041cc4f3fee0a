#pragma once

#include "CutCell/Conditioning/JudgedMesh.h"

#include <atomic>

namespace kerf::cutcell
{

/// The ends of the mesh's arrays, from which threads take room for what they add. The numbers that
/// new faces and cells get depend on the threads, so nothing may be decided by them.
struct FreeRoom
{
  std::atomic<std::size_t> faces;
  std::atomic<std::size_t> corners;
  std::atomic<std::size_t> cells;
  std::atomic<std::size_t> uses;

  /// The most that one edit adds. A larger one is refused.
  static constexpr std::size_t facesOfEdit = 16;
  static constexpr std::size_t wordsOfEdit = 2048;
};

/// One thread's change of a few cells, made in place. It is judged, and then kept or undone.
/// Its steps keep every cell closed, and every face between the cells that list it.
class Edit
{
public:
  Edit(JudgedMesh& mesh, FreeRoom& room);

  [[nodiscard]] const JudgedMesh& mesh() const { return m_mesh; }

  /// A territory that reaches this far each way is that of the only thread at work.
  static constexpr double everywhere = 1e9;

  /// From here on, only cells whose leaves start in this box are read or written.
  void confineTo(const Box& territory);

  /// Whether a cell may be looked at. If not, `wasOutOfReach` says so until the next call of it.
  bool reaches(Index cell);
  [[nodiscard]] bool isOutOfReach() const { return m_wasOutOfReach; }
  bool wasOutOfReach() { return std::exchange(m_wasOutOfReach, false); }

  /// Whether the cells beyond the periodic sides may be looked at. Likewise.
  bool reachesAcrossBox();

  /// Finds all the faces at a point of a cell. Returns false if some are out of reach.
  bool findStar(Index point, Index cell, Indices& faces);

  void movePoint(Index point, const Vec3& to, const Indices& star);
  void setRing(Index face, std::span<const Index> ring);

  /// Moves one side of a face to another cell, or to a material without cells. A face that is left
  /// with one cell on both sides, or with none, is removed.
  void setSide(FaceUse use, Side side);

  /// Gives a face the patch of another of the same cell, whose place it is about to take.
  void setLabel(FaceUse use, FaceUse like);
  void setPatch(Index face, std::int32_t patch);
  void setPartner(Index face, Index partner);
  void removeFace(Index face);

  /// The new face has the sides and the patch of `like`.
  Index addFace(std::span<const Index> ring, Face like);

  /// A cell without faces, in the same leaf as another and of its material.
  Index addCell(Index like);

  /// Passes what is known of one cell on to another that takes it in.
  void inherit(Index from, Index into);

  /// Notes that a cell's surfaces are again those of the geometry.
  void markExact(Index cell);

  /// Notes that a part of a material, as wide as this share of a leaf, was squeezed out.
  void noteSqueezed(double width) { m_squeezed = std::max(m_squeezed, width); }
  [[nodiscard]] double squeezed() const { return m_squeezed; }

  void refuse() { m_isRefused = true; }
  [[nodiscard]] bool isRefused() const { return m_isRefused; }

  /// The cells that the edit has changed so far.
  [[nodiscard]] const Indices& touchedCells() const { return m_touchedCells; }

  /// The faces that it has given other points or other sides, and not removed.
  [[nodiscard]] Indices reshapedFaces() const;

  /// The faces that it has changed in any way, or removed.
  [[nodiscard]] Indices touchedFaces() const;

  /// Whether it has added a face, or given one another side.
  [[nodiscard]] bool hasAddedOrExposed() const;

  /// As they were before the edit.
  [[nodiscard]] const Face& formerFace(Index face) const;
  [[nodiscard]] std::span<const FaceUse> formerUsesOf(Index cell) const;

  /// Brings a changed face's geometry up to date ahead of `judge`.
  void measureFace(Index face)
  {
    if (!m_isRefused && m_mesh.faces[face].size > 0)
    {
      m_mesh.measureFace(face);
    }
  }

  /// What an edit must achieve.
  struct Demands
  {
    double leastGain = -HUGE_VAL;
    Index flaw = noFace;        ///< A face that must not get worse.
    bool sparesPassing = false; ///< No face that passed may fail.
    bool curesAll = false;      ///< No face that was reshaped or moved to another cell may fail.
    bool sparesCells = true;    ///< No cell whose own proportions passed may fail.
  };
  struct Verdict
  {
    double gain; ///< By how much the penalties fall. Minus infinity if a demand is not met.
    Index folded = noFace; ///< The polygon that was to blame, if its tetrahedra were.
  };

  /// Judges the changed cells. The edit may go on afterwards, and be judged again.
  Verdict judge(const Demands& demands);

  /// Keeps an edit that was judged, and marks its cells at the surface as at least so simplified.
  void commit(Simplified simplified);
  void undo();

  /// The edits that are kept from here on can be taken back together.
  void beginAttempt();
  [[nodiscard]] Indices cellsOfAttempt() const;

  /// Takes them back, and returns false, unless they gain more than `least`.
  bool endAttempt(double least);

  /// Remembers that no search on this rung or a lower one has helped.
  void giveUpFace(Index face, int rung) { m_mesh.stateOf(face).rungsTried = rung + 1; }
  void markResistant(Index face) { m_mesh.stateOf(face).resistsSteps = true; }
  void markTidy(Index face) { m_mesh.stateOf(face).isTidy = true; }
  void giveUpCell(Index cell, int rung) { m_mesh.cellStates[cell].rungsTried = rung + 1; }

  std::vector<Index> flawedCells; ///< Those that kept edits left with a notable penalty.
  std::vector<Passage> passages;

private:
  struct SavedFace
  {
    Index index;
    Face face;
    FaceState state;
  };
  struct SavedCell
  {
    Piece piece;
    CellState state;
  };

  /// What the edits of an attempt replaced, in the order in which they did.
  struct Attempt
  {
    bool isOpen = false;
    double gain = 0.0;
    std::vector<SavedFace> faces;
    std::vector<std::pair<Index, SavedCell>> cells;
    std::vector<std::pair<Index, Vec3>> points;
  };

  /// This thread's stretch of `corners` or `uses`.
  struct Stretch
  {
    std::size_t kept = 0;
    std::size_t next = 0;
    std::size_t end = 0;
  };

  bool touchFace(Index face);
  bool touchCell(Index cell);
  bool makeRoom(Stretch& stretch, std::atomic<std::size_t>& shared, std::size_t count);
  void changeUses(Side side, FaceUse use, bool adds);
  double measureChanges(const Demands& demands);
  double listPartners();
  void recount(const Face& before, const Face& after);
  void addToAttempt();
  void clear();

  JudgedMesh& m_mesh;
  FreeRoom& m_room;
  Box m_territory;
  std::array<Coord, 2> m_corners{}; ///< Of the territory, on the grid.
  bool m_hasWholeBox = false;
  bool m_wasOutOfReach = false;
  bool m_isRefused = false;
  double m_squeezed = 0.0;

  std::vector<SavedFace> m_savedFaces;
  Indices m_touchedCells;
  std::vector<SavedCell> m_savedCells; ///< One for each of those.
  std::vector<std::pair<Index, Vec3>> m_savedPoints;
  std::vector<std::pair<Index, Grade>> m_grades;
  double m_gain = 0.0; ///< As last judged.
  Attempt m_attempt;
  Stretch m_ringRoom;
  Stretch m_useRoom;
  Indices m_spareFaces; ///< Taken from the free room. The first `m_addedFaces` are in use.
  std::size_t m_addedFaces = 0;
  Index m_spareCell = 0; ///< 0 if there is none.
  bool m_hasAddedCell = false;
};

} // namespace kerf::cutcell
