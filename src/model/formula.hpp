#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "model/odds.hpp"

namespace oddsmith {

using NodeId = std::uint32_t;

/// A node of a formula, or its negation. Node 0 is the constant true.
class Literal {
 public:
  constexpr Literal() = default;
  constexpr explicit Literal(NodeId node, bool negated = false)
      : code_(2 * node + (negated ? 1 : 0)) {}

  [[nodiscard]] constexpr NodeId node() const { return code_ / 2; }
  [[nodiscard]] constexpr bool negated() const { return code_ % 2 != 0; }
  [[nodiscard]] constexpr std::uint32_t code() const { return code_; }
  [[nodiscard]] constexpr Literal operator~() const { return Literal(node(), !negated()); }
  constexpr bool operator==(const Literal&) const = default;
  constexpr bool operator<(const Literal& other) const { return code_ < other.code_; }

 private:
  std::uint32_t code_ = 0;
};

inline constexpr Literal always{0};
inline constexpr Literal never{0, true};

/// A ground logic program. Given a strategy (a value for each decision) and a world (an outcome for
/// each random variable), the true atoms are the least model of the rules. Cycles are allowed, but
/// not through negation.
class Formula {
 public:
  enum class Kind : std::uint8_t {
    truth,     ///< Node 0.
    atom,      ///< Holds where the body of one of its rules does.
    outcome,   ///< Holds where its random variable takes this outcome.
    decision,  ///< Holds where the strategy says so.
    target,    ///< Holds where an event of the model's network does.
  };

  /// An independent random variable. It takes at most one of its outcomes, which are the `count`
  /// nodes from `first` on, and none with the probability that is left. A coin has one outcome.
  struct Variable {
    NodeId first;
    std::uint32_t count;
  };

  /// The bodies of one atom's rules, in the order they were added. Adding a rule to the formula
  /// invalidates the spans.
  class Rules {
   public:
    class Iterator {
     public:
      Iterator(const Formula* formula, std::uint32_t rule) : formula_(formula), rule_(rule) {}
      std::span<const Literal> operator*() const {
        const Rule& rule = formula_->rules_[rule_];
        return {formula_->literals_.data() + rule.begin, rule.size};
      }
      Iterator& operator++() {
        rule_ = formula_->rules_[rule_].next;
        return *this;
      }
      bool operator==(const Iterator&) const = default;

     private:
      const Formula* formula_;
      std::uint32_t rule_;
    };

    Rules(const Formula* formula, std::uint32_t first) : formula_(formula), first_(first) {}
    [[nodiscard]] Iterator begin() const { return {formula_, first_}; }
    [[nodiscard]] Iterator end() const { return {formula_, no_rule}; }
    [[nodiscard]] bool empty() const { return first_ == no_rule; }

   private:
    const Formula* formula_;
    std::uint32_t first_;
  };

  /// `origin` means something only to the front end, which turns it into a name and a place for
  /// messages. `recursive` marks an atom whose predicate is recursive or depends on one that is.
  NodeId add_atom(std::uint32_t origin, bool recursive = false);
  /// Returns the first outcome. Requires: the probabilities sum to at most 1, up to rounding.
  NodeId add_variable(std::uint32_t origin, std::span<const Probability> probabilities);
  /// Likewise, where what they leave of 1 is known more precisely than they tell.
  NodeId add_variable(std::uint32_t origin, std::span<const Probability> probabilities,
                      Probability leftover);
  /// Adds a variable of another formula, with all its outcomes.
  NodeId copy_variable(const Formula& from, const Variable& variable);
  NodeId add_decision(std::uint32_t origin);
  NodeId add_target(std::uint32_t event);
  /// Requires: `head` is an atom, and `body` does not point into this formula.
  void add_rule(NodeId head, std::span<const Literal> body);

  [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  [[nodiscard]] std::size_t literal_count() const { return literals_.size(); }
  [[nodiscard]] Kind kind(NodeId node) const { return nodes_[node].kind; }
  /// Whether chance may have a say in it: it is neither the constant nor a decision.
  [[nodiscard]] bool is_uncertain(NodeId node) const {
    return kind(node) != Kind::truth && kind(node) != Kind::decision;
  }
  [[nodiscard]] std::uint32_t origin(NodeId node) const { return nodes_[node].origin; }
  [[nodiscard]] bool recursive(NodeId node) const { return nodes_[node].recursive; }
  /// Empty for a node that is no atom.
  [[nodiscard]] Rules rules(NodeId node) const {
    return {this, kind(node) == Kind::atom ? nodes_[node].first : no_rule};
  }

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] std::uint32_t variable_of(NodeId outcome) const { return nodes_[outcome].first; }
  [[nodiscard]] Probability probability(NodeId outcome) const {
    return probabilities_[nodes_[outcome].last];
  }
  /// The probability that `variable` takes none of its outcomes; 0 if that is only rounding error.
  [[nodiscard]] Probability leftover(const Variable& variable) const {
    return leftovers_[variable_of(variable.first)];
  }
  [[nodiscard]] Odds odds(NodeId outcome) const;

  /// Decisions are numbered from 0 in the order they were added; a strategy is indexed so.
  [[nodiscard]] const std::vector<NodeId>& decisions() const { return decisions_; }
  [[nodiscard]] std::uint32_t decision_of(NodeId node) const { return nodes_[node].first; }
  [[nodiscard]] std::uint32_t event_of(NodeId target) const { return nodes_[target].first; }

 private:
  static constexpr std::uint32_t no_rule = 0xFFFFFFFFU;

  struct Node {
    Kind kind = Kind::truth;
    bool recursive = false;
    std::uint32_t origin = 0;
    std::uint32_t first = no_rule;  // An atom's first rule, an outcome's variable, or a number.
    std::uint32_t last = no_rule;   // An atom's last rule, or an outcome's probability.
  };
  struct Rule {
    std::uint32_t begin;
    std::uint32_t size;
    std::uint32_t next;
  };

  std::vector<Node> nodes_{1};
  std::vector<Rule> rules_;
  std::vector<Literal> literals_;
  std::vector<Variable> variables_;
  std::vector<Probability> probabilities_;
  std::vector<Probability> leftovers_;  // By variable.
  std::vector<NodeId> decisions_;
};

}  // namespace oddsmith
