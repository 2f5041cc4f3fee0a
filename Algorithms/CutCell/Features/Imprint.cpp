#include "CutCell/Features/Imprint.h"

#include "Core/Parallel.h"
#include "CutCell/Features/CellSplitter.h"
#include "CutCell/Features/Feet.h"

#include <tbb/concurrent_vector.h>
#include <tbb/parallel_sort.h>

#include <map>
#include <unordered_map>

namespace kerf::cutcell
{
namespace
{

// Lengths are in sizes of the leaf.

/// A free vertex this near to a sheet moves onto it, as it does onto a smooth surface.
constexpr double warpReach = 0.41;

/// A panel or a line that is smaller is not worth the slivers that cutting along it would make.
constexpr double leastPanel = 0.4;
constexpr double leastLine = 0.1;

/// A face is on a line's surface if the line comes this near to where it would cut the face.
constexpr double farthestLine = 0.25;

/// Eight come of three sheets that cross. More are a tangle that the leaf cannot show.
constexpr std::size_t mostPartsOfLeaf = 12;

/// A place on the rim of a face stands for the face if it moves this share of the way in.
constexpr double inward = 1e-3;

/// A panel or a line, and a cell that it may pass through.
struct Meeting
{
  double size; ///< The larger are cut first.
  std::int32_t feature;
  Index cell;

  bool operator<(const Meeting& other) const
  {
    return std::tuple(-size, feature, cell) < std::tuple(-other.size, other.feature, other.cell);
  }
};

class Imprinter
{
public:
  Imprinter(const Features& features, const Frame& frame, const CutCellOptions& options,
            PieceMesh& mesh, Progress& progress)
    : m_features(features)
    , m_frame(frame)
    , m_options(options)
    , m_mesh(mesh)
    , m_progress(progress)
    , m_feet(features, frame, progress)
    , m_splitter(mesh, frame)
    , m_cellCount(mesh.pieces.size())
  {
  }

  std::vector<Index> cutAlongSheets()
  {
    const Triangles& sheets = m_features.sheets;
    const std::vector<Meeting> meetings = findMeetings(
      [&](const Box& box, const auto& add)
      {
        sheets.tree.search([&](const Box& node) { return overlap(node, box); },
                           [&](std::uint32_t place)
                           {
                             const Material panel = sheets.all[place].solid;
                             add(m_features.panelAreas[panel], panel,
                                 [&] {
                                   return overlap(sheets.boxes[place], box) &&
                                          sheets.all[place].touches(box);
                                 });
                           });
      });
    if (!meetings.empty())
    {
      pinSurfacePoints();
    }
    forEachFeature(meetings, [&](std::int32_t panel, const std::vector<Index>& cells)
                   { cutAlongPanel(panel, cells); });
    std::vector<Index> near(meetings.size());
    std::ranges::transform(meetings, near.begin(), &Meeting::cell);
    return near;
  }

  void cutAlongLines()
  {
    const double creaseCosine = m_options.creaseCosine();
    const std::vector<Meeting> meetings = findMeetings(
      [&](const Box& box, const auto& add)
      {
        m_features.forEachBorderAt(box,
                                   [&](const Features::Border& border)
                                   {
                                     add(m_features.lines[border.line].length, border.line,
                                         [&] { return border.cosine > creaseCosine; });
                                   });
      });
    forEachFeature(meetings, [&](std::int32_t line, const std::vector<Index>& cells)
                   { cutAlongLine(line, cells); });
  }

  /// The cells that have become of these, which were there before any was split.
  [[nodiscard]] std::vector<Index> withParts(std::vector<Index> cells) const
  {
    for (std::size_t k = 0, count = cells.size(); k < count; ++k)
    {
      if (const auto parts = m_parts.find(cells[k]); parts != m_parts.end())
      {
        cells.insert(cells.end(), parts->second.begin(), parts->second.end());
      }
    }
    return cells;
  }

private:
  [[nodiscard]] double widthOf(Index cell) const
  {
    return m_frame.leafWidthAt(m_mesh.pieces[cell].level);
  }
  [[nodiscard]] bool isStairStep(Index cell) const
  {
    return m_mesh.pieces[cell].simplified == Simplified::WholeLeaf;
  }

