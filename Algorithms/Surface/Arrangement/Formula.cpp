#include "Surface/Arrangement/Formula.h"

#include <algorithm>

namespace kerf::surface
{
namespace
{

using Literal = Formula::Literal;

/// `a` and `b` as one of them or a constant, where that is possible, and else as `gate`.
Literal conjunction(Literal a, Literal b, Literal gate)
{
  if (a == Formula::never || b == Formula::never || a == (b ^ 1U))
  {
    return Formula::never;
  }
  return a == Formula::always ? b : b == Formula::always || a == b ? a : gate;
}

} // namespace

void Formula::restrictTo(std::span<const Side> sides, Formula& simpler) const
{
  thread_local std::vector<Literal> equals; // What each variable comes to.
  thread_local std::vector<Literal> moved;  // The new literal of each variable that is still read.
  const auto firstGate = static_cast<Literal>(faces.size() + 1);
  const auto count = static_cast<Literal>(firstGate + gates.size());
  equals.assign(count, never);
  moved.assign(count, never);
  const auto reduced = [&](Literal literal) { return equals[literal / 2] ^ (literal & 1U); };
  for (Literal at = 1; at < firstGate; ++at)
  {
    equals[at] = sides[at - 1] == Side::Both ? 2 * at : static_cast<Literal>(sides[at - 1]);
  }
  for (Literal at = firstGate; at < count; ++at)
  {
    const auto [a, b] = gates[at - firstGate];
    equals[at] = conjunction(reduced(a), reduced(b), 2 * at);
  }
  moved[reduced(root) / 2] = always;
  for (Literal at = count; at-- > firstGate;)
  {
    if (const auto [a, b] = gates[at - firstGate]; moved[at] != never)
    {
      moved[reduced(a) / 2] = moved[reduced(b) / 2] = always;
    }
  }
  moved[0] = never;
  simpler.faces.clear();
  simpler.gates.clear();
  const auto placed = [&](Literal old) { return moved[reduced(old) / 2] ^ (reduced(old) & 1U); };
  for (Literal at = 1, next = 1; at < count; ++at)
  {
    if (moved[at] == never)
    {
      continue;
    }
    moved[at] = 2 * next++;
    if (at < firstGate)
    {
      simpler.faces.push_back(faces[at - 1]);
    }
    else
    {
      simpler.gates.push_back({placed(gates[at - firstGate][0]), placed(gates[at - firstGate][1])});
    }
  }
  simpler.root = placed(root);
}

std::uint64_t Formula::evaluate(std::span<const std::uint64_t> insides) const
{
  thread_local std::vector<std::uint64_t> scratch;
  scratch.resize(std::max(scratch.size(), 1 + faces.size() + gates.size()));
  std::uint64_t* const values = scratch.data();
  const auto valueOf = [&](Literal literal)
  { return (literal & 1U) != 0 ? ~values[literal / 2] : values[literal / 2]; };
  std::uint64_t* next = std::copy_n(insides.begin(), faces.size(), values + 1);
  for (const auto& [a, b] : gates)
  {
    *next++ = valueOf(a) & valueOf(b);
  }
  return valueOf(root);
}

} // namespace kerf::surface
