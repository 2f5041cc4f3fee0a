#include "Writers/Foam/PolyMeshFiles.h"

#include "Text/AtomicFile.h"

#include <bit>

namespace kerf
{
namespace
{

void printItem(AtomicFile& file, PolyMesh::Label label)
{
  file.print("{}\n", label);
}

void printItem(AtomicFile& file, const Vec3& point)
{
  file.print("({} {} {})\n", point.x(), point.y(), point.z());
}

template <typename Item>
void writeList(AtomicFile& file, const std::vector<Item>& items, FoamFormat format)
{
  file.print("{}\n", items.size());
  if (format == FoamFormat::Ascii)
  {
    file.write("(\n");
    for (const Item& item : items)
    {
      printItem(file, item);
    }
    file.write(")\n");
  }
  else if (!items.empty()) // An empty binary list has no brackets.
  {
    file.write("(");
    file.write({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item)});
    file.write(")\n");
  }
}

void writeFaces(AtomicFile& file, const PolyMesh& mesh, FoamFormat format)
{
  if (format == FoamFormat::Binary)
  {
    writeList(file, mesh.faceStarts, format);
    writeList(file, mesh.facePoints, format);
    return;
  }
  file.print("{}\n(\n", mesh.owners.size());
  for (std::size_t face = 0; face < mesh.owners.size(); ++face)
  {
    const std::span points(mesh.facePoints.begin() + mesh.faceStarts[face],
                           mesh.facePoints.begin() + mesh.faceStarts[face + 1]);
    file.print("{}({})\n", points.size(), fmt::join(points, " "));
  }
  file.write(")\n");
}

void writePatches(AtomicFile& file, const PolyMesh& mesh)
{
  file.print("{}\n(\n", mesh.patches.size());
  for (const auto& [name, isWall, firstFace, faceCount] : mesh.patches)
  {
    file.print("    {}\n    {{\n        type            {};\n        nFaces          {};\n"
               "        startFace       {};\n    }}\n",
               name, isWall ? "wall" : "patch", faceCount, firstFace);
  }
  file.write(")\n");
}

void writeZones(AtomicFile& file, const PolyMesh& mesh, FoamFormat format)
{
  file.print("{}\n(\n", mesh.zones.size());
  for (const auto& [name, cells] : mesh.zones)
  {
    file.print("{}\n{{\n    type cellZone;\n    cellLabels List<label> ", name);
    writeList(file, cells, format);
    file.write(";\n}\n");
  }
  file.write(")\n");
}

} // namespace

std::string foamHeader(std::string_view type, std::string_view object, FoamFormat format,
                       std::string_view note)
{
  std::string header = "FoamFile\n{\n";
  const auto add = [&](std::string_view key, std::string_view value)
  { header += fmt::format("    {:12}{};\n", key, value); };
  add("version", "2.0");
  add("format", format == FoamFormat::Binary ? "binary" : "ascii");
  if (format == FoamFormat::Binary)
  {
    add("arch", fmt::format("\"{};label=32;scalar=64\"",
                            std::endian::native == std::endian::little ? "LSB" : "MSB"));
  }
  add("class", type);
  if (!note.empty())
  {
    add("note", fmt::format("\"{}\"", note));
  }
  add("object", object);
  return header + "}\n\n";
}

void writePolyMeshFiles(const std::filesystem::path& folder, const PolyMesh& mesh,
                        FoamFormat format, Progress& progress)
{
  const std::string note =
    fmt::format("nPoints:{} nCells:{} nFaces:{} nInternalFaces:{}", mesh.points.size(),
                mesh.cellCount, mesh.owners.size(), mesh.neighbours.size());
  const auto write = [&](const char* name, const char* type, FoamFormat as, const auto& writeBody)
  {
    progress.check();
    AtomicFile file(folder / name);
    file.write(foamHeader(type, name, as, note));
    writeBody(file);
    file.commit();
  };
  const char* faceType = format == FoamFormat::Binary ? "faceCompactList" : "faceList";
  write("points", "vectorField", format, [&](auto& file) { writeList(file, mesh.points, format); });
  write("faces", faceType, format, [&](auto& file) { writeFaces(file, mesh, format); });
  write("owner", "labelList", format, [&](auto& file) { writeList(file, mesh.owners, format); });
  write("neighbour", "labelList", format,
        [&](auto& file) { writeList(file, mesh.neighbours, format); });
  // Users edit this one, to set the types of patches.
  write("boundary", "polyBoundaryMesh", FoamFormat::Ascii,
        [&](auto& file) { writePatches(file, mesh); });
  if (!mesh.zones.empty())
  {
    write("cellZones", "regIOobject", format, [&](auto& file) { writeZones(file, mesh, format); });
  }
}

} // namespace kerf
