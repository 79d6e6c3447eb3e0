#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"

namespace oddsmith {

/// A weight on a decision or an event, by number.
struct Weighted {
  std::uint32_t index;
  double weight;
};

/// constant + Σ weight × decision + Σ weight × P(event). Each index occurs once, in order.
struct Form {
  double constant = 0;
  std::vector<Weighted> decisions;
  std::vector<Weighted> events;
  /// How far rounding may move the events' probabilities, relatively.
  double rounding = 1e-13;
  double cancelled = 0;  ///< Between weights of opposite sign that were merged into one.

  [[nodiscard]] Form operator-() const;
  /// The constant and the decisions' part.
  [[nodiscard]] double direct_value(const Strategy& strategy) const;
  [[nodiscard]] double value(const Strategy& strategy, std::span<const double> chances) const;
  /// The value if every decision and event went the best way.
  [[nodiscard]] double ceiling() const;
  /// From its least possible value to its greatest.
  [[nodiscard]] double range() const { return ceiling() + (-*this).ceiling(); }
  void add(const Form& other, double factor);
  /// How much of it can cancel out, which is what its rounding error is in proportion to.
  [[nodiscard]] double cancellation() const;
  /// The smallest power of ten, up to 1e9, that makes the decisions' weights whole numbers.
  [[nodiscard]] std::optional<double> decimal_scale() const;
};

/// Whether a value of `form` may be at least `bound`, but for its rounding. It is a hair more
/// lenient than a row's floor, so that a strategy that a search accepted is not failed for the
/// rounding of another evaluation.
[[nodiscard]] bool meets(const Form& form, double value, double bound);

/// form ≥ floor.
struct Row {
  Form form;
  double floor = 0;

  [[nodiscard]] bool is_uncertain() const { return !form.events.empty(); }
};

/// A user's form ≥ bound, with the floor so much lower that no rounding rules a strategy out.
[[nodiscard]] Row at_least(Form form, double bound);

/// How far rounding may move a probability of the model, relatively.
[[nodiscard]] double rounding_of(const Model& model);

/// A model's sums as every search sees them: maximise one form while keeping all the rows.
struct Goal {
  std::size_t decision_count = 0;
  std::vector<Literal> events;  ///< The uncertain events of all sums and queries, each once.
  Form objective;               ///< Negated where the model minimises; 0 where it has none.
  std::vector<Row> rows;        ///< The budget and each side of each constraint.
  std::vector<Form> queries;    ///< One for each of the model's queries.
  std::vector<Form> sums;       ///< One for each of the model's constraints.
  std::vector<std::uint32_t>
      event_numbers;  ///< By a literal's code: its place in `events`, from 1.

  /// Whether the strategy keeps the rows that speak of decisions alone.
  [[nodiscard]] bool keeps_direct_rows(const Strategy& strategy) const;
};

/// How P(not e) is expressed.
enum class Negations : std::uint8_t {
  subtract,  ///< As 1 − P(e), which keeps networks recognisable but blurs a tiny result.
  keep,      ///< As an event of its own.
};

/// Throws: Error if a sum's weights are so large that they could overflow.
[[nodiscard]] Goal make_goal(const Model& model, Negations negations);

}  // namespace oddsmith
