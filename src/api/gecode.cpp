#include "oddsmith/gecode.hpp"

#include <algorithm>
#include <cmath>

#include "api/tasks.hpp"
#include "methods/reference/cp/gecode/constraints.hpp"
#include "model/goal.hpp"
#include "support/error.hpp"

namespace oddsmith::gecode {
namespace {

constexpr double vast = 1e150;

std::shared_ptr<const cp::Score> score_of(const Expectation& expectation,
                                          const Gecode::BoolVarArgs& decisions, bool negated) {
  const auto& parts = expectation.parts();
  parts->require_size(decisions.size());
  return {parts, (negated ? parts->negated : parts->score).get()};
}

void post_floor(Gecode::Home home, const Gecode::BoolVarArgs& decisions,
                const Expectation& expectation, bool negated, double bound) {
  if (std::isnan(bound)) throw usage_error("the bound is not a number");
  const Form& form = expectation.parts()->form;
  const double floor =
      oddsmith::at_least(negated ? -form : form, std::clamp(bound, -vast / 2, vast / 2)).floor;
  cp::scmd(home, decisions, score_of(expectation, decisions, negated),
           Gecode::FloatVar(home, floor, vast));
}

}  // namespace

void at_least(const Gecode::Home& home, const Gecode::BoolVarArgs& decisions,
              const Expectation& expectation, double bound) {
  post_floor(home, decisions, expectation, false, bound);
}

void at_most(const Gecode::Home& home, const Gecode::BoolVarArgs& decisions,
             const Expectation& expectation, double bound) {
  post_floor(home, decisions, expectation, true, -bound);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): Gecode passes Home by value.
void equals(Gecode::Home home, const Gecode::BoolVarArgs& decisions, const Expectation& expectation,
            const Gecode::FloatVar& value) {
  cp::scmd(home, decisions, score_of(expectation, decisions, false), value);
  cp::scmd(home, decisions, score_of(expectation, decisions, true), value, cp::Sign::minus);
}

void branch_on_derivatives(const Gecode::Home& home, const Gecode::BoolVarArgs& decisions,
                           const Expectation& expectation, bool true_first) {
  cp::branch_on_derivatives(home, decisions, score_of(expectation, decisions, false),
                            true_first ? 1 : 0);
}

void cover_size(const Gecode::Home& home, const Gecode::BoolVarArgs& items,
                const std::vector<std::vector<std::uint32_t>>& transactions,
                const Gecode::IntVar& support) {
  const auto count = static_cast<std::size_t>(items.size());
  for (const std::vector<std::uint32_t>& transaction : transactions) {
    if (std::ranges::any_of(transaction, [&](std::uint32_t item) { return item >= count; }))
      throw usage_error("a transaction holds an item that has no variable");
  }
  cp::cover_size(home, items, std::make_shared<const cp::Covers>(transactions, count), support);
}

}  // namespace oddsmith::gecode
