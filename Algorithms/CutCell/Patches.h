#pragma once

#include "CutCell/Options.h"

namespace kerf
{

/// A patch as users and solvers know it.
struct Patch
{
  std::string name;
  PatchType type;
  std::string group;
  std::int32_t partner; ///< The other of a periodic or a sliding pair, or -1.
};

/// What the tables of the options make of a domain's patches.
///
/// While it works, the mesher numbers a face's patch by its source: first come the domain's
/// patches, then the six sides of the box, and then the backs of the domain's, for sliding pairs.
class PatchTable
{
public:
  /// Throws InputError if a name matches nothing, or a type does not exist or does not suit.
  PatchTable(const Legend& legend, const CutCellOptions& options);

  [[nodiscard]] const std::vector<Patch>& patches() const { return m_patches; }
  [[nodiscard]] std::int32_t patchOf(std::int32_t source) const { return m_patchOfSource[source]; }
  [[nodiscard]] PatchType typeOf(std::int32_t source) const
  {
    return m_patches[patchOf(source)].type;
  }
  [[nodiscard]] std::int32_t sideOfBox(int side) const { return m_domainCount + side; }
  [[nodiscard]] std::int32_t backOf(std::int32_t source) const
  {
    return m_domainCount + 6 + source;
  }
  [[nodiscard]] std::int32_t frontOf(std::int32_t source) const
  {
    return source < backOf(0) ? source : source - backOf(0);
  }
  [[nodiscard]] Material materialCount() const { return static_cast<Material>(m_materialCount); }
  [[nodiscard]] std::size_t sourceCount() const { return m_patchOfSource.size(); }

  /// Whether a row of PatchTypes names it.
  [[nodiscard]] bool isTyped(std::int32_t source) const { return m_isTyped[patchOf(source)]; }

  /// The level of its cells. That of a side of the box is 0 unless PatchLevels names it.
  [[nodiscard]] int levelOf(std::int32_t source) const { return m_levels[source]; }

  /// The number of layers that it is to have on the side of a material.
  [[nodiscard]] int layersOf(std::int32_t source, Material material) const
  {
    return m_layers.empty() ? 0 : m_layers[frontOf(source) * m_materialCount + material];
  }

  [[nodiscard]] const std::vector<std::int32_t>& patchOfSource() const { return m_patchOfSource; }

  /// Whether the other table, of the same domain, gives the same cells.
  [[nodiscard]] bool meshesAlike(const PatchTable& other) const;

private:
  void pairUp(const CutCellOptions& options);

  std::int32_t m_domainCount;
  std::vector<Patch> m_patches;
  std::vector<std::int32_t> m_patchOfSource;
  std::vector<bool> m_isTyped;
  std::vector<int> m_levels;
  std::size_t m_materialCount;
  std::vector<std::uint8_t> m_layers;
};

/// Whether a type puts cells on both sides of a patch.
inline bool isTwoSided(PatchType type)
{
  return type == PatchType::Baffle || type == PatchType::Internal || type == PatchType::CyclicAmi;
}

/// Whether fluid passes through such a patch.
inline bool isOpen(PatchType type)
{
  return type == PatchType::Internal || type == PatchType::CyclicAmi;
}

/// The type that PatchTypes gives to one of a domain's patches, if it gives a valid one.
std::optional<PatchType> typeInTable(const Legend& legend, std::size_t patch,
                                     const CutCellOptions& options);

} // namespace kerf
