#include "Writers/Foam/PolyMeshFiles.h"

#include "Writers/Named/ParallelText.h"

#include <tbb/parallel_invoke.h>

#include <bit>

namespace kerf
{
namespace
{

/// Releases of OpenFOAM expect the class regIOobject or cellZoneList here, and refuse the other.
/// All of them accept this one for any file.
constexpr const char* zoneListClass = "dictionary";

void printItem(TextBlock& text, PolyMesh::Label label)
{
  appendNumbers(text, label);
}

void printItem(TextBlock& text, const Vec3& point)
{
  text.push_back('(');
  appendNumbers(text, point.x(), point.y(), point.z());
  text.push_back(')');
}

/// Writes the parts of one file.
class ListWriter
{
public:
  ListWriter(AtomicFile& file, FoamFormat format, Progress& progress)
    : m_file(file)
    , m_format(format)
    , m_progress(progress)
  {
  }

  template <typename Items>
  void list(const Items& items)
  {
    if (m_format == FoamFormat::Ascii)
    {
      lines(items.size(), [&](std::size_t k, TextBlock& text) { printItem(text, items[k]); });
      return;
    }
    m_file.print("{}\n", items.size());
    if (!items.empty()) // An empty binary list has no brackets.
    {
      m_file.write("(");
      m_file.write({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
      m_file.write(")\n");
    }
  }

  void faces(const PolyMesh& mesh)
  {
    if (m_format == FoamFormat::Binary)
    {
      list(mesh.faceStarts);
      list(mesh.facePoints);
      return;
    }
    lines(mesh.owners.size(),
          [&](std::size_t face, TextBlock& text)
          {
            appendNumbers(text, mesh.faceStarts[face + 1] - mesh.faceStarts[face]);
            for (auto at = mesh.faceStarts[face]; at < mesh.faceStarts[face + 1]; ++at)
            {
              text.push_back(at == mesh.faceStarts[face] ? '(' : ' ');
              appendNumbers(text, mesh.facePoints[at]);
            }
            text.push_back(')');
          });
  }

  void patches(const PolyMesh& mesh)
  {
    const auto entry = [&](std::string_view key, const auto& value)
    { m_file.print("        {:16}{};\n", key, value); };
    m_file.print("{}\n(\n", mesh.patches.size());
    for (const PolyMesh::Patch& patch : mesh.patches)
    {
      m_file.print("    {}\n    {{\n", patch.name);
      entry("type", patch.type);
      if (!patch.group.empty())
      {
        entry("inGroups", fmt::format("1({})", patch.group));
      }
      entry("nFaces", patch.faceCount);
      entry("startFace", patch.firstFace);
      if (!patch.partner.empty()) // OpenFOAM finds the transform, whose keywords differ by release.
      {
        entry("neighbourPatch", patch.partner);
      }
      if (patch.rankBeyond >= 0)
      {
        entry("myProcNo", mesh.rank);
        entry("neighbProcNo", patch.rankBeyond);
      }
      m_file.write("    }\n");
    }
    m_file.write(")\n");
  }

  /// `kind` is "cell" or "face".
  void zones(const std::vector<PolyMesh::Zone>& zones, std::string_view kind)
  {
    m_file.print("{}\n(\n", zones.size());
    for (const auto& [name, members, flips] : zones)
    {
      m_file.print("{0}\n{{\n    type {1}Zone;\n    {1}Labels List<label> ", name, kind);
      list(members);
      if (kind == "face")
      {
        m_file.write(";\n    flipMap List<bool> ");
        list(flips);
      }
      m_file.write(";\n}\n");
    }
    m_file.write(")\n");
  }

private:
  template <typename Print>
  void lines(std::size_t count, const Print& print)
  {
    m_file.print("{}\n(\n", count);
    printInParallel(m_file, count, m_progress,
                    [&](std::size_t index, TextBlock& text)
                    {
                      print(index, text);
                      text.push_back('\n');
                    });
    m_file.write(")\n");
  }

  AtomicFile& m_file;
  FoamFormat m_format;
  Progress& m_progress;
};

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
  const auto write =
    [&](const std::string& name, const char* type, FoamFormat as, const auto& writeBody)
  {
    progress.check();
    AtomicFile file(folder / name);
    file.write(foamHeader(type, name, as, note));
    writeBody(ListWriter(file, as, progress));
    file.commit();
  };
  const auto writeZones = [&](const std::vector<PolyMesh::Zone>& zones, const std::string& kind)
  {
    if (!zones.empty())
    {
      write(kind + "Zones", zoneListClass, format, [&](ListWriter to) { to.zones(zones, kind); });
    }
  };
  const char* faceType = format == FoamFormat::Binary ? "faceCompactList" : "faceList";
  tbb::parallel_invoke(
    [&] { write("faces", faceType, format, [&](ListWriter to) { to.faces(mesh); }); },
    [&] { write("points", "vectorField", format, [&](ListWriter to) { to.list(mesh.points); }); },
    [&] { write("owner", "labelList", format, [&](ListWriter to) { to.list(mesh.owners); }); },
    [&]
    { write("neighbour", "labelList", format, [&](ListWriter to) { to.list(mesh.neighbours); }); },
    [&] { writeZones(mesh.cellZones, "cell"); }, [&] { writeZones(mesh.faceZones, "face"); });
  // Users read and edit this one.
  write("boundary", "polyBoundaryMesh", FoamFormat::Ascii,
        [&](ListWriter to) { to.patches(mesh); });
}

} // namespace kerf
