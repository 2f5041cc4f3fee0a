#include "CutCell/Conditioning/Edit.h"

#include "CutCell/Conditioning/CellParts.h"

namespace kerf::cutcell
{
namespace
{

/// A cell with more faces than this is no use to a solver, and slow to judge.
constexpr std::size_t mostFacesOfCell = 120;

} // namespace

Edit::Edit(JudgedMesh& mesh, FreeRoom& room)
  : m_mesh(mesh)
  , m_room(room)
{
}

void Edit::confineTo(const Box& territory)
{
  const Frame& frame = m_mesh.frame;
  m_territory = {frame.box.min() + territory.min().cwiseProduct(frame.step),
                 frame.box.min() + territory.max().cwiseProduct(frame.step)};
  m_hasWholeBox = territory.min().maxCoeff() <= -everywhere;
  for (int axis = 0; axis < 3; ++axis)
  {
    m_corners[0][axis] = static_cast<std::uint32_t>(std::max(0.0, territory.min()[axis]));
    m_corners[1][axis] = static_cast<std::uint32_t>(territory.max()[axis]);
  }
}

bool Edit::reaches(Index cell)
{
  const Coord& at = m_mesh.pieces[cell].origin;
  bool isWithin = true;
  for (int axis = 0; axis < 3; ++axis)
  {
    isWithin &= at[axis] >= m_corners[0][axis] && at[axis] < m_corners[1][axis];
  }
  m_wasOutOfReach |= !isWithin;
  return isWithin;
}

bool Edit::reachesAcrossBox()
{
  m_wasOutOfReach |= !m_hasWholeBox;
  return m_hasWholeBox;
}

bool Edit::findStar(Index point, Index cell, Indices& faces)
{
  faces.clear();
  if (!m_territory.contains(m_mesh.points[point]))
  {
    m_wasOutOfReach = true;
    return false;
  }
  std::size_t all = m_mesh.faceCounts[point];
  for (const SavedFace& saved : m_savedFaces) // The counts are those from before the edit.
  {
    all += holds(m_mesh.ringOf(saved.index), point) ? 1 : 0;
    all -= holds(m_mesh.cornersOf(saved.face), point) ? 1 : 0;
  }
  Indices cells = {cell};
  for (std::size_t next = 0; next < cells.size() && faces.size() < all; ++next)
  {
    for (const FaceUse use : m_mesh.usesOf(cells[next]))
    {
      if (!holds(m_mesh.ringOf(use.face()), point) || holds(faces, use.face()))
      {
        continue;
      }
      faces.push_back(use.face());
      if (const Side other = m_mesh.across(use); other.isPiece() && !holds(cells, other.index()))
      {
        if (!reaches(other.index()))
        {
          return false;
        }
        cells.push_back(other.index());
      }
    }
  }
  return faces.size() == all;
}

bool Edit::touchCell(Index cell)
{
  const auto isPeriodic = [&](FaceUse use)
  { return m_mesh.faceStates[use.face()].partner != noFace; };
  m_isRefused |=
    !reaches(cell) || (m_mesh.frame.isPeriodic() &&
                       std::ranges::any_of(m_mesh.usesOf(cell), isPeriodic) && !reachesAcrossBox());
  if (!m_isRefused && !m_mesh.cellStates[cell].isTouched)
  {
    m_touchedCells.push_back(cell);
    m_savedCells.push_back({m_mesh.pieces[cell], m_mesh.cellStates[cell]});
    m_mesh.cellStates[cell].isTouched = true;
  }
  return !m_isRefused;
}

bool Edit::touchFace(Index face)
{
  for (const Side side : m_mesh.faces[face].sides)
  {
    if (side.isPiece())
    {
      touchCell(side.index());
    }
  }
  if (!m_isRefused && !m_mesh.faceStates[face].isTouched)
  {
    FaceState& state = m_mesh.stateOf(face);
    m_savedFaces.push_back({face, m_mesh.faces[face], state});
    state.isTouched = true;
  }
  return !m_isRefused;
}

bool Edit::makeRoom(Stretch& stretch, std::atomic<std::size_t>& shared, std::size_t count)
{
  if (stretch.next == stretch.kept && stretch.end - stretch.kept < FreeRoom::wordsOfEdit)
  {
    stretch.next = stretch.kept = shared.fetch_add(8 * FreeRoom::wordsOfEdit);
    stretch.end = stretch.next + 8 * FreeRoom::wordsOfEdit;
  }
  m_isRefused |= stretch.next + count > stretch.kept + FreeRoom::wordsOfEdit;
  return !m_isRefused;
}

void Edit::movePoint(Index point, const Vec3& to, const Indices& star)
{
  m_wasOutOfReach |= !m_territory.contains(to);
  m_isRefused |= !m_territory.contains(to);
  if (std::ranges::all_of(star, [&](Index face) { return touchFace(face); }) && !m_isRefused)
  {
    m_savedPoints.emplace_back(point, std::exchange(m_mesh.points[point], to));
  }
}

void Edit::setRing(Index face, std::span<const Index> ring)
{
  if (!touchFace(face) || !makeRoom(m_ringRoom, m_room.corners, ring.size()))
  {
    return;
  }
  Face& entry = m_mesh.faces[face];
  for (const Side side : entry.sides)
  {
    if (side.isPiece() && ring.size() != entry.size)
    {
      m_mesh.pieces[side.index()].hasLeafFaces = false;
    }
  }
  std::ranges::copy(ring, m_mesh.corners.data() + m_ringRoom.next);
  entry.firstCorner =
    static_cast<Index>(std::exchange(m_ringRoom.next, m_ringRoom.next + ring.size()));
  entry.size = static_cast<Index>(ring.size());
}

void Edit::changeUses(Side side, FaceUse use, bool adds)
{
  if (!side.isPiece() || !touchCell(side.index()))
  {
    return;
  }
  Piece& piece = m_mesh.pieces[side.index()];
  const bool isOwnCopy = piece.firstUse >= m_useRoom.kept && piece.firstUse < m_useRoom.next;
  const bool isLast = isOwnCopy && piece.firstUse + piece.useCount == m_useRoom.next;
  const std::size_t copied = (adds ? isLast : isOwnCopy) ? 0 : piece.useCount;
  m_isRefused |= adds && piece.useCount >= mostFacesOfCell;
  if (!makeRoom(m_useRoom, m_room.uses, copied + 1))
  {
    return;
  }
  if (!(adds ? isLast : isOwnCopy))
  {
    std::ranges::copy(m_mesh.usesOf(side.index()), m_mesh.uses.data() + m_useRoom.next);
    piece.firstUse = static_cast<Index>(std::exchange(m_useRoom.next, m_useRoom.next + copied));
  }
  FaceUse* uses = m_mesh.uses.data() + piece.firstUse;
  piece.hasLeafFaces = false;
  if (adds)
  {
    uses[piece.useCount++] = use;
    ++m_useRoom.next;
  }
  else
  {
    piece.useCount = std::remove(uses, uses + piece.useCount, use) - uses;
  }
}

void Edit::setSide(FaceUse use, Side side)
{
  const Side other = m_mesh.across(use);
  if (other == side || (!other.isPiece() && !side.isPiece()))
  {
    if (other == side && side.isPiece() && m_mesh.faces[use.face()].isSheet)
    {
      noteSqueezed(widthOf(m_mesh, use.face(), side.index()));
    }
    removeFace(use.face());
  }
  else if (touchFace(use.face()))
  {
    changeUses(std::exchange(m_mesh.faces[use.face()].sides[use.side()], side), use, false);
    changeUses(side, use, true);
  }
}

void Edit::setLabel(FaceUse use, FaceUse like)
{
  if (touchFace(use.face()))
  {
    const Face& from = m_mesh.faces[like.face()];
    Face& to = m_mesh.faces[use.face()];
    to.patch = from.patch;
    to.isSheet = from.isSheet;
    to.isReversed = from.isReversed != (use.side() == like.side());
  }
}

void Edit::setPatch(Index face, std::int32_t patch)
{
  if (touchFace(face))
  {
    m_mesh.faces[face].patch = patch;
  }
}

void Edit::setPartner(Index face, Index partner)
{
  if (m_mesh.faceStates[face].partner != partner && touchFace(face))
  {
    m_mesh.stateOf(face).partner = partner;
  }
}

void Edit::removeFace(Index face)
{
  if (touchFace(face) && m_mesh.faces[face].size > 0)
  {
    m_mesh.faces[face].size = 0;
    for (unsigned side = 0; side < 2; ++side)
    {
      changeUses(m_mesh.faces[face].sides[side], {face, side}, false);
    }
  }
}

Index Edit::addFace(std::span<const Index> ring, Face like)
{
  m_isRefused |= m_addedFaces == FreeRoom::facesOfEdit;
  if (m_isRefused)
  {
    return 0;
  }
  if (m_addedFaces == m_spareFaces.size())
  {
    const auto face = static_cast<Index>(m_room.faces++);
    m_mesh.faces[face] = {0, 0, {Side::beyondBox(), Side::beyondBox()}, 0};
    m_mesh.faceStates.reset(face);
    m_spareFaces.push_back(face);
  }
  const Index face = m_spareFaces[m_addedFaces++];
  touchFace(face);
  like.firstCorner = like.size = 0;
  m_mesh.faces[face] = like;
  setRing(face, ring);
  changeUses(like.sides[0], {face, 0}, true);
  changeUses(like.sides[1], {face, 1}, true);
  return face;
}

Index Edit::addCell(Index like)
{
  m_isRefused |= m_hasAddedCell;
  m_hasAddedCell = true;
  m_spareCell = m_spareCell != 0 ? m_spareCell : static_cast<Index>(m_room.cells++);
  if (!m_isRefused || !holds(m_touchedCells, m_spareCell))
  {
    m_mesh.pieces[m_spareCell] = m_mesh.pieces[like];
    m_mesh.pieces[m_spareCell].firstUse = 0;
    m_mesh.pieces[m_spareCell].useCount = 0;
    m_mesh.cellStates[m_spareCell] = {{Vec3::Zero(), 0.0}, 1.0F, 0.0F, 0, false, 0};
  }
  touchCell(m_spareCell);
  return m_spareCell;
}

void Edit::inherit(Index from, Index into)
{
  if (touchCell(into))
  {
    Piece& heir = m_mesh.pieces[into];
    const Piece& former = m_mesh.pieces[from];
    heir.isCut = heir.isCut || former.isCut;
    heir.isCurved = heir.isCurved || former.isCurved;
    heir.leavesPlanes = heir.leavesPlanes || former.leavesPlanes;
    heir.simplified = std::max(heir.simplified, former.simplified);
  }
}

void Edit::markExact(Index cell)
{
  if (touchCell(cell))
  {
    Piece& piece = m_mesh.pieces[cell];
    piece.leavesPlanes = false;
    piece.simplified = piece.simplified == Simplified::Reshaped ? Simplified::No : piece.simplified;
  }
}

bool Edit::hasAddedOrExposed() const
{
  return std::ranges::any_of(m_savedFaces, [&](const SavedFace& saved)
                             { return m_mesh.faces[saved.index].sides != saved.face.sides; });
}

Indices Edit::reshapedFaces() const
{
  Indices faces;
  for (const auto& [face, before, state] : m_savedFaces)
  {
    const Face& after = m_mesh.faces[face];
    if (after.size > 0 && (after.firstCorner != before.firstCorner || after.size != before.size ||
                           after.sides != before.sides))
    {
      faces.push_back(face);
    }
  }
  return faces;
}

Indices Edit::touchedFaces() const
{
  Indices faces(m_savedFaces.size());
  std::ranges::transform(m_savedFaces, faces.begin(), &SavedFace::index);
  return faces;
}

const Face& Edit::formerFace(Index face) const
{
  return m_mesh.faceStates[face].isTouched
           ? std::ranges::find(m_savedFaces, face, &SavedFace::index)->face
           : m_mesh.faces[face];
}

std::span<const FaceUse> Edit::formerUsesOf(Index cell) const
{
  const Piece& piece =
    m_mesh.cellStates[cell].isTouched
      ? m_savedCells[std::ranges::find(m_touchedCells, cell) - m_touchedCells.begin()].piece
      : m_mesh.pieces[cell];
  return {m_mesh.uses.data() + piece.firstUse, piece.useCount};
}

/// Brings the geometry up to date, and lists the faces to grade. Returns the gain if those were all
/// to cost nothing.
double Edit::measureChanges(const Demands& demands)
{
  double gain = 0.0;
  for (const auto& [face, before, state] : m_savedFaces)
  {
    if (m_mesh.faces[face].size > 0)
    {
      m_mesh.measureFace(face);
    }
    else
    {
      gain += state.grade.penalty;
    }
  }
  m_grades.clear();
  std::pair<float, std::size_t> first = {0.0F, 0};
  for (std::size_t k = 0; k < m_touchedCells.size(); ++k)
  {
    const Index cell = m_touchedCells[k];
    const CellState& before = m_savedCells[k].state;
    m_mesh.measureCell(cell);
    if (demands.sparesCells && before.penalty < Judge::failure &&
        m_mesh.cellStates[cell].penalty >= Judge::failure)
    {
      return -HUGE_VAL;
    }
    gain += before.penalty + Judge::ofClashes(before.clashes) - m_mesh.cellStates[cell].penalty;
    for (const FaceUse use : m_mesh.usesOf(cell))
    {
      const Side other = m_mesh.across(use);
      if (other.isPiece() && !reaches(other.index()))
      {
        return -HUGE_VAL;
      }
      if (use.side() == 0 || !other.isPiece() || !m_mesh.cellStates[other.index()].isTouched)
      {
        const Grade& grade = m_mesh.faceStates[use.face()].grade;
        const float urgency = use.face() == demands.flaw ? HUGE_VALF : grade.penalty;
        first = urgency > first.first ? std::pair(urgency, m_grades.size()) : first;
        gain += grade.penalty;
        m_grades.emplace_back(use.face(), grade);
      }
    }
  }
  if (!m_grades
         .empty()) // The flaw comes first, or else the worst, which is the likeliest to stay bad.
  {
    std::swap(m_grades[0], m_grades[first.second]);
  }
  return m_mesh.frame.isPeriodic() ? gain + listPartners() : gain;
}

/// Adds the faces opposite those that are to be graded, and returns their penalties.
double Edit::listPartners()
{
  double penalties = 0.0;
  for (std::size_t k = 0, count = m_grades.size(); k < count; ++k)
  {
    const Index partner = m_mesh.partnerOf(m_grades[k].first);
    if (partner != noFace && !m_mesh.cellStates[m_mesh.ownerOf(partner)].isTouched)
    {
      penalties += m_grades.emplace_back(partner, m_mesh.faceStates[partner].grade).second.penalty;
    }
  }
  return penalties;
}

Edit::Verdict Edit::judge(const Demands& demands)
{
  double gain = m_isRefused || m_touchedCells.empty() ? -HUGE_VAL : measureChanges(demands);
  for (auto entry = m_grades.begin(); entry != m_grades.end() && gain > demands.leastGain; ++entry)
  {
    auto& [face, grade] = *entry;
    const double before =
      std::exchange(grade, m_mesh.gradeOf(face, m_mesh.stateOf(face).geometry)).penalty;
    const bool fails = grade.penalty >= Judge::failure;
    // That nothing spoils a stair step is what makes the last rung certain.
    const auto isStairStep = [&](Side side)
    { return side.isPiece() && m_mesh.pieces[side.index()].simplified == Simplified::WholeLeaf; };
    const bool mustPass =
      (before < Judge::failure &&
       (demands.sparesPassing ||
        (fails && std::ranges::any_of(m_mesh.faces[face].sides, isStairStep)))) ||
      (demands.curesAll && m_mesh.faceStates[face].isTouched);
    gain -= grade.penalty;
    if (gain <= demands.leastGain || (face == demands.flaw && grade.penalty > before) ||
        (fails && mustPass))
    {
      return {-HUGE_VAL,
              fails && m_mesh.faces[face].size > 3 && m_mesh.judge.blamesTetrahedra(grade)
                ? face
                : noFace};
    }
  }
  for (std::size_t k = 0;
       m_mesh.watchesSlicing && k < m_touchedCells.size() && gain > demands.leastGain; ++k)
  {
    gain -= Judge::ofClashes(m_mesh.countClashes(m_touchedCells[k]));
  }
  m_gain = gain;
  return {gain > demands.leastGain ? gain : -HUGE_VAL};
}

void Edit::recount(const Face& before, const Face& after)
{
  const auto count = [&](const Face& face, int step)
  {
    for (const Index point : m_mesh.cornersOf(face))
    {
      std::atomic_ref(m_mesh.faceCounts[point]).fetch_add(step, std::memory_order_relaxed);
    }
  };
  if (after.firstCorner != before.firstCorner || after.size != before.size)
  {
    count(before, -1);
    count(after, 1);
  }
}

void Edit::commit(Simplified simplified)
{
  if (m_attempt.isOpen)
  {
    addToAttempt();
  }
  for (const auto& [face, before, state] : m_savedFaces)
  {
    const Face& after = m_mesh.faces[face];
    recount(before, after);
    m_mesh.stateOf(face).isTouched = false;
    m_mesh.stateOf(face).rungsTried = after.size != before.size ? 0 : state.rungsTried;
    const bool isOnSurface = m_mesh.isOnSurface(after.size > 0 ? after : before);
    for (const Side side : after.sides)
    {
      if (side.isPiece() && isOnSurface)
      {
        Piece& piece = m_mesh.pieces[side.index()];
        piece.simplified = std::max(piece.simplified, simplified);
      }
    }
  }
  for (const auto& [face, grade] : m_grades)
  {
    FaceState& state = m_mesh.stateOf(face);
    state.rungsTried = grade.penalty > 2 * state.grade.penalty ? 0 : state.rungsTried;
    state.grade = grade;
  }
  for (const Index cell : m_touchedCells)
  {
    CellState& state = m_mesh.cellStates[cell];
    state.isTouched = false;
    state.rungsTried = 0;
    if (m_mesh.worstPenaltyOf(cell) > Judge::notable || state.clashes > 0)
    {
      flawedCells.push_back(cell);
    }
  }
  m_ringRoom.kept = m_ringRoom.next;
  m_useRoom.kept = m_useRoom.next;
  m_spareFaces.erase(m_spareFaces.begin(),
                     m_spareFaces.begin() + static_cast<std::ptrdiff_t>(m_addedFaces));
  m_spareCell = m_hasAddedCell ? 0 : m_spareCell;
  clear();
}

void Edit::undo()
{
  for (const auto& [face, before, state] : m_savedFaces)
  {
    m_mesh.faces[face] = before;
    m_mesh.stateOf(face) = state;
  }
  for (std::size_t k = 0; k < m_touchedCells.size(); ++k)
  {
    m_mesh.pieces[m_touchedCells[k]] = m_savedCells[k].piece;
    m_mesh.cellStates[m_touchedCells[k]] = m_savedCells[k].state;
  }
  for (auto saved = m_savedPoints.rbegin(); saved != m_savedPoints.rend(); ++saved)
  {
    m_mesh.points[saved->first] = saved->second;
  }
  m_ringRoom.next = m_ringRoom.kept;
  m_useRoom.next = m_useRoom.kept;
  clear();
}

void Edit::clear()
{
  m_savedFaces.clear();
  m_touchedCells.clear();
  m_savedCells.clear();
  m_savedPoints.clear();
  m_addedFaces = 0;
  m_hasAddedCell = false;
  m_isRefused = false;
  m_squeezed = 0.0;
}

} // namespace kerf::cutcell
