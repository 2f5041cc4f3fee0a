// The part of Edit that takes several edits back together.
#include "CutCell/Conditioning/Edit.h"

namespace kerf::cutcell
{

void Edit::beginAttempt()
{
  m_attempt.isOpen = true;
  m_attempt.gain = 0.0;
  m_attempt.faces.clear();
  m_attempt.cells.clear();
  m_attempt.points.clear();
}

void Edit::addToAttempt()
{
  m_attempt.gain += m_gain;
  std::ranges::copy(m_savedFaces, std::back_inserter(m_attempt.faces));
  for (const auto& [face, grade] : m_grades)
  {
    if (!m_mesh.faceStates[face].isTouched)
    {
      m_attempt.faces.push_back({face, m_mesh.faces[face], m_mesh.faceStates[face]});
    }
  }
  for (std::size_t k = 0; k < m_touchedCells.size(); ++k)
  {
    m_attempt.cells.emplace_back(m_touchedCells[k], m_savedCells[k]);
  }
  std::ranges::copy(m_savedPoints, std::back_inserter(m_attempt.points));
}

Indices Edit::cellsOfAttempt() const
{
  Indices cells;
  for (const auto& [cell, saved] : m_attempt.cells)
  {
    if (!holds(cells, cell))
    {
      cells.push_back(cell);
    }
  }
  return cells;
}

bool Edit::endAttempt(double least)
{
  m_attempt.isOpen = false;
  if (m_attempt.gain > least)
  {
    return true;
  }
  for (auto saved = m_attempt.faces.rbegin(); saved != m_attempt.faces.rend(); ++saved)
  {
    recount(std::exchange(m_mesh.faces[saved->index], saved->face), saved->face);
    m_mesh.stateOf(saved->index) = saved->state;
  }
  for (auto saved = m_attempt.cells.rbegin(); saved != m_attempt.cells.rend(); ++saved)
  {
    m_mesh.pieces[saved->first] = saved->second.piece;
    m_mesh.cellStates[saved->first] = saved->second.state;
  }
  for (auto saved = m_attempt.points.rbegin(); saved != m_attempt.points.rend(); ++saved)
  {
    m_mesh.points[saved->first] = saved->second;
  }
  return false;
}

} // namespace kerf::cutcell