  /// `search(box, add)` must call `add(size, feature, touches)` for what may lie in the box.
  template <typename Search>
  std::vector<Meeting> findMeetings(const Search& search)
  {
    tbb::concurrent_vector<Meeting> found;
    forEach(m_cellCount, 2048, m_progress,
            [&](std::size_t cell)
            {
              const Piece& piece = m_mesh.pieces[cell];
              const Box leaf = m_frame.boxOf({piece.origin, m_frame.baseDepth + piece.level});
              const Vec3 warp = (piece.isCut || piece.level > 0 ? warpReach : 0.0) * leaf.sizes();
              boost::container::small_vector<std::int32_t, 16> seen;
              search(m_frame.reachOf({leaf.min() - warp, leaf.max() + warp}),
                     [&](double size, std::int32_t feature, const auto& touches)
                     {
                       if (piece.useCount > 0 && std::ranges::count(seen, feature) == 0 &&
                           touches())
                       {
                         seen.push_back(feature);
                         found.push_back({size, feature, static_cast<Index>(cell)});
                       }
                     });
            });
    std::vector<Meeting> meetings(found.begin(), found.end());
    tbb::parallel_sort(meetings);
    return meetings;
  }

  template <typename Cut>
  void forEachFeature(const std::vector<Meeting>& meetings, const Cut& cut)
  {
    for (auto next = meetings.begin(); next != meetings.end();)
    {
      m_progress.check();
      const std::int32_t feature = next->feature;
      std::vector<Index> cells;
      for (; next != meetings.end() && next->feature == feature; ++next)
      {
        cells.push_back(next->cell);
      }
      cut(feature, withParts(std::move(cells)));
    }
  }

  template <typename Visit>
  void forEachPoint(Index cell, const Visit& visit) const
  {
    for (const FaceUse use : m_mesh.usesOf(cell))
    {
      std::ranges::for_each(m_mesh.cornersOf(m_mesh.faces[use.face()]), visit);
    }
  }

  void pinSurfacePoints()
  {
    m_isFree.assign(m_mesh.points.size(), m_options.conditions());
    m_isOnSheet.resize(m_mesh.points.size());
    for (Index cell = 0; cell < m_cellCount; ++cell)
    {
      const auto isWall = [&](FaceUse use) {
        return m_mesh.isOnSurface(m_mesh.faces[use.face()]) &&
               m_mesh.across(use) != Side::beyondBox();
      };
      if (m_mesh.pieces[cell].isCut || isStairStep(cell) ||
          std::ranges::any_of(m_mesh.usesOf(cell), isWall))
      {
        forEachPoint(cell, [&](Index point) { m_isFree[point] = false; });
      }
    }
  }

  /// Whether `test` holds at the middle of some places, or just inside one of them.
  template <typename Test>
  [[nodiscard]] bool holdsAmong(const CellSplitter::Places& places, const Test& test) const
  {
    Vec3 middle = Vec3::Zero();
    std::ranges::for_each(places, [&](const Vec3& place)
                          { middle += place / static_cast<double>(places.size()); });
    return test(m_frame.inDomain(middle)) ||
           std::ranges::any_of(places,
                               [&](const Vec3& place) {
                                 return test(m_frame.inDomain(place + inward * (middle - place)));
                               });
  }

  bool isCrossedByPanel(std::int32_t panel, Index cell)
  {
    if (!m_splitter.straddle(m_mesh.usesOf(cell)))
    {
      return false;
    }
    CellSplitter::Places places;
    std::ranges::for_each(m_mesh.usesOf(cell), [&](FaceUse use)
                          { m_splitter.addCrossings(m_mesh.faces[use.face()], places); });
    return holdsAmong(places,
                      [&](const Vec3& point) { return m_feet.onPanel(panel, point).isAbreast; });
  }

