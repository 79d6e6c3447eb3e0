#include "methods/reference/mip/equations.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "methods/reference/mip/program.hpp"

namespace oddsmith::mip {
namespace {

constexpr std::size_t longest_sum = 4;

/// Leaves the terms unmerged.
void append(Affine& sum, const Affine& other, double factor) {
  sum.constant += factor * other.constant;
  for (const auto [variable, coefficient] : other.terms)
    sum.terms.push_back({variable, factor * coefficient});
}

}  // namespace

void Affine::add(const Affine& other, double factor) {
  append(*this, other, factor);
  merge(terms);
}

Equations::Equations(const Obdd& obdd, std::size_t decisions, const Limits& limits)
    : decisions_(decisions) {
  Ticker ticker(limits);
  limits.reserve(200 * obdd.nodes.size());
  std::vector<Affine> nodes{{0, {}}, {1, {}}};
  for (const Obdd::Level& level : obdd.levels) {
    for (Obdd::Index node = level.begin; node < level.end; ++node) {
      ticker.tick();
      const auto [low, high] = obdd.nodes[node];
      if (level.decides()) {
        nodes.push_back(choose(level.decision, nodes[low], nodes[high]));
        continue;
      }
      Affine mean;
      append(mean, nodes[low], level.off);
      mean.add(nodes[high], level.on);
      nodes.push_back(shorten(std::move(mean)));
    }
  }
  for (const Obdd::Root& root : obdd.roots)
    events_.emplace_back().add(nodes[root.node], root.weight);
  originals_ = definitions_.size();
}

Affine Equations::total(const Form& form) const {
  Affine sum{form.constant, {}};
  for (const auto [decision, weight] : form.decisions) sum.terms.push_back({decision, weight});
  for (const auto [event, weight] : form.events) append(sum, events_[event], weight);
  merge(sum.terms);
  return sum;
}

Interval Equations::range(const Affine& affine) const {
  Interval sum{affine.constant, affine.constant};
  for (const auto [variable, coefficient] : affine.terms) {
    const Interval own =
        variable < decisions_ ? Interval{0, 1} : definitions_[variable - decisions_].range;
    sum.least += coefficient * (coefficient > 0 ? own.least : own.most);
    sum.most += coefficient * (coefficient > 0 ? own.most : own.least);
  }
  return sum;
}

Affine Equations::conditioned(const Form& form, std::uint32_t decision, bool value,
                              const Limits& limits) {
  Ticker ticker(limits);
  std::vector<std::optional<Affine>> copies(decisions_ + originals_);
  copies[decision] = Affine{value ? 1.0 : 0.0, {}};
  const auto affected = [&](const Affine& affine) {
    return std::ranges::any_of(affine.terms,
                               [&](const Term& term) { return copies[term.variable].has_value(); });
  };
  const auto substituted = [&](const Affine& affine) {
    Affine sum{affine.constant, {}};
    for (const Term& term : affine.terms) {
      append(sum, copies[term.variable].value_or(Affine{0, {{term.variable, 1}}}),
             term.coefficient);
    }
    merge(sum.terms);
    return sum;
  };
  for (std::size_t index = 0; index < originals_; ++index) {
    ticker.tick();
    const Definition old = definitions_[index];
    std::optional<Affine>& copy = copies[decisions_ + index];
    if (old.decision == decision) {
      copy = value ? old.high : old.low;
    } else if (affected(old.low) || affected(old.high)) {
      copy = old.decision == Obdd::no_decision
                 ? shorten(substituted(old.low))
                 : choose(old.decision, substituted(old.low), substituted(old.high));
    }
  }
  return substituted(total(form));
}

Affine Equations::choose(std::uint32_t decision, Affine low, Affine high) {
  if (low.terms.empty() && high.terms.empty() && low.constant <= high.constant) {
    low.add({0, {{decision, 1}}}, high.constant - low.constant);
    return low;
  }
  const Interval off = range(low);
  const Interval on = range(high);
  return define({decision,
                 std::move(low),
                 std::move(high),
                 {std::min(off.least, on.least), std::max(off.most, on.most)}});
}

Affine Equations::shorten(Affine sum) {
  if (sum.terms.size() <= longest_sum) return sum;
  const Interval bounds = range(sum);
  return define({Obdd::no_decision, std::move(sum), {}, bounds});
}

Affine Equations::define(Definition definition) {
  definitions_.push_back(std::move(definition));
  return {0, {{static_cast<std::uint32_t>(decisions_ + definitions_.size() - 1), 1}}};
}

}  // namespace oddsmith::mip
