#include "Domain/Repair/Junctions.h"

#include "Core/Parallel.h"

#include <map>

namespace kerf::shells
{
namespace
{

class JunctionSolver
{
public:
  JunctionSolver(const Fabric& fabric, const Sheets& sheets)
    : m_fabric(fabric)
    , m_sheets(sheets)
    , m_states(sheets.count)
  {
  }

  std::vector<SheetRole> solve(std::int32_t& shellCount, Progress& progress)
  {
    m_shells = findJunctions().numbered(shellCount);
    if (!m_junctions.empty())
    {
      lookForSky(progress);
      trustHiddenSheets(shellCount);
      for (int round = 0; round < 32 && improve(); ++round)
      {
        progress.check();
      }
    }
    std::vector<SheetRole> roles;
    for (std::size_t sheet = 0; sheet < m_states.size(); ++sheet)
    {
      const State& state = m_states[sheet];
      roles.push_back({m_shells[sheet].set, state.ends.empty() ? 1 : state.sign, state.seesSky});
    }
    return roles;
  }

private:
  /// An edge with three or more facets.
  struct Junction
  {
    double length;
    std::int32_t sheet;
    int surplus = 0; ///< How many more run through it one way than the other.
  };

  struct State
  {
    std::vector<std::pair<std::size_t, int>> ends; ///< A junction, and this sheet's surplus there.
    int sign = 0;
    double area = 0.0;
    double evidence = 0.0; ///< The share of the sky in the front's view, less that in the back's.
    bool isSure = false;
    bool seesSky = false;
  };

  SignedSets findJunctions()
  {
    SignedSets shells(m_sheets.count);
    m_fabric.forEachEdge(
      [&](std::span<const EdgeUse> uses)
      {
        if (uses.size() < 3)
        {
          return;
        }
        std::map<std::int32_t, int> surpluses;
        for (const EdgeUse use : uses)
        {
          const auto [sheet, sign] = m_sheets.ofFacet[use / 3];
          surpluses[sheet] += sign * m_fabric.direction(use);
        }
        std::erase_if(surpluses, [](const auto& entry) { return entry.second == 0; });
        for (const auto& [sheet, surplus] : surpluses)
        {
          m_states[sheet].ends.emplace_back(m_junctions.size(), surplus);
          shells.join(sheet, surpluses.begin()->first);
        }
        if (!surpluses.empty())
        {
          m_junctions.push_back({m_fabric.span(uses[0]).norm(), surpluses.begin()->first});
        }
      });
    return shells;
  }

  void setSign(State& state, int sign)
  {
    for (const auto& [junction, surplus] : state.ends)
    {
      m_junctions[junction].surplus += (sign - state.sign) * surplus;
    }
    state.sign = sign;
  }

  void lookForSky(Progress& progress)
  {
    const Sight sight(m_fabric, m_sheets, 1e-6 * m_fabric.bounds.diagonal().norm());
    std::vector<double> skyShares(2 * m_states.size());
    forEach(skyShares.size(), 4, progress,
            [&](std::size_t side)
            {
              const auto isOwn = [&](std::int32_t sheet)
              { return m_shells[sheet].set == m_shells[side / 2].set; };
              if (!m_states[side / 2].ends.empty())
              {
                const auto seen = sight.seenFrom(static_cast<std::int32_t>(side), isOwn);
                skyShares[side] = std::ranges::count(seen, Sight::sky) / (seen.size() + 1.0);
              }
            });
    for (std::size_t sheet = 0; sheet < m_states.size(); ++sheet)
    {
      const auto [less, more] = std::minmax(skyShares[2 * sheet], skyShares[2 * sheet + 1]);
      State& state = m_states[sheet];
      state.evidence = skyShares[2 * sheet] - skyShares[2 * sheet + 1];
      state.seesSky = more > 0;
      state.isSure = more > 0.25 && less < more / 8;
      setSign(state, less < more / 2 ? (state.evidence > 0 ? 1 : -1) : 0);
    }
  }

  [[nodiscard]] std::vector<double> openLengths(std::int32_t shellCount) const
  {
    std::vector<double> lengths(shellCount);
    for (const Junction& junction : m_junctions)
    {
      lengths[m_shells[junction.sheet].set] += junction.length * std::abs(junction.surplus);
    }
    return lengths;
  }

  /// Lets the doubtful sheets face as in the file, in each shell that is then no less closed.
  /// That keeps a cavity between two parts that touch.
  void trustHiddenSheets(std::int32_t shellCount)
  {
    std::vector<double> given(m_states.size());
    std::vector<double> agreement(shellCount);
    for (std::size_t facet = 0; facet < m_fabric.facets.size(); ++facet)
    {
      const auto [sheet, sign] = m_sheets.ofFacet[facet];
      const double area = m_fabric.doubledArea(facet).norm() / 2;
      m_states[sheet].area += area;
      given[sheet] += sign * m_fabric.facing[facet] * area;
      agreement[m_shells[sheet].set] +=
        sign * m_fabric.facing[facet] * area * m_states[sheet].evidence;
    }
    const std::vector<double> before = openLengths(shellCount);
    std::vector<int> oldSigns;
    for (std::size_t sheet = 0; sheet < m_states.size(); ++sheet)
    {
      State& state = m_states[sheet];
      oldSigns.push_back(state.sign);
      if (!state.isSure && state.area > 0)
      {
        const auto sign = static_cast<int>(std::round(given[sheet] / state.area));
        setSign(state, agreement[m_shells[sheet].set] < 0 ? -sign : sign);
      }
    }
    const std::vector<double> after = openLengths(shellCount);
    for (std::size_t sheet = 0; sheet < m_states.size(); ++sheet)
    {
      if (after[m_shells[sheet].set] > before[m_shells[sheet].set])
      {
        setSign(m_states[sheet], oldSigns[sheet]);
      }
    }
  }

  /// Gives each doubtful sheet the sign that leaves the least open. Returns whether any changed.
  bool improve()
  {
    bool changed = false;
    for (std::size_t sheet = 0; sheet < m_states.size(); ++sheet)
    {
      State& state = m_states[sheet];
      const auto costOf = [&](int sign)
      {
        double cost = -sign * state.evidence * std::sqrt(state.area);
        for (const auto& [index, surplus] : state.ends)
        {
          const Junction& junction = m_junctions[index];
          cost += junction.length * std::abs(junction.surplus + (sign - state.sign) * surplus);
        }
        return cost;
      };
      for (int sign = -1; sign <= 1 && !state.isSure; ++sign)
      {
        if (costOf(sign) < costOf(state.sign))
        {
          setSign(state, sign);
          changed = true;
        }
      }
    }
    return changed;
  }

  const Fabric& m_fabric;
  const Sheets& m_sheets;
  std::vector<State> m_states;
  std::vector<Junction> m_junctions;
  LargeVector<SignedSets::Member> m_shells;
};

} // namespace

std::vector<SheetRole> resolveJunctions(const Fabric& fabric, const Sheets& sheets,
                                        std::int32_t& shellCount, Progress& progress)
{
  return JunctionSolver(fabric, sheets).solve(shellCount, progress);
}

} // namespace kerf::shells
