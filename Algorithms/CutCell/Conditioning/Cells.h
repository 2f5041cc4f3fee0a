#pragma once

#include "Core/Progress.h"
#include "CutCell/Cutting/PieceMesh.h"

#include <boost/container/small_vector.hpp>

namespace kerf::cutcell
{

/// How freely the faces between two cells are joined into one polygon.
enum class Joining : std::uint8_t
{
  Smooth,  ///< Only where no crease runs between them.
  Slivers, ///< Also a narrow face of a boundary or an interface, across a crease.
  Outer,   ///< Any such faces.
  All,     ///< Even faces toward the same material.
  None,    ///< Not at all, whatever the other cell would allow.
};

/// The pieces of one cell. The first is its root, which names it; the others are in order.
using Members = boost::container::small_vector<Index, 8>;

/// Which pieces make up each cell. At first each piece is a cell of its own.
class Cells
{
public:
  struct Cell
  {
    Vec3 centre;
    double volume;
  };

  Cells(PieceMesh& mesh, const Frame& frame, Progress& progress);

  [[nodiscard]] const PieceMesh& mesh() const { return m_mesh; }
  [[nodiscard]] std::size_t pieceCount() const { return m_links.size(); }
  [[nodiscard]] Index rootOf(Index piece) const { return m_links[piece].root; }
  [[nodiscard]] bool isRoot(Index piece) const { return rootOf(piece) == piece; }
  [[nodiscard]] bool isMerged(Index root) const { return m_links[root].next != none; }
  [[nodiscard]] const Cell& operator[](Index root) const { return m_cells[root]; }
  [[nodiscard]] Joining joiningOf(Index root) const { return m_joinings[root]; }

  template <typename Visit>
  void forEachMember(Index root, const Visit& visit) const
  {
    for (Index piece = root; piece != none; piece = m_links[piece].next)
    {
      visit(piece);
    }
  }
  [[nodiscard]] Members membersOf(Index root) const;

  /// The other cells that share a face with one, each once.
  [[nodiscard]] Members neighboursOf(Index root) const;

  /// The cell of its material with which it shares its largest face, or else itself.
  [[nodiscard]] Index closestNeighbourOf(Index root) const;

  /// A volume as a fraction of the leaf that a piece lies in.
  [[nodiscard]] double fractionOf(double volume, Index piece) const
  {
    return volume * m_perLeafVolume[m_mesh.pieces[piece].level];
  }

  /// Makes a cell of these pieces, which must leave no piece of their former cells behind for long.
  void define(const Members& members, const Cell& cell, Joining joining);

  /// Fetches ahead what lies at and across these faces.
  void fetchAround(std::span<const FaceUse> uses) const;

  void setJoining(Index root, Joining joining) { m_joinings[root] = joining; }
  void setCentre(Index root, const Vec3& centre) { m_cells[root].centre = centre; }

  /// Adds one cell's pieces to another.
  void merge(Index from, Index into);

  /// Turns a cell into the material on one side of it: a part of the cell there, or nothing.
  /// Its faces to its own material become that `patch`.
  void dissolve(Index root, Side into, std::int32_t patch);

private:
  static constexpr Index none = ~Index{0};
  struct Link
  {
    Index root;
    Index next;
  };

  PieceMesh& m_mesh;
  Buffer<Link> m_links;
  Buffer<Cell> m_cells;
  Buffer<Joining> m_joinings;
  std::vector<double> m_perLeafVolume;
};

inline void sortOnce(std::vector<Index>& roots)
{
  std::ranges::sort(roots);
  roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
}

/// A score rounded so that choices which tie in exact arithmetic tie in any units and at any
/// origin.
inline double coarsened(double score)
{
  return std::floor(score * 1021.0 + 0.37);
}

} // namespace kerf::cutcell