  /// Moves each free vertex along an edge to the panel, if that is near.
  void warpOntoPanel(std::int32_t panel, const std::vector<Index>& cells)
  {
    struct Target
    {
      std::pair<double, int> order; ///< The distance is rounded, and the direction breaks ties.
      Index toward;
    };
    std::map<Index, Target> targets;
    for (const Index cell : cells)
    {
      for (const FaceUse use : m_mesh.usesOf(cell))
      {
        const auto ring = m_mesh.cornersOf(m_mesh.faces[use.face()]);
        for (std::size_t k = 0; k < ring.size(); ++k)
        {
          const Index point = ring[k];
          const Index toward = ring[(k + (use.side() == 0 ? 1 : ring.size() - 1)) % ring.size()];
          const double height = m_splitter.heightOf(point);
          const double share = height / (height - m_splitter.heightOf(toward));
          if (point < m_isFree.size() && m_isFree[point] && share > 0 && share < warpReach)
          {
            const Vec3 way =
              (m_mesh.points[toward] - m_mesh.points[point]).cwiseQuotient(m_frame.step);
            int axis = 0;
            const double distance = share * way.cwiseAbs().maxCoeff(&axis);
            const Target target = {
              {std::floor(4093 * distance), 2 * axis + (way[axis] > 0 ? 1 : 0)}, toward};
            const auto [entry, isNew] = targets.try_emplace(point, target);
            entry->second = target.order < entry->second.order ? target : entry->second;
          }
        }
      }
    }
    std::vector<std::pair<Index, Vec3>> moves;
    for (const auto& [point, target] : targets)
    {
      const Vec3& from = m_mesh.points[point];
      const Vec3 to = m_splitter.crossingOf(point, target.toward);
      const auto staysInSide = [&](int axis)
      { return !m_frame.isOnSide(from, axis) || to[axis] == from[axis]; };
      if (std::ranges::all_of(std::array{0, 1, 2}, staysInSide) &&
          !m_frame.isOnPeriodicSide(from) && m_feet.onPanel(panel, m_frame.inDomain(to)).isAbreast)
      {
        moves.emplace_back(point, to);
      }
    }
    std::ranges::for_each(moves,
                          [&](const auto& move) { m_splitter.moveOnto(move.first, move.second); });
  }

  void markReshaped(Index cell)
  {
    m_mesh.pieces[cell].simplified = std::max(m_mesh.pieces[cell].simplified, Simplified::Reshaped);
  }

  /// Returns the new part, or else the cell itself.
  Index split(Index cell)
  {
    const Index first = cell < m_cellCount ? cell : m_firstParts[cell - m_cellCount];
    std::vector<Index>& parts = m_parts[first];
    const auto added = isStairStep(cell) || parts.size() + 1 >= mostPartsOfLeaf
                         ? std::nullopt
                         : m_splitter.split(cell);
    if (!added)
    {
      return cell;
    }
    m_firstParts.push_back(first);
    return parts.emplace_back(*added);
  }

  void cutAlongPanel(std::int32_t panel, std::vector<Index> cells)
  {
    m_splitter.useSurface([this, panel](const Vec3& point)
                          { return m_feet.onPanel(panel, point).height; });
    std::erase_if(cells,
                  [&](Index cell)
                  {
                    const bool isTooSmall =
                      std::sqrt(m_features.panelAreas[panel]) < leastPanel * widthOf(cell);
                    if (isTooSmall)
                    {
                      markReshaped(cell);
                    }
                    return isTooSmall;
                  });
    warpOntoPanel(panel, cells);
    std::vector<Index> crossed;
    std::ranges::copy_if(cells, std::back_inserter(crossed),
                         [&](Index cell) { return isCrossedByPanel(panel, cell); });
    for (const Index cell : crossed)
    {
      if (cells.emplace_back(split(cell)) == cell)
      {
        markReshaped(cell);
      }
    }

    m_isFree.resize(m_mesh.points.size());
    m_isOnSheet.resize(m_mesh.points.size());
    for (const Index cell : cells)
    {
      forEachPoint(cell,
                   [&](Index point)
                   {
                     m_isOnSheet[point] = m_isOnSheet[point] || m_splitter.isOnSurface(point);
                     m_isFree[point] =
                       m_isFree[point] && !m_isOnSheet[point] && !m_mesh.pieces[cell].isCut;
                   });
    }
  }

