#include "CutCell/Conditioning/Screening.h"

#include "Core/Parallel.h"
#include "CutCell/Conditioning/Slicing.h"

#include <tbb/enumerable_thread_specific.h>

namespace kerf::cutcell
{
namespace
{

/// Cells in a block. A face within one is measured and graded once, and one between two twice.
constexpr std::size_t screenGrain = 2048;

/// Lists the distinct items that it is given, with no branch on whether one is new. It forgets an
/// item when another has the same last bits, and may then list it twice.
class RecentItems
{
public:
  /// Forgets all, and makes room for so many.
  void start(std::size_t most)
  {
    m_items.clear();
    m_items.add(0, most + 1);
    m_count = 0;
  }

  Index placeOf(Index item)
  {
    m_items[m_count] = item;
    Index& recent = m_recent[item % recentCount];
    const Index earlier = std::min(recent, m_count);
    const Index place = recent = m_items[earlier] == item ? earlier : m_count;
    m_count += place == m_count ? 1 : 0;
    return place;
  }

  [[nodiscard]] Index count() const { return m_count; }
  Index operator[](Index place) const { return m_items[place]; }

private:
  static constexpr std::size_t recentCount = 1U << 15U;
  std::vector<Index> m_recent = std::vector<Index>(recentCount);
  Run<Index> m_items;
  Index m_count = 0;
};

/// Takes the faces of a block in groups that are alike, so that no branch depends on their shapes.
class Screener
{
public:
  explicit Screener(JudgedMesh& mesh)
    : m_mesh(mesh)
    , m_isToBeMended(mesh.settings.conditions() && !mesh.hasLayers)
    , m_perStep(mesh.frame.step.cwiseInverse())

  {
  }

  /// Returns the faces that cannot be graded until the other blocks' cells are measured.
  std::vector<FaceUse> screen(Index begin, Index end)
  {
    listFaces(begin, end);
    for (std::size_t group = 0; group < m_groups.size(); ++group)
    {
      withCornerCount(group % sizeCount + 3,
                      [&](auto count) { measureFaces<count>(m_groups[group]); });
    }
    for (Index k = 0; k < m_points.count();
         ++k) // Once for each corner, this would hold all else up.
    {
      std::atomic_ref(m_mesh.faceCounts[m_points[k]])
        .fetch_add(std::exchange(m_tallies[k], 0), std::memory_order_relaxed);
    }
    const Index* places = m_places.data();
    for (Index cell = begin; cell < end; places += m_mesh.pieces[cell++].useCount)
    {
      measureCell(cell, places);
    }
    std::vector<FaceUse> waiting;
    for (std::size_t group = 0; group < m_groups.size(); ++group)
    {
      for (const Index place : m_groups[group])
      {
        group / sizeCount == Waiting ? waiting.push_back(m_faces[place].use)
                                     : grade(m_faces[place]);
      }
    }
    return waiting;
  }

  /// Of a face's two cells, each notes its grade, and the first keeps it.
  void gradeWaiting(FaceUse use)
  {
    const Grade grade = m_mesh.gradeOf(use.face(), m_mesh.geometryOf(use.face()));
    m_mesh.digests[m_mesh.faces[use.face()].sides[use.side()].index()].add(grade);
    if ((grade.penalty > 0 && use.side() == 0) || !m_mesh.across(use).isPiece())
    {
      m_mesh.stateOf(use.face()).grade = grade;
    }
  }

private:
  enum Kind : std::uint8_t
  {
    Boundary,
    Within,
    Waiting, ///< Toward another block, or on a periodic side.
  };
  static constexpr std::size_t sizeCount = mostUnrolledCorners - 1; ///< The last is for all larger.

  struct MeasuredFace
  {
    FaceGeometry geometry;
    double fan;         ///< What it adds to the fanned volume of its first cell.
    float shortestEdge; ///< Squared, in sizes of the smallest leaf.
    FaceUse use;        ///< By the first cell of the block that has it.
    bool isCounted;     ///< At its points. It is where its first side, or its only one, lists it.
  };

  void listFaces(Index begin, Index end)
  {
    m_uses.clear();
    for (Index cell = begin; cell < end; ++cell)
    {
      std::ranges::copy(m_mesh.usesOf(cell), m_uses.add(m_mesh.pieces[cell].useCount));
    }
    m_faces.clear();
    m_places.clear();
    std::ranges::for_each(m_groups, &Run<Index>::clear);
    MeasuredFace* const faces = m_faces.add(m_uses.size());
    Index* place = m_places.add(m_uses.size());
    m_listed.start(m_uses.size());
    for (const FaceUse use : m_uses)
    {
      faces[m_listed.count()].use = use;
      faces[m_listed.count()].isCounted = false;
      *place = m_listed.placeOf(use.face());
      faces[*place++].isCounted |= use.side() == 0;
    }
    const Index count = m_listed.count();
    std::size_t corners = 0;
    const bool isPeriodic = m_mesh.frame.isPeriodic();
    for (Index k = 0; k < count; ++k)
    {
      const Face& face = m_mesh.faces[faces[k].use.face()];
      const Side other = face.sides[1 - faces[k].use.side()];
      const bool isPaired = isPeriodic && m_mesh.faceStates[faces[k].use.face()].partner != noFace;
      const unsigned isShared = other.isPiece() ? 1 : 0;
      faces[k].isCounted |= isShared == 0;
      const unsigned isBeyond = other.index() - begin >= end - begin ? 1 : 0;
      const unsigned kind = isPaired ? unsigned{Waiting} : isShared + (isShared & isBeyond);
      m_groups[kind * sizeCount + std::min<std::size_t>(face.size - 3, sizeCount - 1)].push(k);
      __builtin_prefetch(&m_mesh.corners[face.firstCorner]);
      corners += face.size;
    }
    m_points.start(corners);
    m_tallies.resize(std::max(m_tallies.size(), corners));
  }

