#include "compile/factors/belief_network.hpp"

#include <algorithm>
#include <span>

#include "model/fold.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

using Test = BeliefNetwork::Test;
using Pattern = std::uint64_t;
using Distribution = std::vector<std::pair<Pattern, Probability>>;

constexpr std::uint32_t no_variable = 0xFFFFFFFFU;
constexpr std::size_t max_values = 1024;
constexpr double max_table_work = 3e8;  // Parent values × rules, for one table.

struct TooLarge {};

/// Makes the bits of `head` true where all tests pass and all literals of its private variable
/// hold.
struct Rule {
  Pattern head = 0;
  std::vector<Test> tests = {};
  std::uint32_t variable = no_variable;
  std::vector<Literal> outcomes = {};
};

void merge_repeats(Distribution& distribution) {
  std::ranges::sort(distribution, {}, [](const auto& entry) { return entry.first; });
  add_up_runs(distribution, &Distribution::value_type::first, &Distribution::value_type::second);
  if (distribution.size() > max_values) throw TooLarge();
}

/// The first rules that share a private variable, or the first rule alone if it has none.
std::span<const Rule> first_group(std::span<const Rule> rules) {
  std::size_t count = 1;
  while (count < rules.size() && rules[0].variable != no_variable &&
         rules[count].variable == rules[0].variable) {
    ++count;
  }
  return rules.first(count);
}

class NetworkMaker {
 public:
  NetworkMaker(const GeneralProblem& problem, bool merge_heads, const Limits& limits)
      : problem_(problem),
        formula_(problem.formula),
        families_(find_families(problem, merge_heads)),
        ticker_(limits),
        tests_(formula_.size()),
        known_(formula_.size()) {}

  BeliefNetwork make() && {
    for (const NamedEvent& known : problem_.model.evidence) {
      known_[known.event.node()] |= known.event.negated() ? 1 : 2;
    }
    for (const std::vector<NodeId>& family : families_.members) add_family(family);
    for (const Literal event : problem_.events) network_.events.push_back(test(event));
    return std::move(network_);
  }

 private:
  /// What the evidence asks of a pattern.
  struct Demand {
    Pattern set = 0;
    Pattern clear = 0;
    [[nodiscard]] bool allows(Pattern pattern) const {
      return (pattern & set) == set && (pattern & clear) == 0;
    }
  };

  [[nodiscard]] Test test(Literal literal) const {
    return {tests_[literal.node()].unit, tests_[literal.node()].bit, literal.negated()};
  }

  [[nodiscard]] std::vector<Rule> rules_of(const std::vector<NodeId>& family) const {
    std::vector<Rule> rules;
    for (const NodeId node : family) {
      const Pattern head = tests_[node].bit;
      if (formula_.kind(node) == Formula::Kind::truth) rules.push_back({head});
      if (formula_.kind(node) == Formula::Kind::outcome) {
        rules.push_back({head, {}, formula_.variable_of(node), {Literal(node)}});
      }
      for (const Guard body : formula_.rules(node)) {
        Rule& rule = rules.emplace_back(Rule{head});
        for (const Literal literal : body) {
          if (formula_.kind(literal.node()) == Formula::Kind::outcome &&
              families_.is_private[formula_.variable_of(literal.node())]) {
            rule.variable = formula_.variable_of(literal.node());
            rule.outcomes.push_back(literal);
          } else {
            rule.tests.push_back(test(literal));
          }
        }
      }
    }
    std::ranges::stable_sort(rules, {}, &Rule::variable);
    return rules;
  }

  void add_family(const std::vector<NodeId>& family) {
    if (family.size() > 64) throw TooLarge();
    Demand demand;
    for (std::size_t i = 0; i < family.size(); ++i) {
      const Pattern bit = tests_[family[i]].bit = Pattern{1} << i;
      if ((known_[family[i]] & 1U) != 0) demand.clear |= bit;
      if ((known_[family[i]] & 2U) != 0) demand.set |= bit;
    }
    auto unit = static_cast<std::uint32_t>(network_.units.size());
    if (formula_.kind(family[0]) == Formula::Kind::decision) {
      network_.units.push_back({{0, 1}, formula_.decision_of(family[0])});
      network_.tables.push_back(
          {{unit}, {demand.allows(0) ? 1.0L : 0, demand.allows(1) ? 1.0L : 0}});
    } else {
      unit = add_unit(rules_of(family), demand);
    }
    for (const NodeId node : family) tests_[node].unit = unit;
  }

  /// The units that the rules test, less those with only one value, and their number of values.
  [[nodiscard]] std::pair<std::vector<std::uint32_t>, double> parents(
      std::span<const Rule> rules) const {
    std::vector<std::uint32_t> units;
    for (const Rule& rule : rules) {
      for (const Test& each : rule.tests) {
        if (network_.units[each.unit].patterns.size() > 1) units.push_back(each.unit);
      }
    }
    sort_distinct(units);
    double values = 1;
    for (const std::uint32_t unit : units)
      values *= static_cast<double>(network_.units[unit].patterns.size());
    return {std::move(units), values};
  }

