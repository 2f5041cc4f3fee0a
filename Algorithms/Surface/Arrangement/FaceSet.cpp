// "min(a, b) < c" is "a < c or b < c". Rules like that are applied from the root of the expression
// down, for as long as one fits. What they stop at are the faces.
#include "Surface/Arrangement/FaceSet.h"

#include "Scene/Graph.h"
#include "Surface/Arrangement/Coincidence.h"

#include <cmath>
#include <map>
#include <numeric>

namespace kerf::surface
{
namespace
{

/// Beyond this many steps of all floors together, a floor stays within its face as a jump.
constexpr double maxFloorSteps = 60'000;

/// A sum of two choices has a face for each pair. With more than this, it stays one face with
/// kinks.
constexpr double maxBranchesOfSum = 256;

/// "term < level", or "term > level or undefined".
struct Claim
{
  Term term;
  Term level;
  bool isAbove;

  [[nodiscard]] auto key() const { return std::tuple(term.node, level.node, isAbove); }
};

/// A claim as the conjunction or disjunction of two others.
struct Rule
{
  Claim first;
  Claim second;
  bool needsBoth = true;
};

class FaceSplitter
{
public:
  FaceSplitter(const Tape& solid, const Box& bounds)
    : m_bounds(bounds)
  {
    const Claim whole = {m_graph.read(solid), m_graph.number(0), false};
    // A union of thousands is as deep, so the stack is our own.
    for (std::vector<std::pair<Claim, std::optional<Rule>>> path = {{whole, {}}}; !path.empty();)
    {
      const auto [claim, rule] = path.back();
      if (rule)
      {
        m_known[claim.key()] = gate(*rule);
      }
      else if (!m_known.contains(claim.key()))
      {
        if (const std::optional<Rule> found = path.back().second = ruleFor(claim))
        {
          path.insert(path.end(), {{found->second, {}}, {found->first, {}}});
          continue;
        }
        m_known[claim.key()] = leaf(claim);
      }
      path.pop_back();
    }
    m_root = m_known.at(whole.key());
  }

  FaceSet finish()
  {
    const std::vector<Formula::Literal> stands = mergeCoincidentFaces(m_faces, m_bounds);
    const auto count = static_cast<Formula::Literal>(m_faces.size());
    const auto placed = [&](Formula::Literal literal)
    {
      return literal >= gateBit ? literal - gateBit + 2 * (count + 1)
             : literal < 2      ? literal
                                : (stands[literal / 2 - 1] + 2) ^ (literal & 1U);
    };
    Formula all = {std::vector<int>(count), {}, placed(m_root)};
    std::iota(all.faces.begin(), all.faces.end(), 0);
    for (const auto& [a, b] : m_gates)
    {
      all.gates.push_back({placed(a), placed(b)});
    }
    FaceSet set = {std::move(m_faces), {}};
    all.restrictTo(std::vector(count, Side::Both), set.formula);
    return set;
  }

private:
  /// Marks the literals of gates until the number of faces is known.
  static constexpr Formula::Literal gateBit = 1U << 31U;

  struct Traits
  {
    Interval range;
    bool hasKinks = false;
    bool hasFloor = false;
    bool mayJump = false;
    bool isLinear = true;
    double branches = 1; ///< How many faces the rules would make of it; endless if kinks are left.
  };

  Traits traitsOf(Term term)
  {
    while (m_traits.size() <= term.node)
    {
      m_traits.push_back(
        traitsOf(m_graph.step({&m_graph, static_cast<std::uint32_t>(m_traits.size())})));
    }
    return m_traits[term.node];
  }

