#include "Writers/Su2/Su2.h"

#include "Writers/Named/LegalNames.h"
#include "Writers/Named/ParallelText.h"

namespace kerf
{
namespace
{

/// A name must be one word in a configuration file, too.
const NameRules su2Names = {"-+.", 100, false, {"NONE", "SEND_RECEIVE"}};

constexpr std::int32_t allZones = -1;

/// The elements of one zone, or of all, with points numbered from 0.
class ZoneWriter
{
public:
  ZoneWriter(AtomicFile& file, const ElementMesh& mesh, std::int32_t zone, Progress& progress)
    : m_file(file)
    , m_mesh(mesh)
    , m_zone(zone)
    , m_progress(progress)
    , m_labels(mesh.points.size(), -1)
  {
    for (const Element& element : mesh.elements)
    {
      for (const std::uint32_t point :
           has(element) ? element.corners() : element.corners().first(0))
      {
        m_labels[point] = 0;
      }
    }
    for (std::size_t point = 0; point < m_labels.size(); ++point)
    {
      if (m_labels[point] == 0)
      {
        m_labels[point] = static_cast<std::int32_t>(m_points.size());
        m_points.push_back(point);
      }
    }
  }

  void write(const std::vector<const SideSet*>& markers, const std::vector<std::string>& names)
  {
    m_file.print("NDIME= {}\nNELEM= {}\n", m_mesh.dimension, countOf(m_mesh.elements));
    writeElements(m_mesh.elements);
    m_file.print("NPOIN= {}\n", m_points.size());
    printInParallel(m_file, m_points.size(), m_progress,
                    [&](std::size_t label, TextBlock& text)
                    {
                      const Vec3& point = m_mesh.points[m_points[label]];
                      m_mesh.dimension == 2
                        ? appendNumbers(text, point.x(), point.y(), label)
                        : appendNumbers(text, point.x(), point.y(), point.z(), label);
                      text.push_back('\n');
                    });
    m_file.print("NMARK= {}\n", std::ranges::count_if(markers, [&](const SideSet* marker)
                                                      { return countOf(marker->sides) > 0; }));
    for (std::size_t marker = 0; marker < markers.size(); ++marker)
    {
      if (const auto count = countOf(markers[marker]->sides))
      {
        m_file.print("MARKER_TAG= {}\nMARKER_ELEMS= {}\n", names[marker], count);
        writeElements(markers[marker]->sides);
      }
    }
  }

private:
  [[nodiscard]] bool has(const Element& element) const
  {
    return m_zone == allZones || m_mesh.zoneOf(element) == m_zone;
  }
  [[nodiscard]] std::ptrdiff_t countOf(const std::vector<Element>& elements) const
  {
    return std::ranges::count_if(elements, [&](const Element& element) { return has(element); });
  }

  /// SU2 has VTK's numbers for shapes, and its order of corners, in which a wedge is mirrored.
  /// The faces of a marker point inward.
  void writeElements(const std::vector<Element>& elements)
  {
    static constexpr std::array<int, elementShapeCount> types = {3, 5, 9, 10, 14, 13, 12};
    const auto print = [&](std::size_t index, TextBlock& text)
    {
      Element element = elements[index];
      if (!has(element))
      {
        return;
      }
      if (element.shape == ElementShape::Wedge)
      {
        std::swap(element.points[1], element.points[2]);
        std::swap(element.points[4], element.points[5]);
      }
      if (m_mesh.dimension == 3 && element.shape <= ElementShape::Quad)
      {
        std::swap(element.points[0], element.points[2]);
      }
      appendNumbers(text, types[static_cast<std::size_t>(element.shape)]);
      for (const std::uint32_t point : element.corners())
      {
        text.push_back(' ');
        appendNumbers(text, m_labels[point]);
      }
      text.push_back('\n');
    };
    printInParallel(m_file, elements.size(), m_progress, print);
  }

  AtomicFile& m_file;
  const ElementMesh& m_mesh;
  std::int32_t m_zone;
  Progress& m_progress;
  Buffer<std::int32_t> m_labels;
  std::vector<std::uint32_t> m_points;
};

} // namespace

void writeSu2(const std::string& path, const ElementMesh& mesh, bool splitsMaterials,
              Progress& progress)
{
  const bool hasZones = splitsMaterials && mesh.zones.names.size() > 1;
  std::vector<const SideSet*> markers;
  std::vector<std::string> names;
  const auto addMarker = [&](const SideSet& set)
  {
    markers.push_back(&set);
    names.push_back(set.name);
  };
  std::ranges::for_each(mesh.boundaries, addMarker);
  std::ranges::for_each(mesh.sheets, addMarker);
  if (hasZones)
  {
    std::ranges::for_each(mesh.contacts, addMarker, &MaterialContact::set);
  }
  names = legalNames(names, su2Names);

  AtomicFile file(path);
  const std::vector<std::string> materials = legalNames(mesh.zones.names, su2Names);
  if (hasZones)
  {
    file.print("NZONE= {}\n", materials.size());
    for (std::int32_t zone = 0; zone < std::ssize(materials); ++zone)
    {
      file.print("IZONE= {}\n% Material {}\n", zone + 1, materials[zone]);
      ZoneWriter(file, mesh, zone, progress).write(markers, names);
    }
  }
  else
  {
    ZoneWriter(file, mesh, allZones, progress).write(markers, names);
  }
  file.commit();
}

} // namespace kerf
