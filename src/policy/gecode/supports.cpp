#include "policy/gecode/supports.hpp"

#include <algorithm>
#include <utility>

namespace oddsmith::policy {
namespace {

constexpr std::size_t max_cached_numbers = 8'000'000;

}  // namespace

std::size_t Supports::Hash::operator()(const std::vector<std::uint64_t>& key) const {
  std::uint64_t hash = 0;
  for (const std::uint64_t word : key) hash = mix(hash, word);
  return hash;
}

Supports::Supports(const Problem& problem, const Expressions& store, Scenarios scenarios,
                   double floor, Filter filter, const Limits& limits)
    : problem_(problem),
      store_(store),
      scenarios_(std::move(scenarios)),
      floor_(static_cast<Mass>(floor * unit)),
      filter_(std::move(filter)),
      limits_(limits),
      totals_(scenarios_.decisions.size()),
      added_(scenarios_.histories.size()),
      is_changed_(added_.size()) {
  for (std::uint32_t column = 0; column < totals_.size(); ++column) {
    const Variable& decision = problem.variables[scenarios_.decisions[column]];
    const std::size_t count = decision.values.size();
    limits.reserve(decision.histories * (count * sizeof(Mass) + sizeof(Entry)));
    first_entry_.push_back(entries_.size());
    spans_.push_back(added_.size() / decision.histories);
    width_ += count;
    for (std::size_t history = 0; history < decision.histories; ++history) {
      limits.check();
      entries_.push_back({decision.first_slot + history, column, history,
                          std::vector<std::uint64_t>((count + 63) / 64), std::vector<Mass>(count)});
    }
  }
}

void Supports::change(std::size_t position) {
  Entry& entry = entries_[position];
  entry.domain = bits_;
  mark(entry);
  const std::size_t span = spans_[entry.column];
  for (std::size_t history = entry.history * span; history < (entry.history + 1) * span;
       ++history) {
    if (!is_changed_[history]) changed_.push_back(history);
    is_changed_[history] = true;
  }
}

void Supports::mark(Entry& entry) {
  if (!std::exchange(entry.is_stale, true)) stale_.push_back(&entry);
}

void Supports::update() {
  for (const std::size_t history : changed_) {
    is_changed_[history] = false;
    replace(history, shares_of(history));
  }
  changed_.clear();
  for (Entry* entry : stale_) summarise(*entry);
  stale_.clear();
}

std::shared_ptr<const Supports::Shares> Supports::shares_of(std::size_t history) {
  const Expr rest = scenarios_.histories[history].expr;
  bits_.assign(1, rest);
  for (std::size_t column = 0; column < totals_.size(); ++column) {
    for (const std::uint64_t word : entry_on(history, column).domain) bits_.push_back(word);
  }
  if (const auto known = cache_.find(bits_); known != cache_.end()) return known->second;
  Domains domains(totals_.size());
  for (std::size_t column = 0; column < totals_.size(); ++column) {
    const Entry& entry = entry_on(history, column);
    for (std::size_t i = 0; i < entry.support.size(); ++i) {
      if (has(entry, i)) domains[column].push_back(variable(entry).values[i]);
    }
  }
  if (cache_.size() * (width_ + 20) > max_cached_numbers) cache_.clear();
  return cache_[bits_] = std::make_shared<Shares>(compute(scenarios_.cases.at(rest), domains));
}

Supports::Shares Supports::compute(const std::vector<Weighted>& cases,
                                   const Domains& domains) const {
  Shares shares(width_);
  Domains left;
  for (const auto& [condition, weight] : cases) {
    limits_.spend(1000);
    if (store_[condition].high == 0) continue;
    left = domains;
    const Node* sum = store_.linear_inequality(condition);
    if (!store_.is_constant(condition) &&
        !(sum != nullptr ? filter_inequality(*sum, left)
                         : filter_(condition, scenarios_.decisions, left))) {
      continue;
    }
    double* share = shares.data();
    for (std::size_t column = 0; column < left.size(); ++column) {
      const std::vector<Value>& values = problem_.variables[scenarios_.decisions[column]].values;
      std::size_t i = 0;
      for (const Value value : left[column]) {
        while (values[i] < value) ++i;
        share[i] += weight;
      }
      share += values.size();
    }
  }
  return shares;
}

// The commonest constraint needs no solver: one pass over the bounds leaves only supported values.
bool Supports::filter_inequality(const Node& sum, Domains& domains) const {
  const auto domain_of = [&](const Operand& term) -> std::vector<Value>& {
    const auto found = std::ranges::lower_bound(scenarios_.decisions, store_[term.expr].first);
    return domains[found - scenarios_.decisions.begin()];
  };
  const auto least = [](const Operand& term, const std::vector<Value>& domain) {
    return term.factor * (term.factor > 0 ? domain.front() : domain.back());
  };
  Value room = -sum.value;
  for (const Operand& term : sum.operands) room -= least(term, domain_of(term));
  if (room < 0) return false;
  for (const Operand& term : sum.operands) {
    std::vector<Value>& domain = domain_of(term);
    const Value most = room + least(term, domain);
    std::erase_if(domain, [&](Value value) { return term.factor * value > most; });
  }
  return true;
}

void Supports::replace(std::size_t history, std::shared_ptr<const Shares> shares) {
  const std::shared_ptr<const Shares> old = std::exchange(added_[history], std::move(shares));
  const double scale = scenarios_.histories[history].weight * unit;
  std::size_t at = 0;
  for (std::size_t column = 0; column < totals_.size(); ++column) {
    Entry& entry = entry_on(history, column);
    mark(entry);
    for (Mass& support : entry.support) {
      if (old) support -= static_cast<Mass>(scale * (*old)[at]);
      support += static_cast<Mass>(scale * (*added_[history])[at++]);
    }
  }
}

void Supports::summarise(Entry& entry) {
  entry.is_stale = false;
  totals_[entry.column] -= std::exchange(entry.most, 0);
  entry.least = INT64_MAX;
  for (std::size_t i = 0; i < entry.support.size(); ++i) {
    if (!has(entry, i)) continue;
    entry.most = std::max(entry.most, entry.support[i]);
    entry.least = std::min(entry.least, entry.support[i]);
  }
  totals_[entry.column] += entry.most;
}

}  // namespace oddsmith::policy