  [[nodiscard]] Traits traitsOf(const Step& step) const
  {
    if (step.op == Op::Constant)
    {
      return {std::isnan(step.constant) ? Interval{INFINITY, -INFINITY, true}
                                        : Interval{step.constant, step.constant}};
    }
    if (const auto axis = static_cast<int>(step.op); arity(step.op) == 0)
    {
      return {{m_bounds.min()[axis], m_bounds.max()[axis]}};
    }
    const Traits& a = m_traits[step.a];
    const Traits& b = m_traits[step.b];
    const Interval range = apply(step.op, a.range, b.range);
    const auto isFixed = [](const Traits& of) { return of.range.lower == of.range.upper; };
    const bool keepsLinear = step.op == Op::Add || step.op == Op::Subtract ||
                             step.op == Op::Negate || (step.op == Op::Divide && isFixed(b)) ||
                             (step.op == Op::Multiply && (isFixed(a) || isFixed(b)));
    const bool jumps = step.op == Op::Floor || step.op == Op::Atan2 || range.undefined ||
                       !std::isfinite(range.upper - range.lower);
    const double product = a.branches * (arity(step.op) == 2 ? b.branches : 1);
    const double branches =
      isKink(step.op) ? a.branches + b.branches
      : product == 1 || ((keepsLinear || step.op == Op::Complement) && !range.undefined) ? product
                                                                                         : INFINITY;
    return {range,
            a.hasKinks || b.hasKinks || isKink(step.op),
            a.hasFloor || b.hasFloor || step.op == Op::Floor,
            a.mayJump || b.mayJump || jumps,
            a.isLinear && b.isLinear && keepsLinear && !jumps,
            branches};
  }

  std::optional<Rule> ruleFor(const Claim& claim)
  {
    std::optional<Rule> rule = traitsOf(claim.term).hasKinks ? passKink(claim) : std::nullopt;
    const Term function = claim.term - claim.level;
    if (!traitsOf(claim.term).hasKinks && traitsOf(claim.level).hasKinks)
    {
      const Claim same = {function, m_graph.number(0), claim.isAbove};
      return Rule{same, same};
    }
    if (const auto steps =
          !rule && traitsOf(function).hasFloor ? withoutFloor(function) : std::nullopt)
    {
      const Claim same = {*steps, m_graph.number(0), claim.isAbove};
      rule = {same, same};
    }
    return rule;
  }

  /// Moves the outermost operation to the other side of the claim, or takes a choice apart.
  std::optional<Rule> passKink(const Claim& claim)
  {
    const Step step = m_graph.step(claim.term);
    const Term a = {&m_graph, step.a};
    const Term b = {&m_graph, step.b};
    const Term level = claim.level;
    const bool above = claim.isAbove;
    const auto just = [&](Term term, Term bound, bool turns) -> std::optional<Rule>
    {
      const Claim same = {term, bound, above != turns};
      const bool isSound = !turns || step.op == Op::Complement || !traitsOf(term).range.undefined;
      return isSound ? std::optional(Rule{same, same}) : std::nullopt;
    };
    const auto isSmooth = [&](Term term)
    { return !traitsOf(term).hasKinks && !traitsOf(term).range.undefined; };
    const auto hasOneSign = [&](Term term)
    { return isSmooth(term) && traitsOf(term).range.lower * traitsOf(term).range.upper > 0; };
    const bool isSmallSum =
      traitsOf(claim.term).branches * traitsOf(level).branches <= maxBranchesOfSum &&
      !traitsOf(claim.term).range.undefined;
    const auto isNegative = [&](Term term) { return traitsOf(term).range.upper < 0; };
    switch (step.op)
    {
    case Op::Min:
    case Op::Max:
      return Rule{{a, level, above}, {b, level, above}, (step.op == Op::Max) != above};
    case Op::Abs:
      return Rule{{a, level, above}, {-a, level, above}, !above};
    case Op::Negate:
    case Op::Complement:
      return just(a, -level, true);
    case Op::Add:
      return isSmooth(b)                 ? just(a, level - b, false)
             : isSmooth(a) || isSmallSum ? just(b, level - a, false)
                                         : std::nullopt;
    case Op::Subtract:
      return isSmooth(b)                 ? just(a, level + b, false)
             : isSmooth(a) || isSmallSum ? just(b, a - level, true)
                                         : std::nullopt;
    case Op::Multiply:
      return hasOneSign(b)   ? just(a, level / b, isNegative(b))
             : hasOneSign(a) ? just(b, level / a, isNegative(a))
                             : std::nullopt;
    case Op::Divide:
      return hasOneSign(b) ? just(a, level * b, isNegative(b)) : std::nullopt;
    default:
      return std::nullopt;
    }
  }