  /// One table if the rules about fill it. Else a chain, so that an atom with many causes, or a
  /// rule with many conditions, costs their sum and not their product.
  std::uint32_t add_unit(std::span<const Rule> rules, Demand demand) {
    if (parents(rules).second <= std::max<double>(8, 4.0 * rules.size()))
      return tabulate(rules, demand);
    if (first_group(rules).size() == rules.size()) {
      std::vector<Rule> shortened(rules.begin(), rules.end());
      for (Rule& rule : shortened) {
        while (rule.tests.size() > 2) {
          const Rule both{1, {rule.tests.end() - 2, rule.tests.end()}};
          rule.tests.pop_back();
          rule.tests.back() = {tabulate({&both, 1}, {}), 1, false};
        }
      }
      return tabulate(shortened, demand);
    }
    Pattern heads = 0;
    std::uint32_t so_far = 0;
    std::vector<Rule> either;
    const auto copy_bits = [&](std::uint32_t unit, Pattern bits) {
      for (; bits != 0; bits &= bits - 1)
        either.push_back({bits & -bits, {{unit, bits & -bits, false}}});
    };
    while (!rules.empty()) {
      const std::span<const Rule> group = first_group(rules);
      rules = rules.subspan(group.size());
      Pattern its_heads = 0;
      for (const Rule& rule : group) its_heads |= rule.head;
      either.clear();
      if (parents(group).second <= 4) {
        either.assign(group.begin(), group.end());
      } else {
        copy_bits(add_unit(group, {}), its_heads);
      }
      copy_bits(so_far, heads);
      heads |= its_heads;
      so_far = tabulate(either, {rules.empty() ? demand.set : 0, demand.clear});
    }
    return so_far;
  }

  /// The distribution of the pattern when the parents have the patterns in `current_`.
  Distribution distribution(std::span<const Rule> rules) {
    Distribution total{{0, 1}};
    while (!rules.empty()) {
      ticker_.tick();
      const std::span<const Rule> group = first_group(rules);
      rules = rules.subspan(group.size());
      active_.clear();
      for (const Rule& rule : group) {
        const auto passes = [&](const Test& each) { return each.passes(current_[each.unit]); };
        if (std::ranges::all_of(rule.tests, passes)) active_.push_back(&rule);
      }
      if (active_.empty()) continue;
      next_.clear();
      const auto add_case = [&](NodeId outcome, Probability mass) {
        const auto holds = [&](Literal each) { return (each.node() == outcome) != each.negated(); };
        Pattern bits = 0;
        for (const Rule* rule : active_)
          bits |= std::ranges::all_of(rule->outcomes, holds) ? rule->head : 0;
        if (mass <= 0) return;
        for (const auto& [pattern, chance] : total) {
          // A product that underflows even here would be taken for an impossible value.
          if (chance * mass == 0) throw TooLarge();
          next_.emplace_back(pattern | bits, chance * mass);
        }
      };
      if (group[0].variable == no_variable) {
        add_case(0, 1);
      } else {
        const Formula::Variable& variable = formula_.variables()[group[0].variable];
        add_case(0, formula_.leftover(variable));
        for (NodeId node = variable.first; node < variable.first + variable.count; ++node) {
          add_case(node, formula_.probability(node));
        }
      }
      merge_repeats(next_);
      total.swap(next_);
    }
    return total;
  }

  std::uint32_t tabulate(std::span<const Rule> rules, Demand demand) {
    const auto [scope, row_count] = parents(rules);
    if (row_count * static_cast<double>(rules.size() + 100) > max_table_work) throw TooLarge();
    current_.resize(network_.units.size());
    for (const Rule& rule : rules) {
      for (const Test& each : rule.tests)
        current_[each.unit] = network_.units[each.unit].patterns[0];
    }
    std::vector<Distribution> rows(static_cast<std::size_t>(row_count));
    std::vector<Pattern> patterns;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      std::size_t rest = row;
      for (const std::uint32_t parent : scope) {
        const std::vector<Pattern>& values = network_.units[parent].patterns;
        current_[parent] = values[rest % values.size()];
        rest /= values.size();
      }
      rows[row] = distribution(rules);
      std::erase_if(rows[row], [&](const auto& entry) { return !demand.allows(entry.first); });
      for (const auto& entry : rows[row]) patterns.push_back(entry.first);
    }
    sort_distinct(patterns);
    if (patterns.empty()) patterns.push_back(0);  // The evidence is impossible: the table is all 0.
    if (patterns.size() > max_values || patterns.size() * rows.size() > 1U << 24U) throw TooLarge();

    const auto unit = static_cast<std::uint32_t>(network_.units.size());
    BeliefNetwork::Table table{scope, std::vector<Probability>(rows.size() * patterns.size())};
    if (patterns.size() > 1) table.scope.push_back(unit);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (const auto& [pattern, chance] : rows[row]) {
        table.entries[row + rows.size() * (std::ranges::lower_bound(patterns, pattern) -
                                           patterns.begin())] = chance;
      }
    }
    network_.tables.push_back(std::move(table));
    network_.units.push_back({std::move(patterns), std::nullopt});
    return unit;
  }

  const GeneralProblem& problem_;
  const Formula& formula_;
  Families families_;
  Ticker ticker_;
  std::vector<Test> tests_;          // By node.
  std::vector<std::uint8_t> known_;  // By node: 1 if the evidence says false, 2 if true.
  std::vector<Pattern> current_;     // By unit.
  std::vector<const Rule*> active_;
  Distribution next_;
  BeliefNetwork network_;
};

}  // namespace

std::optional<BeliefNetwork> make_belief_network(const GeneralProblem& problem,
                                                 const Limits& limits) {
  for (const bool merge_heads : {true, false}) {
    try {
      return NetworkMaker(problem, merge_heads, limits).make();
    } catch (const TooLarge&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace oddsmith
