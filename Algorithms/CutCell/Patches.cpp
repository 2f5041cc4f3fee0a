#include "CutCell/Patches.h"

#include "Core/Error.h"
#include "Core/NamePattern.h"
#include "Core/Words.h"

#include <map>
#include <set>

namespace kerf
{
namespace
{

/// The names that a patch answers to.
struct Names
{
  std::string own;
  std::string material;
  std::string file;

  [[nodiscard]] bool fit(const std::string& pattern) const
  {
    return fitsPattern(own, pattern) || (!material.empty() && fitsPattern(material, pattern)) ||
           (!file.empty() && fitsPattern(file, pattern));
  }
};

Names namesOf(const Legend& legend, std::size_t patch)
{
  const Legend::PatchEntry& entry = legend.patches[patch];
  return {entry.name, legend.materials[entry.material].name, entry.file};
}

/// The value of the last row that fits. A material's or a file's name does not undo a row that
/// gives the patch's own.
template <typename Value>
const Value* lookUp(const NameTable<Value>& table, const Names& names)
{
  const Value* found = nullptr;
  bool isOwn = false;
  for (const auto& [pattern, value] : table)
  {
    const bool isOfWhole =
      pattern != names.own && (pattern == names.material || pattern == names.file);
    if (names.fit(pattern) && !(isOwn && isOfWhole))
    {
      found = &value;
      isOwn = pattern == names.own;
    }
  }
  return found;
}

Names renamed(Names names, const CutCellOptions& options)
{
  const std::string* name = lookUp(options.patchRenames, names);
  names.own = name != nullptr ? *name : names.own;
  return names;
}

template <typename Value>
void requireMatches(std::string_view property, const NameTable<Value>& table,
                    const std::vector<Names>& all)
{
  constexpr std::size_t mostListed = 20;
  for (const auto& row : table)
  {
    if (std::ranges::any_of(all, [&](const Names& names) { return names.fit(row.first); }))
    {
      continue;
    }
    std::set<std::string> known;
    std::ranges::for_each(all,
                          [&](const Names& names) {
                            known.insert({names.own, names.material, names.file});
                          });
    known.erase("");
    throw InputError("{} names \"{}\", which is no patch or material. There are: {}.", property,
                     row.first, listed(known, mostListed));
  }
}

void requireValues(const CutCellOptions& options)
{
  for (const auto& [name, type] : options.patchTypes)
  {
    if (patchTypeNamed(type).value_or(PatchType::Cyclic) == PatchType::Cyclic)
    {
      throw InputError("PatchTypes gives \"{}\" the type \"{}\". The types are wall, patch, "
                       "symmetry, symmetryPlane, "
                       "empty, baffle, internal and cyclicAMI. For cyclic sides, set Periodic.",
                       name, type);
    }
  }
  for (const auto& [name, newName] : options.patchRenames)
  {
    if (newName.empty())
    {
      throw InputError("PatchRenames gives \"{}\" no new name.", name);
    }
  }
}

/// The type that a side of the box has whatever the tables say, if it has one.
std::optional<PatchType> fixedTypeOf(int side, const CutCellOptions& options)
{
  return side / 2 == options.emptyAxis ? std::optional(PatchType::Empty)
         : options.periodic[side / 2]  ? std::optional(PatchType::Cyclic)
                                       : std::nullopt;
}

/// For each of the domain's patches, and then for each side of the box.
std::vector<int> levelsOf(const std::vector<Names>& names, const CutCellOptions& options)
{
  const std::span ofDomain = std::span(names).first(names.size() - 6);
  NameTable<int> ofSides = options.patchLevels; // So that "*" means all of the geometry.
  std::erase_if(ofSides,
                [&](const auto& row)
                {
                  return std::ranges::any_of(ofDomain, [&](const Names& patch)
                                             { return patch.fit(row.first); });
                });
  std::vector<int> levels(names.size());
  for (std::size_t k = 0; k < names.size(); ++k)
  {
    const int* level = lookUp(k < ofDomain.size() ? options.patchLevels : ofSides, names[k]);
    levels[k] = level != nullptr ? *level : k < ofDomain.size() ? options.boundaryLevel : 0;
  }
  return levels;
}

/// A row of PatchLayers may also name the material on one side. Only a wall or a baffle gets layers
/// without being named itself.
std::uint8_t layersFor(const Names& names, PatchType type, const std::string& material,
                       const CutCellOptions& options)
{
  const bool isWall = type == PatchType::Wall || type == PatchType::Baffle;
  int count = isWall ? options.layers : 0;
  for (const auto& [pattern, wanted] : options.patchLayers)
  {
    count = (isWall && (names.fit(pattern) || pattern == material)) ||
                (type == PatchType::Patch && pattern == names.own)
              ? wanted
              : count;
  }
  return static_cast<std::uint8_t>(count);
}

} // namespace

std::optional<PatchType> typeInTable(const Legend& legend, std::size_t patch,
                                     const CutCellOptions& options)
{
  const std::string* type = lookUp(options.patchTypes, renamed(namesOf(legend, patch), options));
  return type != nullptr ? patchTypeNamed(*type) : std::nullopt;
}

PatchTable::PatchTable(const Legend& legend, const CutCellOptions& options)
  : m_domainCount(static_cast<std::int32_t>(legend.patches.size()))
  , m_materialCount(legend.materials.size())
{
  std::vector<Names> given;
  for (std::size_t patch = 0; patch < legend.patches.size(); ++patch)
  {
    given.push_back(namesOf(legend, patch));
  }
  for (const char* side : {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"})
  {
    given.push_back({side, "", ""});
  }
  std::vector<Names> names(given.size());
  std::set<std::string> newNames;
  for (std::size_t k = 0; k < given.size(); ++k)
  {
    names[k] = renamed(given[k], options);
    newNames.insert(lookUp(options.patchRenames, given[k]) != nullptr ? names[k].own : "");
  }
  requireValues(options);
  requireMatches("PatchRenames", options.patchRenames, given);
  requireMatches("PatchTypes", options.patchTypes, names);
  requireMatches("PatchGroups", options.patchGroups, names);
  requireMatches("PatchLevels", options.patchLevels, names);
  m_levels = levelsOf(names, options);

  std::map<std::string, std::int32_t> byName;
  std::vector<std::optional<PatchType>> fixedTypes;
  for (std::int32_t source = 0; source < std::ssize(names); ++source)
  {
    const std::string& name = names[source].own;
    const bool isSide = source >= m_domainCount;
    const auto fixed = isSide ? fixedTypeOf(source - m_domainCount, options) : std::nullopt;
    if (!newNames.contains(name) || !byName.contains(name)) // Only renaming makes one of several.
    {
      byName[name] = static_cast<std::int32_t>(m_patches.size());
      m_patches.push_back(
        {name, fixed.value_or(isSide ? PatchType::Patch : legend.patches[source].type), "", -1});
      m_isTyped.push_back(false);
      fixedTypes.push_back(fixed);
    }
    else if (fixed != fixedTypes[byName[name]] || fixed == PatchType::Cyclic)
    {
      throw InputError(
        "PatchRenames gives the name \"{}\" to an empty or periodic side, and to another patch.",
        name);
    }
    Patch& patch = m_patches[m_patchOfSource.emplace_back(byName[name])];
    if (const std::string* type = lookUp(options.patchTypes, names[source]);
        type != nullptr && !fixed)
    {
      patch.type = patchTypeNamed(*type).value_or(patch.type);
      m_isTyped[byName[name]] = true;
      if (isSide && isTwoSided(patch.type))
      {
        throw InputError(
          "PatchTypes makes \"{}\" {}, but a side of the box has cells on one side only.", name,
          *type);
      }
    }
    const std::string* group = lookUp(options.patchGroups, names[source]);
    patch.group = group != nullptr ? *group : patch.group;
  }
  pairUp(options);

  for (std::int32_t source = 0; source < std::ssize(names) && options.hasLayers(); ++source)
  {
    for (const Legend::MaterialEntry& material : legend.materials)
    {
      m_layers.push_back(layersFor(names[source], typeOf(source), material.name, options));
    }
  }
  std::ranges::transform(legend.materials, std::back_inserter(names),
                         [](const Legend::MaterialEntry& material) {
                           return Names{material.name, "", ""};
                         });
  requireMatches("PatchLayers", options.patchLayers, names);
}

bool PatchTable::meshesAlike(const PatchTable& other) const
{
  const auto shapingType = [](PatchType type)
  { return isTwoSided(type) || type == PatchType::Empty ? type : PatchType::Wall; };
  for (std::int32_t source = 0; source < backOf(0); ++source)
  {
    if (shapingType(typeOf(source)) != shapingType(other.typeOf(source)))
    {
      return false;
    }
  }
  return m_levels == other.m_levels && m_layers == other.m_layers;
}

void PatchTable::pairUp(const CutCellOptions& options)
{
  for (int side = 0; side < 6; ++side)
  {
    if (options.periodic[side / 2])
    {
      m_patches[patchOf(sideOfBox(side))].partner = patchOf(sideOfBox(side ^ 1));
    }
  }
  for (std::int32_t source = 0; source < m_domainCount; ++source)
  {
    const std::int32_t front = patchOf(source);
    if (m_patches[front].type == PatchType::CyclicAmi && m_patches[front].partner < 0)
    {
      m_patches[front].partner = static_cast<std::int32_t>(m_patches.size());
      m_patches.push_back(
        {m_patches[front].name + "_back", PatchType::CyclicAmi, m_patches[front].group, front});
      m_isTyped.push_back(true);
    }
    m_patchOfSource.push_back(
      m_patches[front].type == PatchType::CyclicAmi ? m_patches[front].partner : front);
  }
}

} // namespace kerf