  /// The union, over the values of the innermost floor, of the solid for that value within the
  /// slab where the floor has it.
  std::optional<Term> withoutFloor(Term function)
  {
    const Tape tape = m_graph.compile(function);
    std::vector<Step> steps(tape.steps().begin(), tape.steps().end());
    const auto floor = std::ranges::find(steps, Op::Floor, &Step::op);
    const Term operand = m_graph.read(Tape({steps.begin(), steps.begin() + floor->a + 1}));
    const Interval range = traitsOf(operand).range;
    const double first = std::floor(range.lower);
    const double count = std::floor(range.upper) - first + 1;
    if (!(count >= 1 && m_floorSteps + count <= maxFloorSteps) || range.undefined)
    {
      return std::nullopt;
    }
    m_floorSteps += count;
    Term all = m_graph.number(1);
    for (int index = 0; index < count; ++index)
    {
      *floor = {.constant = first + index};
      const Term slab = call(Op::Max, m_graph.number(first + index) - operand,
                             operand - m_graph.number(first + index + 1));
      all = call(Op::Min, all, call(Op::Max, m_graph.read(Tape(steps)), slab));
    }
    return all;
  }

  Formula::Literal gate(const Rule& rule)
  {
    const Formula::Literal a = m_known.at(rule.first.key());
    const Formula::Literal b = m_known.at(rule.second.key());
    if (a == b)
    {
      return a;
    }
    const Formula::Literal negated = rule.needsBoth ? 0 : 1; // De Morgan's law.
    m_gates.push_back({a ^ negated, b ^ negated});
    return gateBit + 2 * static_cast<Formula::Literal>(m_gates.size() - 1) + negated;
  }

  Formula::Literal leaf(const Claim& claim)
  {
    const Term function = claim.term - claim.level;
    if (const std::optional<double> value = function.constant())
    {
      return (claim.isAbove ? !(*value <= 0) : *value < 0) ? Formula::always : Formula::never;
    }
    const auto [entry, isNew] = m_faceOf.try_emplace(function.node, m_faces.size());
    if (isNew)
    {
      const Traits traits = traitsOf(function);
      Face& face = m_faces.emplace_back(
        Face{m_graph.compile(function), std::nullopt, traits.hasKinks, traits.mayJump});
      face.mayHideBumps =
        std::ranges::any_of(face.tape.steps(), [](const Step& step)
                            { return step.op == Op::Exp || step.op == Op::Power; });
      if (traits.isLinear)
      {
        face.tape.value(m_bounds.center(), face.planeGradient.emplace());
      }
    }
    return 2 * (entry->second + 1) + (claim.isAbove ? 1 : 0);
  }

  Box m_bounds;
  Graph m_graph;
  std::vector<Traits> m_traits;
  std::map<std::tuple<std::uint32_t, std::uint32_t, bool>, Formula::Literal> m_known;
  std::map<std::uint32_t, std::uint32_t> m_faceOf;
  std::vector<Face> m_faces;
  std::vector<std::array<Formula::Literal, 2>> m_gates;
  Formula::Literal m_root = Formula::never;
  double m_floorSteps = 0.0;
};

} // namespace

FaceSet splitIntoFaces(const Tape& solid, const Box& bounds)
{
  return FaceSplitter(solid, bounds).finish();
}

} // namespace kerf::surface
