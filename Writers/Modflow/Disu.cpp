#include "Writers/Modflow/Disu.h"

#include "Core/Error.h"
#include "Writers/Modflow/GhostNodes.h"
#include "Writers/Named/FileSet.h"
#include "Writers/Named/LegalNames.h"
#include "Writers/Named/ParallelText.h"

#include <filesystem>
#include <limits>

namespace kerf
{
namespace
{

/// MODFLOW's rules for the name of a boundary. Such a name needs no quotes in a table either.
const NameRules modflowNames = {"-+.", 40, true};

class DisuWriter
{
public:
  DisuWriter(AtomicFile& file, const FlowGrid& grid, Progress& progress)
    : m_file(file)
    , m_grid(grid)
    , m_progress(progress)
  {
  }

  void writeHead()
  {
    // MODFLOW refuses a node whose top is above the bottom of the one over it, by more than this.
    double overlap = 0.0;
    for (const FlowConnection& link : m_grid.connections)
    {
      if (link.kind == ConnectionKind::Vertical && link.node < link.other)
      {
        overlap =
          std::max(overlap, m_grid.nodes[link.other].top() - m_grid.nodes[link.node].bottom());
      }
    }
    m_file.print("BEGIN OPTIONS\n  VERTICAL_OFFSET_TOLERANCE {}\nEND OPTIONS\n\n", 1.001 * overlap);
    m_file.print("BEGIN DIMENSIONS\n  NODES {}\n  NJA {}\n  NVERT {}\nEND DIMENSIONS\n\n",
                 m_grid.nodes.size(), m_grid.nodes.size() + m_grid.connections.size(),
                 4 * m_grid.nodes.size());
  }

  void writeNodes()
  {
    m_file.write("BEGIN GRIDDATA\n");
    nodeArray("TOP", [&](std::size_t node) { return m_grid.nodes[node].top(); });
    nodeArray("BOT", [&](std::size_t node) { return m_grid.nodes[node].bottom(); });
    nodeArray("AREA", [&](std::size_t node) { return m_grid.nodes[node].area; });
    m_file.write("END GRIDDATA\n\n");
  }

  void writeConnections()
  {
    m_file.write("BEGIN CONNECTIONDATA\n");
    nodeArray("IAC", [&](std::size_t node) { return m_grid.connectionsOf(node).size() + 1; });
    connectionArray("JA", [](const FlowConnection& link) { return link.other + 1; });
    connectionArray("IHC", [](const FlowConnection& link) { return static_cast<int>(link.kind); });
    connectionArray("CL12", &FlowConnection::distance);
    connectionArray("HWVA", &FlowConnection::size);
    connectionArray("ANGLDEGX", &FlowConnection::degrees);
    m_file.write("END CONNECTIONDATA\n\n");
  }

  /// MODFLOW needs the centres for velocities. The outlines are for drawing, and are the boxes.
  void writeOutlines(const PolyhedralMesh& mesh)
  {
    m_file.write("BEGIN VERTICES\n");
    lines(
      [&](std::size_t node, TextBlock& text)
      {
        const std::int32_t cell = m_grid.nodes[node].cell;
        Box box;
        for (Id at = mesh.offsets[cell]; at < mesh.offsets[cell + 1]; ++at)
        {
          box.extend(mesh.points[mesh.connectivity[at]]);
        }
        for (std::size_t vertex = 4 * node; // Clockwise.
             const auto corner : {Box::TopLeft, Box::TopRight, Box::BottomRight, Box::BottomLeft})
        {
          appendNumbers(text, ++vertex, box.corner(corner).x(), box.corner(corner).y());
          corner != Box::BottomLeft ? text.push_back('\n') : void();
        }
      });
    m_file.write("END VERTICES\n\nBEGIN CELL2D\n");
    lines(
      [&](std::size_t node, TextBlock& text)
      {
        const Vec3& centre = m_grid.nodes[node].centre;
        appendNumbers(text, node + 1, centre.x(), centre.y(), 4, 4 * node + 1, 4 * node + 2,
                      4 * node + 3, 4 * node + 4);
      });
    m_file.write("END CELL2D\n");
  }

private:
  void lines(const auto& print)
  {
    printInParallel(m_file, m_grid.nodes.size(), m_progress,
                    [&](std::size_t node, TextBlock& text)
                    {
                      print(node, text);
                      text.push_back('\n');
                    });
  }

  void nodeArray(const char* name, const auto& valueOf)
  {
    m_file.print("  {}\n    INTERNAL\n", name);
    lines([&](std::size_t node, TextBlock& text) { appendNumbers(text, valueOf(node)); });
  }