  template <Index Count>
  [[gnu::flatten]] void measureFaces(const Run<Index>& places)
  {
    for (const Index place : places)
    {
      MeasuredFace& measured = m_faces[place];
      const auto ring = m_mesh.ringOf(measured.use.face());
      const auto points = cornerPoints<Count>(m_mesh.points, ring);
      const std::span<const Vec3> corners = points;
      measured.geometry = faceGeometry(corners);
      measured.fan = corners.size() > 4 ? fanOf(measured.geometry, corners) : 0.0;
      double shortest = HUGE_VAL;
      for (const Vec3* from = &corners.back(); const Vec3& to : corners)
      {
        shortest = std::min(shortest,
                            (to - *std::exchange(from, &to)).cwiseProduct(m_perStep).squaredNorm());
      }
      measured.shortestEdge = static_cast<float>(shortest);
      for (std::size_t k = 0; k < corners.size() && m_isToBeMended; ++k)
      {
        m_tallies[m_points.placeOf(ring[k])] += measured.isCounted ? 1 : 0;
      }
    }
  }

  void measureCell(Index cell, const Index* places)
  {
    const auto uses = m_mesh.usesOf(cell);
    m_outward.clear();
    FaceGeometry* const outward = m_outward.add(uses.size());
    float shortest = HUGE_VALF;
    double fans = 0.0;
    for (std::size_t k = 0; k < uses.size(); ++k)
    {
      const MeasuredFace& measured = m_faces[places[k]];
      outward[k] = {measured.geometry.centre, uses[k].sign() * measured.geometry.area};
      fans += uses[k].sign() * measured.fan;
      shortest = std::min(shortest, measured.shortestEdge);
    }
    CellState& state = m_mesh.cellStates[cell] = {{Vec3::Zero(), 0.0}, 1.0F, 0.0F, 0, false, 0};
    m_mesh.measureCell(state, {outward, uses.size()});
    m_mesh.digests[cell] = {state.geometry.volume + fans};
    if (state.penalty > 0 || (m_mesh.hasLayers && uses.size() == 4) ||
        (m_isToBeMended && !uses.empty() && needsTidying(cell, shortest)))
    {
      m_mesh.unsettle(cell);
    }
  }

  /// It may say yes too often.
  [[nodiscard]] bool needsTidying(Index cell, float shortest) const
  {
    const Frame& frame = m_mesh.frame;
    const Piece& piece = m_mesh.pieces[cell];
    const double limit = 1.01 * shortEdge * frame.sizeAt(frame.baseDepth + piece.level);
    return (piece.isCut && (frame.isPlane() || shortest < limit * limit)) ||
           m_mesh.volumeFractionOf(cell) < m_mesh.settings.minVolumeFraction ||
           (!m_mesh.isHexahedron(cell) && !facesThatSpoilSlicing(m_mesh, cell).empty());
  }

  void grade(const MeasuredFace& measured)
  {
    const Index face = measured.use.face();
    const Grade grade = m_mesh.gradeOf(face, measured.geometry);
    for (const Side side : m_mesh.faces[face].sides)
    {
      side.isPiece() ? m_mesh.digests[side.index()].add(grade) : void();
    }
    if (grade.penalty > 0)
    {
      m_mesh.stateOf(face).grade = grade;
    }
  }

  JudgedMesh& m_mesh;
  bool m_isToBeMended;
  Vec3 m_perStep;
  Run<FaceUse> m_uses;  ///< Of the block's cells.
  Run<Index> m_places;  ///< Of their faces, in `m_faces`.
  RecentItems m_listed; ///< Those faces.
  RecentItems m_points;
  std::vector<std::uint16_t> m_tallies; ///< Of the faces at each of those points.
  Run<MeasuredFace> m_faces;
  std::array<Run<Index>, 3 * sizeCount> m_groups; ///< Places, by kind and number of corners.
  Run<FaceGeometry> m_outward;                    ///< Of the cell at hand.
};

} // namespace

void screenCells(JudgedMesh& mesh, Progress& progress)
{
  tbb::enumerable_thread_specific<Screener> screeners([&] { return Screener(mesh); });
  std::vector<std::vector<FaceUse>> waiting(mesh.pieces.size() / screenGrain + 1);
  forEachBlock(mesh.pieces.size(), screenGrain, progress,
               [&](Index begin, Index end)
               { waiting[begin / screenGrain] = screeners.local().screen(begin, end); });
  forEach(waiting.size(), 1, progress,
          [&](std::size_t block)
          {
            Screener& screener = screeners.local();
            mesh.fetchFaces(waiting[block]);
            std::ranges::for_each(waiting[block], [&](FaceUse use) { screener.gradeWaiting(use); });
          });
}

} // namespace kerf::cutcell
