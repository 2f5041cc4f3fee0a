#include "Scene/Graph.h"

#include "Core/Error.h"

#include <bit>

namespace kerf
{
namespace
{

constexpr std::size_t maxNodes = 2'000'000;
constexpr std::size_t maxCopiedNodes = 8'000'000;

[[noreturn]] void refuseSize()
{
  throw InputError("the scene is too large: it expands to millions of operations");
}

} // namespace

std::optional<double> Term::constant() const
{
  const Step& step = graph->step(*this);
  return step.op == Op::Constant ? std::optional(step.constant) : std::nullopt;
}

std::size_t Graph::Hash::operator()(const Key& key) const
{
  return key.first * 31 + static_cast<std::size_t>(key.second);
}

Term Graph::intern(const Step& step)
{
  const std::uint64_t operands = step.op == Op::Constant
                                   ? std::bit_cast<std::uint64_t>(step.constant)
                                   : std::uint64_t{step.a} << 32U | step.b;
  const auto [entry, isNew] = m_nodes.try_emplace({operands, step.op}, m_steps.size());
  if (isNew)
  {
    m_steps.push_back(step);
  }
  if (m_steps.size() > maxNodes)
  {
    refuseSize();
  }
  return {this, entry->second};
}

Term Graph::number(double value)
{
  return intern({.constant = value});
}

Term3 Graph::position()
{
  return {intern({.op = Op::X}), intern({.op = Op::Y}), intern({.op = Op::Z})};
}

Term Graph::make(Op op, Term a, Term b)
{
  if (step(a).op == Op::Constant && step(b).op == Op::Constant)
  {
    return number(apply(op, step(a).constant, step(b).constant));
  }
  const bool sameChoice = (op == Op::Min || op == Op::Max) && a.node == b.node;
  if (sameChoice || ((op == Op::Add || op == Op::Subtract) && b.is(0)) ||
      ((op == Op::Multiply || op == Op::Divide) && b.is(1)))
  {
    return a;
  }
  if ((op == Op::Add && a.is(0)) || (op == Op::Multiply && a.is(1)))
  {
    return b;
  }
  if (op == Op::Multiply && a.node == b.node)
  {
    op = Op::Square; // Its interval is never negative.
  }
  return intern({.op = op, .a = a.node, .b = b.node});
}

/// The steps that `term` needs, depth first, so that few results wait to be read at any time.
std::vector<Step> Graph::stepsOf(Term term)
{
  std::vector<Step> steps;
  std::unordered_map<std::uint32_t, std::uint32_t> placed;
  for (std::vector<std::uint32_t> path = {term.node}; !path.empty();)
  {
    Step step = m_steps[path.back()];
    if (arity(step.op) > 0)
    {
      const auto a = placed.find(step.a);
      const auto b = placed.find(step.b);
      if (a == placed.end() || b == placed.end())
      {
        path.push_back(a == placed.end() ? step.a : step.b);
        continue;
      }
      step.a = a->second;
      step.b = b->second;
    }
    placed.emplace(path.back(), steps.size());
    steps.push_back(step);
    path.pop_back();
  }
  m_copied += steps.size();
  if (m_copied > maxCopiedNodes)
  {
    refuseSize();
  }
  return steps;
}

Term Graph::replay(std::span<const Step> steps, const Term3& position)
{
  std::vector<Term> terms;
  terms.reserve(steps.size());
  for (const Step& step : steps)
  {
    terms.push_back(arity(step.op) > 0        ? make(step.op, terms[step.a], terms[step.b])
                    : step.op == Op::Constant ? number(step.constant)
                                              : position[static_cast<std::size_t>(step.op)]);
  }
  return terms.back();
}

Term Graph::substitute(Term term, const Term3& position)
{
  return replay(stepsOf(term), position);
}

Term Graph::read(const Tape& tape)
{
  return replay(tape.steps(), position());
}

Tape Graph::compile(Term term)
{
  return Tape(stepsOf(term));
}

} // namespace kerf
