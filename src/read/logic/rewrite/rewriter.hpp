#pragma once

#include <optional>
#include <span>
#include <vector>

#include "read/logic/rewrite/closure.hpp"

namespace oddsmith::logic {

/// Rewrites the uses of closures so that grounding makes one copy of a network, not one for each
/// query or source. Every predicate keeps its answers. docs/language.md gives the argument.
class ClosureRewriter {
 public:
  ClosureRewriter(Program& program, Meter& meter)
      : program_(program), terms_(program.terms), algebra_(program, meter) {}

  /// Rewrites the rules that call a closure and quantify or fix one of its sides.
  /// Requires: the program has been analysed. It is so again afterwards.
  void rewrite_consumers();

  /// Turns each closure that is still called directly, by a rule or as one of `events`, so that the
  /// side with fewer distinct values rides. Call it once, after `rewrite_consumers`.
  void turn_closures(std::span<const Term> events);

  [[nodiscard]] bool has_closures() const { return !closures_.empty(); }

 private:
  /// A rule with one call to a closure, split into what selects one side and all the rest.
  struct Use {
    const Closure* closure;
    Side side;
    Clause selector;
    Clause rest;     ///< The call is left in place, with only the kept side as its arguments.
    std::size_t at;  ///< Its position.
    Term key;        ///< Equal for uses that differ only in their selectors.
  };
  struct Walk {
    const Closure* closure;
    Side side;
    std::vector<Term> selectors;
    Rules kept;
  };

  [[nodiscard]] const Closure* closure_of(const Goal& goal) const;
  [[nodiscard]] std::size_t closure_calls(const Clause& rule) const;
  void rewrite_consumer(PredicateId id);
  std::optional<Use> find_use(const Clause& rule);
  std::optional<Use> split(const Clause& rule, std::size_t at, const Closure& closure, Side side);
  /// Returns the number of walks that the rules now start from.
  std::size_t count_groups(const Rules& rules);
  bool apply(Rules& rules);
  const Rules& walk(const Closure& closure, Side side, const Rules& selectors);
  void turn(const Closure& closure, std::span<const Term> calls);

  Program& program_;
  Terms& terms_;
  RuleAlgebra algebra_;
  std::vector<Closure> closures_;
  std::vector<std::uint32_t> closure_number_;  // By predicate.
  /// By predicate: its rules before rewriting, if it is a plain helper that leads to a closure.
  std::vector<std::optional<Rules>> helpers_;
  std::vector<bool> open_;  // By predicate: whether such a helper still calls a closure.
  std::vector<Walk> walks_;
};

}  // namespace oddsmith::logic
