#pragma once

#include "CutCell/Cutting/PieceMesh.h"

namespace kerf::cutcell
{

/// The two parts of a leaf whose faces are each whole, or split by a chord. Part 0 holds the leaf's
/// low corner. Most cut leaves are such, so this takes care not to branch on their shapes.
class ChordCut
{
public:
  ChordCut(const PieceMesh& mesh, Material firstMaterial)
    : m_mesh(mesh)
    , m_firstSide(Side::filledWith(firstMaterial))
  {
  }

  /// Takes a grid face by its first facet, and the side of it that the leaf is on.
  void addFace(Index facet, bool isSplit, unsigned own)
  {
    const Index split = isSplit ? 1 : 0;
    const Index part = m_mesh.faces[facet].sides[own] == m_firstSide ? 0 : 1;
    m_uses[part][m_useCounts[part]++] = {facet, own};
    m_uses[1 - part][m_useCounts[1 - part]] = {facet + 1, own};
    m_useCounts[1 - part] += split;
    m_chords[m_chordCount] = {facet + 1 - part, own};
    m_chordCount += split;
  }

  /// Whether the chords form one loop. It has part 1 on its left.
  bool chainLoop()
  {
    std::array<Index, mostFaces> tails;
    std::array<Index, mostFaces> heads;
    for (Index k = 0; k < m_chordCount; ++k)
    {
      const Face& facet = m_mesh.faces[m_chords[k].face()];
      const auto ring = m_mesh.cornersOf(facet);
      const unsigned own = m_chords[k].side();
      tails[k] = ring[(1 - own) * (ring.size() - 1)];
      heads[k] = ring[own * (ring.size() - 1)];
      m_patch = facet.sides[1 - own] == Side::beyondBox() ? m_patch : facet.patch;
    }
    Index chord = 0;
    Index returns = 0;
    for (Index k = 0; k < m_chordCount; ++k)
    {
      m_loop[k] = tails[chord];
      const Index head = heads[std::exchange(chord, 0)];
      for (Index next = 1; next < m_chordCount; ++next)
      {
        chord += next * static_cast<Index>(tails[next] == head);
      }
      returns += chord == 0 ? 1 : 0;
    }
    return returns == 1 && chord == 0 && m_patch >= 0;
  }

  [[nodiscard]] std::span<const Index> loop() const { return {m_loop.data(), m_chordCount}; }
  [[nodiscard]] std::int32_t patch() const { return m_patch; }
  [[nodiscard]] std::span<const FaceUse> usesOf(unsigned part) const
  {
    return {m_uses[part].data(), m_useCounts[part]};
  }
  [[nodiscard]] Material secondMaterial() const
  {
    return m_mesh.faces[m_chords[0].face()].sides[m_chords[0].side()].material();
  }

  /// Whether the loop keeps this share of the leaf away from each side somewhere, so that both
  /// parts have a volume that rounding cannot turn over.
  [[nodiscard]] bool isClearOfSides(const Box& leaf, double share) const
  {
    Box spanned;
    for (const Index point : loop())
    {
      spanned.extend(m_mesh.points[point]);
    }
    const Vec3 depth = (spanned.max() - leaf.min()).cwiseMin(leaf.max() - spanned.min());
    return depth.prod() > share * leaf.volume();
  }

private:
  static constexpr std::size_t mostFaces = 25; ///< One more than a leaf can have.

  const PieceMesh& m_mesh;
  Side m_firstSide;
  std::array<std::array<FaceUse, mostFaces>, 2> m_uses;
  std::array<Index, 2> m_useCounts{};
  std::array<FaceUse, mostFaces> m_chords; ///< By their facets in part 1.
  Index m_chordCount = 0;
  std::array<Index, mostFaces> m_loop;
  std::int32_t m_patch = -1;
};

} // namespace kerf::cutcell
