#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace oddsmith::differential {

/// A sum under each strategy, whose bit i makes decision i true, and what the solver promises of
/// it.
class SumTable {
 public:
  explicit SumTable(std::size_t strategies = 0) : entries_(strategies) {}

  /// A term's chances of holding and of failing, by strategy.
  void add_event(double weight, std::span<const double> holds, std::span<const double> fails);
  void add_decision(double weight, std::uint32_t bit);
  /// What all strategies have alike must not blur how they differ.
  void add_constant(double weight) { constant_ += written(weight); }
  /// For a sum that is only known as a whole, with terms of about this size.
  void add_values(std::span<const double> values, double size);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] double value(std::uint32_t strategy) const;
  /// What it falls short of the most that its terms could give.
  [[nodiscard]] double shortfall(std::uint32_t strategy) const;
  /// How much more it is under one strategy than under another.
  [[nodiscard]] long double lead(std::uint32_t strategy, std::uint32_t other) const;

  /// Of a reported value or bound.
  [[nodiscard]] double precision(double value) const;
  /// By how much another strategy may beat this one, if that is called optimal.
  [[nodiscard]] long double resolution(std::uint32_t strategy) const;
  /// Whether the weights differ so much that the solver may fail to tell strategies apart.
  [[nodiscard]] bool may_hide_terms() const;

  /// On the very edge of a bound, rounding decides: a strategy there keeps it by the lenient
  /// reading, and not by the strict one.
  enum class Reading : std::uint8_t { strict, lenient };
  [[nodiscard]] bool keeps_bounds(std::uint32_t strategy, Reading reading) const;

  double lower = -HUGE_VAL;
  double upper = HUGE_VAL;

 private:
  struct Entry {
    long double value = 0;
    long double size = 0;       ///< Of the terms that make the value.
    long double unsettled = 0;  ///< The part of that which chance decides.
    long double rise = 0;       ///< From `least_`, summed without a subtraction.
    long double fall = 0;       ///< Likewise from `most_`.
  };

  /// The decimal that a double is printed as.
  [[nodiscard]] static long double written(double number);
  [[nodiscard]] bool keeps(const Entry& entry, double bound, int side, Reading reading) const;

  std::vector<Entry> entries_;
  long double constant_ = 0;
  long double least_ = 0;
  long double most_ = 0;
  double last_place_ = 1;  // Of any weight.
  double lightest_ = HUGE_VAL;
  bool has_events_ = false;
  bool has_decisions_ = false;
  bool has_rounded_weights_ = false;
  bool is_opaque_ = false;
};

}  // namespace oddsmith::differential
