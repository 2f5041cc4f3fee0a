#pragma once

#include "Scene/Tape.h"

#include <array>
#include <optional>
#include <unordered_map>
#include <vector>

namespace kerf
{

class Graph;

/// An expression: a node of a graph.
struct Term
{
  Graph* graph = nullptr;
  std::uint32_t node = 0;

  [[nodiscard]] std::optional<double> constant() const;
  [[nodiscard]] bool is(double number) const { return constant() == number; }
};

using Term3 = std::array<Term, 3>;

/// Expressions under construction. Equal ones are stored once, and constants are folded.
/// Throws InputError when it grows past its limits.
class Graph
{
public:
  Term number(double value);
  Term3 position();
  Term make(Op op, Term a, Term b);

  /// `term` with `position` in place of x, y and z.
  Term substitute(Term term, const Term3& position);

  /// The expression that a tape computes.
  Term read(const Tape& tape);
  Tape compile(Term term);

  [[nodiscard]] const Step& step(Term term) const { return m_steps[term.node]; }

private:
  using Key = std::pair<std::uint64_t, Op>;
  struct Hash
  {
    std::size_t operator()(const Key& key) const;
  };

  Term intern(const Step& step);
  Term replay(std::span<const Step> steps, const Term3& position);
  std::vector<Step> stepsOf(Term term);

  std::vector<Step> m_steps;
  std::unordered_map<Key, std::uint32_t, Hash> m_nodes;
  std::size_t m_copied = 0;
};

inline Term call(Op op, Term a, Term b)
{
  return a.graph->make(op, a, b);
}

inline Term call(Op op, Term a)
{
  return call(op, a, a);
}

inline Term operator-(Term a)
{
  return call(Op::Negate, a);
}

inline Term operator+(Term a, Term b)
{
  return call(Op::Add, a, b);
}

inline Term operator-(Term a, Term b)
{
  return call(Op::Subtract, a, b);
}

inline Term operator*(Term a, Term b)
{
  return call(Op::Multiply, a, b);
}

inline Term operator/(Term a, Term b)
{
  return call(Op::Divide, a, b);
}

inline Term operator*(double a, Term b)
{
  return b.graph->number(a) * b;
}

} // namespace kerf
