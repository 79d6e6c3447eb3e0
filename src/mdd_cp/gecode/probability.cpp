// Bounds on a probability, whose logarithm is a cost on some diagram.
#include <cmath>

#include "mdd_cp/gecode/propagator.hpp"
#include "oddsmith/mdd/build.hpp"

namespace oddsmith::gecode {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// Stands for the logarithm of 0. A path with it costs less than a tenth of it, and no other does.
constexpr double impossible = -1e12;

/// Of a sum of logarithms that comes to that of `bound`. Only certainties add up to 0.
double log_rounding(double bound) {
  return bound == 0 || bound == 1 ? 0 : 1e-15 + 1e-12 * std::abs(std::log(bound));
}

/// The logarithms that the bounds allow.
mdd_cp::Range log_range(Likelihood bounds) {
  if (!(bounds.least >= 0 && bounds.most >= 0))
    throw usage_error("the bounds on a probability must be at least 0");
  const double high =
      bounds.most == 0 ? impossible / 10 : std::log(bounds.most) + log_rounding(bounds.most);
  return {std::log(bounds.least) - log_rounding(bounds.least), bounds.most >= 1 ? infinity : high};
}

void require_chances(const mdd::Pmf& chances) {
  for (const auto& [value, chance] : chances) {
    if (!(chance >= 0 && chance <= 1))
      throw usage_error("the probability of the value " + std::to_string(value) +
                        " is not from 0 to 1");
  }
}

/// Nothing if the value cannot be part of a path that is likely enough.
std::optional<double> log_chance(const mdd::Pmf& chances, int value, Likelihood bounds) {
  const auto found = chances.find(value);
  if (found != chances.end() && found->second > 0) return std::log(found->second);
  return bounds.least > 0 ? std::nullopt : std::optional(impossible);
}

}  // namespace

void path_probability(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
                      const mdd::Independent& chances, Likelihood bounds) {
  const std::vector<mdd::Pmf>& each = chances.variables;
  if (each.size() != 1 && each.size() != diagram.graph()->arity)
    throw usage_error("give one mass function for all the variables, or one for each");
  std::ranges::for_each(each, require_chances);
  const auto cost = [&](std::size_t position, int value) {
    return log_chance(each[each.size() == 1 ? 0 : position], value, bounds);
  };
  mdd_cp::post_cost_within(home, x, mdd_cp::with_costs(*diagram.graph(), cost), log_range(bounds));
}

void path_probability(const Gecode::Home& home, const Gecode::IntVarArgs& x, const Diagram& diagram,
                      const mdd::MarkovChain& chances, Likelihood bounds) {
  require_chances(chances.start);
  for (const auto& [before, row] : chances.next) require_chances(row);
  const mdd::Pmf no_way;
  const auto cost = [&](std::optional<int> before, int value) {
    if (!before) return log_chance(chances.start, value, bounds);
    const auto row = chances.next.find(*before);
    return log_chance(row == chances.next.end() ? no_way : row->second, value, bounds);
  };
  mdd_cp::post_cost_within(home, x, mdd_cp::with_pair_costs(*diagram.graph(), cost),
                           log_range(bounds));
}

void pmf(const Gecode::Home& home, const Gecode::IntVarArgs& x, const mdd::Pmf& chances,
         const Gecode::IntVar& sum, Likelihood bounds) {
  if (x.size() == 0) throw usage_error("pmf needs at least one variable");
  require_chances(chances);
  const mdd_cp::Range logs = log_range(bounds);
  GECODE_POST;
  std::vector<mdd::Value> values;
  for (const auto& [value, chance] : chances) values.push_back(value);
  const Diagram terms(mdd::from_seed(mdd::Domains(x.size(), values)), [](std::size_t, int value) {
    return Step{value, 1.0 * value};
  });
  const mdd_cp::SharedGraph sums =
      mdd_cp::with_totals(*terms.graph(), mdd_cp::allowed_by(x), {1.0 * sum.min(), 1.0 * sum.max()},
                          mdd_cp::comfortable_arcs);
  if (!sums) {
    Gecode::linear(home, x, Gecode::IRT_EQ, sum);
    return path_probability(home, x, terms, mdd::Independent{{chances}}, bounds);
  }
  const auto cost = [&](std::size_t position, int value) {
    return position + 1 == sums->arity ? 0 : log_chance(chances, value, bounds);
  };
  mdd_cp::post_cost_within(home, x + sum, mdd_cp::with_costs(*sums, cost), logs);
}

}  // namespace oddsmith::gecode
