#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "circuit/obdd.hpp"
#include "methods/reference/mip/program.hpp"
#include "model/goal.hpp"
#include "support/limits.hpp"

namespace oddsmith::mip {

/// constant + Σ coefficient × variable. Each variable occurs once, in order.
struct Affine {
  double constant = 0;
  std::vector<Term> terms;

  void add(const Affine& other, double factor);
};

struct Interval {
  double least;
  double most;
};

/// An OBDD decomposed into local equations, for a constraint solver or a MIP solver. The first
/// variables are the decisions; each further one is a node's probability. Only decision nodes and
/// long sums get a variable: the other nodes are substituted into their parents.
class Equations {
 public:
  /// variable = `high` if the decision is true, else `low`. Without a decision, variable = `low`.
  struct Definition {
    std::uint32_t decision;
    Affine low;
    Affine high;
    Interval range;
  };

  /// `obdd` has one root for each event.
  Equations(const Obdd& obdd, std::size_t decisions, const Limits& limits);

  [[nodiscard]] std::size_t decision_count() const { return decisions_; }
  /// Each speaks of earlier variables only. The first defines variable `decision_count()`.
  [[nodiscard]] const std::vector<Definition>& definitions() const { return definitions_; }

  [[nodiscard]] Affine total(const Form& form) const;
  [[nodiscard]] Interval range(const Affine& affine) const;

  /// The form's total where `decision` has `value`, on new copies of all that depends on it.
  [[nodiscard]] Affine conditioned(const Form& form, std::uint32_t decision, bool value,
                                   const Limits& limits);

 private:
  Affine choose(std::uint32_t decision, Affine low, Affine high);
  Affine shorten(Affine sum);
  Affine define(Definition definition);

  std::size_t decisions_;
  std::vector<Definition> definitions_;
  std::size_t originals_ = 0;  // The definitions that are no copies.
  std::vector<Affine> events_;
};

/// The goal as a program that maximises. Its first variables are the decisions, labelled with
/// `names`, and its last rows are the goal's. `monotone` says that no high child is ever worth less
/// than its low one, which makes the rows tighter.
[[nodiscard]] Program encode(const Equations& equations, const Goal& goal, bool monotone,
                             std::span<const std::string> names, const Limits& limits);

}  // namespace oddsmith::mip