  /// A point that a line's cut has put on an edge is on a sheet if the rest of its face is.
  [[nodiscard]] bool isOnSheet(const Face& face) const
  {
    return !m_isOnSheet.empty() &&
           std::ranges::all_of(m_mesh.cornersOf(face), [&](Index point)
                               { return point >= m_isOnSheet.size() || m_isOnSheet[point]; });
  }

  bool isCrossedByLine(std::int32_t line, Index cell)
  {
    const auto isCrossed = [&](FaceUse use)
    {
      const Face& face = m_mesh.faces[use.face()];
      const bool isWall = m_mesh.isOnSurface(face);
      if (PieceMesh::isOnBox(face) || !(isWall ? !m_features.lines[line].isRim : isOnSheet(face)) ||
          !m_splitter.straddle(std::array{use}))
      {
        return false;
      }
      CellSplitter::Places places;
      m_splitter.addCrossings(face, places);
      // A line that is shorter than the chord is found from its own ends.
      const Features::Border chord = {
        {m_frame.inDomain(places.front()), m_frame.inDomain(places.back())}, {}, {}, 0, {}, 0};
      const double reach = farthestLine * widthOf(cell);
      bool isFound = holdsAmong(places,
                                [&](const Vec3& point)
                                {
                                  const Foot foot = m_feet.onLine(line, point);
                                  return foot.isAbreast && foot.distance < reach;
                                });
      m_features.forEachBorderAt({chord.ends[0].cwiseMin(chord.ends[1]).array() - reach,
                                  chord.ends[0].cwiseMax(chord.ends[1]).array() + reach},
                                 [&](const Features::Border& border)
                                 {
                                   const Vec3 middle = (border.ends[0] + border.ends[1]) / 2;
                                   isFound =
                                     isFound || (border.line == line &&
                                                 std::abs(chord.shareAt(middle) - 0.5) < 0.5 &&
                                                 (chord.pointNear(middle) - middle).norm() < reach);
                                 });
      return isFound;
    };
    return m_features.lines[line].length > leastLine * widthOf(cell) &&
           std::ranges::any_of(m_mesh.usesOf(cell), isCrossed);
  }

  void cutAlongLine(std::int32_t line, std::vector<Index> cells)
  {
    m_splitter.useSurface([this, line](const Vec3& point)
                          { return m_feet.onLine(line, point).height; });
    std::erase_if(cells, [&](Index cell) { return !isCrossedByLine(line, cell); });
    for (const Index cell : cells)
    {
      if (split(cell) == cell && isCrossedByLine(line, cell)) // It will do if its face is split.
      {
        markReshaped(cell);
      }
    }
  }

  const Features& m_features;
  const Frame& m_frame;
  const CutCellOptions& m_options;
  PieceMesh& m_mesh;
  Progress& m_progress;
  FootFinder m_feet;
  CellSplitter m_splitter;
  std::size_t m_cellCount;                               ///< Before any was split.
  std::unordered_map<Index, std::vector<Index>> m_parts; ///< Those that each of these has lost.
  std::vector<Index> m_firstParts;                       ///< For each such part, that cell.
  std::vector<bool> m_isFree;                            ///< For each point: whether it may warp.
  std::vector<bool> m_isOnSheet;
};

} // namespace

std::vector<Index> imprintFeatures(const Features& features, const Frame& frame,
                                   const CutCellOptions& options, PieceMesh& mesh,
                                   Progress& progress)
{
  Imprinter imprinter(features, frame, options, mesh, progress);
  std::vector<Index> near =
    features.panelAreas.empty() ? std::vector<Index>() : imprinter.cutAlongSheets();
  if (!features.borders.empty())
  {
    imprinter.cutAlongLines();
  }
  return imprinter.withParts(std::move(near));
}

} // namespace kerf::cutcell