  /// Each node's row starts with a connection to itself, of which MODFLOW reads JA and IHC alone.
  void connectionArray(const char* name, const auto& valueOf)
  {
    m_file.print("  {}\n    INTERNAL\n", name);
    lines(
      [&](std::size_t node, TextBlock& text)
      {
        const auto label = static_cast<std::int32_t>(node);
        const FlowConnection itself{label, label, ConnectionKind::Horizontal, 0, 0, 0};
        appendNumbers(text, std::invoke(valueOf, itself));
        for (const FlowConnection& link : m_grid.connectionsOf(node))
        {
          text.push_back(' ');
          appendNumbers(text, std::invoke(valueOf, link));
        }
      });
  }

  AtomicFile& m_file;
  const FlowGrid& m_grid;
  Progress& m_progress;
};

void writeCellTable(AtomicFile& file, const MeshZones& zones, const FlowGrid& grid,
                    std::span<const Id> cellIds, Progress& progress)
{
  const std::vector<std::string> names = legalNames(zones.names, modflowNames);
  file.write("node,cell,material,name,x,y,z,volume\n");
  printInParallel(file, grid.nodes.size(), progress,
                  [&](std::size_t index, TextBlock& text)
                  {
                    const FlowNode& node = grid.nodes[index];
                    const auto zone = names.empty() ? -1 : zones.ofCell[node.cell];
                    fmt::format_to(fmt::appender(text), "{},{},{},{},{},{}\n", index + 1,
                                   cellIds[node.cell], zone < 0 ? 1.0 : zones.numbers[zone],
                                   zone < 0 ? "domain" : names[zone], fmt::join(node.centre, ","),
                                   node.area * node.thickness);
                  });
}

/// For each patch, the name of its boundary, or else its own.
std::vector<std::string> tableNamesOf(const NamedMesh& mesh)
{
  std::vector<std::string> given;
  std::vector<Id> places(mesh.patches.size(), -1);
  for (const NamedBoundary& boundary : boundariesOf(mesh))
  {
    std::ranges::for_each(boundary.patches, [&](Id patch) { places[patch] = std::ssize(given); });
    given.push_back(boundary.name);
  }
  for (std::size_t patch = 0; patch < places.size(); ++patch)
  {
    if (places[patch] < 0)
    {
      places[patch] = std::ssize(given);
      given.push_back(mesh.patches[patch].name);
    }
  }
  given = legalNames(given, modflowNames);
  std::vector<std::string> names(places.size());
  std::ranges::transform(places, names.begin(), [&](Id place) { return given[place]; });
  return names;
}

/// The boundary faces, and each named inner face from its front.
void writeFaceTable(AtomicFile& file, const NamedMesh& mesh, const FlowGrid& grid,
                    Progress& progress)
{
  const std::vector<std::string> names = tableNamesOf(mesh);
  file.write("patch,node,neighbor,area,distance,x,y,z,nx,ny,nz\n");
  for (const std::vector<NamedFace>* faces : {&mesh.boundary, &mesh.interfaces})
  {
    const auto print = [&](std::size_t index, TextBlock& text)
    {
      const NamedFace& named = (*faces)[index];
      if (named.isBack)
      {
        return;
      }
      const FlowFace face = flowFaceOf(mesh, grid, named);
      const std::int32_t behind = mesh.links.neighboursOf(named.cell)[named.face];
      fmt::format_to(fmt::appender(text), "{},{},{},{},{},{},{}\n", names[named.patch],
                     grid.nodeOfCell[named.cell] + 1,
                     behind == FaceLinks::boundary ? 0 : grid.nodeOfCell[behind] + 1, face.area,
                     face.distance, fmt::join(face.centre, ","), fmt::join(face.normal, ","));
    };
    printInParallel(file, faces->size(), progress, print);
  }
}

} // namespace

void writeDisu(const std::string& path, const NamedMesh& mesh, std::span<const Id> cellIds,
               Progress& progress)
{
  const FlowGrid grid = toFlowGrid(mesh, progress);
  if (4 * grid.nodes.size() + grid.connections.size() > std::numeric_limits<std::int32_t>::max())
  {
    throw InputError("The mesh is too large for MODFLOW's 32-bit numbers. Use fewer cells.");
  }
  const auto writePackage = [&](AtomicFile& file)
  {
    DisuWriter writer(file, grid, progress);
    writer.writeHead();
    writer.writeNodes();
    writer.writeConnections();
    writer.writeOutlines(mesh.cells);
  };
  writeFileSet({{path, writePackage},
                {std::filesystem::path(path).replace_extension(".gnc"),
                 [&](AtomicFile& file) { writeGhostNodes(file, grid, mesh.zones, progress); }},
                {std::filesystem::path(path).replace_extension(".cells.csv"), [&](AtomicFile& file)
                 { writeCellTable(file, mesh.zones, grid, cellIds, progress); }},
                {std::filesystem::path(path).replace_extension(".faces.csv"),
                 [&](AtomicFile& file) { writeFaceTable(file, mesh, grid, progress); }}});
}

} // namespace kerf
