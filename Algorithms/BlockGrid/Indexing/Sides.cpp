#include "BlockGrid/Indexing/Sides.h"

#include <numeric>
#include <utility>

namespace kerf
{

OutlineSide::OutlineSide(const OutlineMesh& mesh, int first, int last, double cellSize)
  : m_mesh(&mesh)
  , m_vertices{first}
{
  double sinceSharp = cellSize;
  double lastBend = 0.0;
  m_length = mesh.edge(first).norm() / cellSize;
  for (int k = mesh.next[first]; k != last; k = mesh.next[k])
  {
    const int place = static_cast<int>(m_vertices.size());
    const bool isPinned = mesh.vertices[k].isShared || mesh.vertices[k].isPinned;
    m_vertices.push_back(k);
    m_length += mesh.edge(k).norm() / cellSize;
    sinceSharp += mesh.edge(mesh.previous[k]).norm();
    if (std::abs(mesh.bend(k)) > 1e-6 || isPinned)
    {
      m_bent.push_back(place);
    }
    // Of sharp points within half a cell, the sharpest stands for all.
    const double bend = isPinned ? 10.0 : std::abs(mesh.bendAtScale(k, cellSize));
    if (bend > plane::radians(25) && (sinceSharp > cellSize / 2 || bend > lastBend || isPinned))
    {
      (sinceSharp > cellSize / 2 || isPinned ? m_sharp.emplace_back() : m_sharp.back()) = place;
      sinceSharp = 0.0;
      lastBend = bend;
    }
  }
  m_vertices.push_back(last);
}

std::vector<OutlineSide::Pin> OutlineSide::choosePins(const std::vector<double>& ideal,
                                                      int cells) const
{
  const int last = static_cast<int>(m_vertices.size()) - 1;
  std::vector<int> besideLongEdges;
  for (std::size_t k = 0; k < m_bent.size(); ++k)
  {
    const double before = ideal[m_bent[k]] - ideal[k == 0 ? 0 : m_bent[k - 1]];
    const double after = ideal[k + 1 == m_bent.size() ? last : m_bent[k + 1]] - ideal[m_bent[k]];
    if (std::max(before, after) > 1.5 || std::ranges::binary_search(m_sharp, m_bent[k]))
    {
      besideLongEdges.push_back(m_bent[k]);
    }
  }
  for (const std::vector<int>* kept : {&m_bent, &std::as_const(besideLongEdges), &m_sharp})
  {
    std::vector<Pin> pins{{0, 0}};
    for (const int place : *kept)
    {
      pins.push_back(
        {place, std::max(static_cast<int>(std::lround(ideal[place])), pins.back().node + 1)});
    }
    pins.push_back({last, cells});
    for (std::size_t k = pins.size() - 2; k > 0; --k)
    {
      pins[k].node = std::min(pins[k].node, pins[k + 1].node - 1);
    }
    const auto isNear = [&](const Pin& pin) { return std::abs(pin.node - ideal[pin.vertex]) <= 3; };
    if (pins[1].node > 0 && (kept == &m_sharp || std::ranges::all_of(pins, isNear)))
    {
      return pins;
    }
  }
  return {{0, 0}, {last, cells}};
}

BoundaryCurve OutlineSide::nodes(const std::vector<double>& shares, int cells) const
{
  std::vector<double> ideal(m_vertices.size(), 0.0);
  std::partial_sum(shares.begin(), shares.end(), ideal.begin() + 1);
  std::ranges::transform(ideal, ideal.begin(),
                         [&, total = ideal.back()](double sum) { return sum / total * cells; });

  BoundaryCurve rows;
  const auto add = [&](int place, double share)
  {
    const int vertex = m_vertices[place];
    rows.push_back({m_mesh->at(vertex) + share * m_mesh->edge(vertex),
                    {},
                    0.0,
                    0,
                    m_mesh->vertices[vertex].origin});
  };
  const std::vector<Pin> pins = choosePins(ideal, cells);
  for (std::size_t k = 1; k < pins.size(); ++k)
  {
    const Pin& from = pins[k - 1];
    const int steps = pins[k].node - from.node;
    add(from.vertex, 0.0);
    for (int step = 1; step < steps; ++step)
    {
      const double wanted =
        std::lerp(ideal[from.vertex], ideal[pins[k].vertex], double(step) / steps);
      const int place =
        static_cast<int>(std::ranges::upper_bound(ideal, wanted) - ideal.begin()) - 1;
      add(place, (wanted - ideal[place]) / (ideal[place + 1] - ideal[place]));
    }
  }
  add(pins.back().vertex, 0.0);
  return rows;
}

} // namespace kerf
