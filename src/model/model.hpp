#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/formula.hpp"
#include "model/network/network.hpp"
#include "oddsmith/error.hpp"
#include "support/wide.hpp"

namespace oddsmith {

/// An event with the text that results show for it.
struct NamedEvent {
  std::string name;
  Literal event;
  Location where;
};

/// The sum of weight × P(event | strategy, evidence) over its terms.
struct Sum {
  struct Term {
    Literal event;
    double weight;
  };
  std::vector<Term> terms;
  Location where;
};

/// lower ≤ sum ≤ upper.
struct Constraint {
  Sum sum;
  double lower = -std::numeric_limits<double>::infinity();
  double upper = std::numeric_limits<double>::infinity();
  /// Set on "exactly one of these decisions", which a decision disjunction implies, and on "at most
  /// one" of an edge's options.
  bool disjunction = false;
};

/// Turns the origin of a formula's node into words for a message.
class Origins {
 public:
  virtual ~Origins() = default;
  [[nodiscard]] virtual std::string name(std::uint32_t origin) const = 0;
  /// Of one outcome of a random variable.
  [[nodiscard]] virtual std::string head(std::uint32_t origin, std::uint32_t index) const = 0;
  [[nodiscard]] virtual Location place(std::uint32_t origin) const = 0;
  /// Whether the front end made the name up, so that it means nothing to the user.
  [[nodiscard]] virtual bool auxiliary(std::uint32_t origin) const = 0;
};

/// A decision problem, free of the syntax that it came in.
struct Model {
  std::string name;  ///< Of the input, for messages that have no better place.
  Formula formula;
  /// Set where the input is a network. The formula then has no rules: only the decisions, which
  /// need no names, and a target for each of the network's events.
  std::shared_ptr<const Network> network;
  std::vector<std::string> decision_names;  ///< One for each of `formula.decisions()`.
  std::vector<NamedEvent> queries;          ///< The events whose probabilities a result lists.
  std::vector<NamedEvent> evidence;         ///< Known to hold; every probability is given these.
  Wide settled_evidence{
      1};  ///< The probability of other evidence, which is built into the formula.
  std::optional<Sum> objective;
  bool minimize = false;
  /// Below 1, a network's value is its mean over this share of the worlds, the worst ones.
  double tail = 1;
  std::vector<Constraint> constraints;
  std::optional<std::int64_t> budget;  ///< The most decisions that may be true.
  std::shared_ptr<const Origins> origins;

  [[nodiscard]] std::string name_of(NodeId node) const {
    return origins ? origins->name(formula.origin(node)) : "node " + std::to_string(node);
  }
  [[nodiscard]] bool is_auxiliary(NodeId node) const {
    return origins && origins->auxiliary(formula.origin(node));
  }
  [[nodiscard]] Location place_of(NodeId node) const {
    return origins ? origins->place(formula.origin(node)) : Location{name, 1, 1};
  }
};

}  // namespace oddsmith
