#pragma once

#include <functional>
#include <memory>
#include <span>

#include "policy/model/scenarios.hpp"

namespace oddsmith::policy {

/// For one chance constraint, f[slot, value] of Hnich et al.: the probability of the scenarios
/// through the slot in which the value survives the propagation of the constraint itself.
///
/// It is kept up to date by differences. The object remembers the domains that it last saw, and
/// redoes only the histories below a slot whose domain differs, whether the search went down or
/// back up. So nothing is copied or trailed. What a history adds depends only on what is left of
/// the constraint and on a few domains, and is cached under those.
class Supports {
 public:
  using Domains = std::vector<std::vector<Value>>;
  /// Narrows the domains of the decisions as a propagator does; returns false if it fails.
  using Filter = std::function<bool(Expr, std::span<const VariableId>, Domains&)>;
  /// A probability in fixed point, so that what is added can be taken off again exactly.
  using Mass = std::int64_t;
  static constexpr double unit = 0x1p62;

  /// One of the constraint's slots. Their positions in `entries()` name them below.
  struct Entry {
    std::size_t slot;
    std::uint32_t column;  ///< Which of the constraint's decisions.
    std::size_t history;
    std::vector<std::uint64_t> domain;  ///< A bit for each of the decision's values.
    std::vector<Mass> support;
    Mass most = 0;  ///< Over the domain.
    Mass least = 0;
    bool is_stale = false;
  };

  /// Requires: the constraint has a decision.
  Supports(const Problem& problem, const Expressions& store, Scenarios scenarios, double floor,
           Filter filter, const Limits& limits);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] const Variable& variable(const Entry& entry) const {
    return problem_.variables[scenarios_.decisions[entry.column]];
  }

  /// `ranges` is a Gecode range iterator.
  template <class Ranges>
  void see(std::size_t position, Ranges ranges) {
    const std::vector<Value>& values = variable(entries_[position]).values;
    bits_.assign(entries_[position].domain.size(), 0);
    for (std::size_t i = 0; ranges(); ++ranges) {
      while (values[i] < ranges.min()) ++i;
      for (; i < values.size() && values[i] <= ranges.max(); ++i)
        bits_[i / 64] |= std::uint64_t{1} << i % 64;
    }
    if (bits_ != entries_[position].domain) change(position);
  }

  /// Brings the supports up to date with what has been seen.
  void update();

  /// How far the best supports of all the slots of the entry's decision add up to more than the
  /// floor. A value whose support is short of its slot's best by more than this can be pruned.
  [[nodiscard]] Mass slack(const Entry& entry) const { return totals_[entry.column] - floor_; }

  [[nodiscard]] static bool has(const Entry& entry, std::size_t i) {
    return (entry.domain[i / 64] >> i % 64 & 1U) != 0;
  }

 private:
  /// For each decision and value in turn, its support given one history.
  using Shares = std::vector<double>;
  struct Hash {
    std::size_t operator()(const std::vector<std::uint64_t>& key) const;
  };

  [[nodiscard]] Entry& entry_on(std::size_t history, std::size_t column) {
    return entries_[first_entry_[column] + history / spans_[column]];
  }
  void change(std::size_t position);
  void mark(Entry& entry);
  std::shared_ptr<const Shares> shares_of(std::size_t history);
  [[nodiscard]] Shares compute(const std::vector<Weighted>& cases, const Domains& domains) const;
  bool filter_inequality(const Node& sum, Domains& domains) const;
  void replace(std::size_t history, std::shared_ptr<const Shares> shares);
  void summarise(Entry& entry);

  const Problem& problem_;
  const Expressions& store_;
  Scenarios scenarios_;
  Mass floor_;
  Filter filter_;
  const Limits& limits_;

  std::vector<Entry> entries_;
  std::vector<std::size_t> first_entry_;  // By column, as are the next two.
  std::vector<std::size_t> spans_;        // Histories below one slot.
  std::vector<Mass> totals_;
  std::size_t width_ = 0;  // Of `Shares`.
  std::vector<std::shared_ptr<const Shares>> added_;
  std::vector<bool> is_changed_;
  std::vector<std::size_t> changed_;
  std::vector<Entry*> stale_;
  std::unordered_map<std::vector<std::uint64_t>, std::shared_ptr<const Shares>, Hash> cache_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace oddsmith::policy
