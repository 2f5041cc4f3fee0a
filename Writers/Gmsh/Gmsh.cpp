#include "Writers/Gmsh/Gmsh.h"

#include "Writers/Named/LegalNames.h"
#include "Writers/Named/ParallelText.h"

namespace kerf
{
namespace
{

/// A name stands between double quotes.
const NameRules gmshNames = {" !#$%&'()*+,-./:;<=>?@[]^`{|}~", 127};

struct Entity
{
  int dimension;
  int tag;
  int group; ///< The tag of its physical group.
  std::string name;
  Box bounds = {};
  std::array<std::vector<const Element*>, elementShapeCount> blocks = {};

  void add(const Element& element, const Buffer<Vec3>& points)
  {
    blocks[static_cast<std::size_t>(element.shape)].push_back(&element);
    std::ranges::for_each(element.corners(), [&](auto point) { bounds.extend(points[point]); });
  }
};

/// The materials come last, since entities are listed by rising dimension.
std::vector<Entity> entitiesOf(const ElementMesh& mesh)
{
  const std::vector<double>& numbers = mesh.zones.numbers;
  const bool keepsNumbers =
    !numbers.empty() &&
    std::ranges::all_of(numbers, [](double number)
                        { return number >= 1 && number < 1e9 && number == std::floor(number); });
  const int materials = std::max(static_cast<int>(numbers.size()), 1);
  // Some readers take no notice of a group's dimension, so no two groups have one tag.
  const int lastMaterial = keepsNumbers ? static_cast<int>(numbers.back()) : materials;

  std::vector<Entity> entities;
  const auto addSet = [&](const SideSet& set)
  {
    const int tag = static_cast<int>(entities.size()) + 1;
    entities.push_back({mesh.dimension - 1, tag, lastMaterial + tag, set.name});
    std::ranges::for_each(set.sides, [&](auto& side) { entities.back().add(side, mesh.points); });
  };
  std::ranges::for_each(mesh.boundaries, addSet);
  std::ranges::for_each(mesh.sheets, addSet);
  for (const auto& [from, to, set] : mesh.contacts)
  {
    from < to ? addSet(set) : void();
  }
  const std::size_t first = entities.size();
  for (int zone = 0; zone < materials; ++zone)
  {
    entities.push_back({mesh.dimension, zone + 1,
                        keepsNumbers ? static_cast<int>(numbers[zone]) : zone + 1,
                        numbers.empty() ? "domain" : mesh.zones.names[zone]});
  }
  for (const Element& element : mesh.elements)
  {
    entities[first + mesh.zoneOf(element)].add(element, mesh.points);
  }
  return entities;
}

/// A patch is often named after its material. Gmsh tells the two apart by their dimensions.
void writeNames(AtomicFile& file, const std::vector<Entity>& entities)
{
  std::array<std::vector<std::string>, 4> names;
  for (const Entity& entity : entities)
  {
    names[entity.dimension].push_back(entity.name);
  }
  std::ranges::for_each(names, [](auto& some) { some = legalNames(some, gmshNames); });
  file.print("$PhysicalNames\n{}\n", entities.size());
  for (const Entity& entity : entities)
  {
    file.print("{} {} \"{}\"\n", entity.dimension, entity.group,
               names[entity.dimension][entity.tag - 1]);
  }
  file.print("$EndPhysicalNames\n$Entities\n0 {} {} {}\n", names[1].size(), names[2].size(),
             names[3].size());
  for (const Entity& entity : entities)
  {
    file.print("{} {} {} 1 {} 0\n", entity.tag, fmt::join(entity.bounds.min(), " "),
               fmt::join(entity.bounds.max(), " "), entity.group);
  }
  file.write("$EndEntities\n");
}

/// All nodes are one block, in the first material's entity.
void writeNodes(AtomicFile& file, const ElementMesh& mesh, Progress& progress)
{
  file.print("$Nodes\n1 {0} 1 {0}\n{1} 1 0 {0}\n", mesh.points.size(), mesh.dimension);
  printInParallel(file, mesh.points.size(), progress,
                  [](std::size_t point, TextBlock& text)
                  {
                    appendNumbers(text, point + 1);
                    text.push_back('\n');
                  });
  printInParallel(file, mesh.points.size(), progress,
                  [&](std::size_t point, TextBlock& text)
                  {
                    const Vec3& place = mesh.points[point];
                    appendNumbers(text, place.x(), place.y(), place.z());
                    text.push_back('\n');
                  });
  file.write("$EndNodes\n");
}

void writeElements(AtomicFile& file, const std::vector<Entity>& entities, Progress& progress)
{
  constexpr std::array<int, elementShapeCount> types = {1, 2, 3, 4, 7, 6, 5};
  std::size_t blocks = 0;
  std::size_t count = 0;
  for (const Entity& entity : entities)
  {
    for (const auto& block : entity.blocks)
    {
      blocks += block.empty() ? 0 : 1;
      count += block.size();
    }
  }
  file.print("$Elements\n{0} {1} 1 {1}\n", blocks, count);
  std::size_t first = 1;
  for (const Entity& entity : entities)
  {
    for (std::size_t shape = 0; shape < types.size(); ++shape)
    {
      const std::vector<const Element*>& block = entity.blocks[shape];
      if (!block.empty())
      {
        file.print("{} {} {} {}\n", entity.dimension, entity.tag, types[shape], block.size());
      }
      printInParallel(file, block.size(), progress,
                      [&](std::size_t index, TextBlock& text)
                      {
                        appendNumbers(text, first + index);
                        for (const std::uint32_t point : block[index]->corners())
                        {
                          text.push_back(' ');
                          appendNumbers(text, point + 1);
                        }
                        text.push_back('\n');
                      });
      first += block.size();
    }
  }
  file.write("$EndElements\n");
}

} // namespace

void writeGmsh(const std::string& path, const ElementMesh& mesh, Progress& progress)
{
  AtomicFile file(path);
  const std::vector<Entity> entities = entitiesOf(mesh);
  file.write("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n");
  writeNames(file, entities);
  writeNodes(file, mesh, progress);
  writeElements(file, entities, progress);
  file.commit();
}

} // namespace kerf
