#include "compile/factors/factors.hpp"

#include <algorithm>
#include <span>

#include "compile/factors/patterns.hpp"
#include "model/fold.hpp"
#include "support/repeats.hpp"

namespace oddsmith {
namespace {

/// A value of a unit: which members of its family are true.
using Pattern = Patterns::Id;
using Distribution = std::vector<std::pair<Pattern, Probability>>;

constexpr std::uint32_t no_variable = 0xFFFFFFFFU;
/// Or one more than the members of the family.
constexpr std::size_t max_values = 1024;
constexpr double max_table_rows = 3e6;
constexpr std::size_t max_table_entries = 1U << 24U;  // And pairs of a row and a rule.

struct TooLarge {};

/// A literal, as a test on a unit's pattern.
struct Test {
  std::uint32_t unit = 0;
  std::uint32_t member = 0;
  bool negated = false;

  bool operator==(const Test&) const = default;
};

/// Makes a member true where all tests pass and all literals of its private variable hold.
struct Rule {
  std::uint32_t head = 0;
  std::vector<Test> tests = {};
  std::uint32_t variable = no_variable;
  std::vector<Literal> outcomes = {};
};

/// The first rules that share a private variable, or the first rule alone if it has none.
std::span<const Rule> first_group(std::span<const Rule> rules) {
  std::size_t count = 1;
  while (count < rules.size() && rules[0].variable != no_variable &&
         rules[count].variable == rules[0].variable) {
    ++count;
  }
  return rules.first(count);
}

/// By node: 1 if the evidence says false, and 2 if true. That goes on into a conjunction that
/// holds, and a disjunction that does not.
std::vector<std::uint8_t> known_nodes(const GeneralProblem& problem) {
  std::vector<std::uint8_t> known(problem.formula.size());
  std::vector<Literal> open;
  for (const NamedEvent& each : problem.model.evidence) open.push_back(each.event);
  while (!open.empty()) {
    const Literal literal = open.back();
    open.pop_back();
    const std::uint8_t before = known[literal.node()];
    if ((known[literal.node()] |= literal.negated() ? 1 : 2) == before) continue;
    const Formula::Rules rules = problem.formula.rules(literal.node());
    for (const Guard body : rules) {
      if (literal.negated() && body.size() == 1) open.push_back(~body[0]);
      if (!literal.negated() && ++rules.begin() == rules.end())
        open.insert(open.end(), body.begin(), body.end());
    }
  }
  return known;
}

class NetworkMaker {
 public:
  NetworkMaker(const GeneralProblem& problem, Merging merging, const Limits& limits)
      : problem_(problem),
        formula_(problem.formula),
        families_(find_families(problem, merging)),
        ticker_(limits),
        tests_(formula_.size()),
        known_(known_nodes(problem)) {}

  BeliefNetwork make() && {
    for (const std::vector<NodeId>& family : families_.members) add_family(family);
    for (const Literal event : problem_.events) {
      const Test own = test(event);
      network_.events.push_back({own.unit, passing({&own, 1}, own.unit)});
    }
    return std::move(network_);
  }

 private:
  /// The members that the evidence asks to be true, and false.
  struct Demand {
    std::vector<std::uint32_t> set = {};
    std::vector<std::uint32_t> clear = {};
  };
  /// A row of a table, and a rule whose tests pass there.
  using Match = std::pair<std::uint32_t, const Rule*>;

  [[nodiscard]] Test test(Literal literal) const {
    return {tests_[literal.node()].unit, tests_[literal.node()].member, literal.negated()};
  }

  [[nodiscard]] std::vector<std::uint32_t> passing(std::span<const Test> tests,
                                                   std::uint32_t unit) const {
    std::vector<std::uint32_t> found;
    for (std::uint32_t value = 0; value < values_[unit].size(); ++value) {
      const auto passes = [&](const Test& each) {
        return each.unit != unit ||
               patterns_.has(values_[unit][value], each.member) != each.negated;
      };
      if (std::ranges::all_of(tests, passes)) found.push_back(value);
    }
    return found;
  }

  [[nodiscard]] bool allows(const Demand& demand, Pattern pattern) const {
    const auto has = [&](std::uint32_t member) { return patterns_.has(pattern, member); };
    return std::ranges::all_of(demand.set, has) && std::ranges::none_of(demand.clear, has);
  }

  /// Tests on a unit with one value are settled here.
  void add_rule(std::uint32_t head, Guard body, std::vector<Rule>& rules) const {
    Rule rule{head};
    for (const Literal literal : body) {
      if (formula_.kind(literal.node()) == Formula::Kind::outcome &&
          families_.is_private[formula_.variable_of(literal.node())]) {
        rule.variable = formula_.variable_of(literal.node());
        rule.outcomes.push_back(literal);
      } else if (const Test own = test(literal); values_[own.unit].size() > 1) {
        rule.tests.push_back(own);
      } else if (patterns_.has(values_[own.unit][0], own.member) == own.negated) {
        return;
      }
    }
    rules.push_back(std::move(rule));
  }

  [[nodiscard]] std::vector<Rule> rules_of(const std::vector<NodeId>& family) const {
    std::vector<Rule> rules;
    for (std::uint32_t head = 0; head < family.size(); ++head) {
      const NodeId node = family[head];
      if (formula_.kind(node) == Formula::Kind::truth) rules.push_back({head});
      if (formula_.kind(node) == Formula::Kind::outcome)
        rules.push_back({head, {}, formula_.variable_of(node), {Literal(node)}});
      for (const Guard body : formula_.rules(node)) add_rule(head, body, rules);
    }
    std::ranges::stable_sort(rules, {}, &Rule::variable);
    return rules;
  }

  void add_family(const std::vector<NodeId>& family) {
    Demand demand;
    for (std::uint32_t i = 0; i < family.size(); ++i) {
      if ((known_[family[i]] & 1U) != 0) demand.clear.push_back(i);
      if ((known_[family[i]] & 2U) != 0) demand.set.push_back(i);
    }
    most_values_ = std::max(max_values, family.size() + 1);
    auto unit = static_cast<std::uint32_t>(network_.units.size());
    if (formula_.kind(family[0]) == Formula::Kind::decision) {
      values_.push_back({0, patterns_.only(0)});
      network_.units.push_back({2, formula_.decision_of(family[0])});
      network_.tables.push_back(
          {{unit}, {demand.set.empty() ? 1.0L : 0, demand.clear.empty() ? 1.0L : 0}});
    } else {
      unit = add_unit(rules_of(family), demand);
    }
    for (std::uint32_t i = 0; i < family.size(); ++i) tests_[family[i]] = {unit, i};
  }

  /// The units that the rules test, and their number of values together.
  [[nodiscard]] std::pair<std::vector<std::uint32_t>, double> parents(
      std::span<const Rule> rules) const {
    std::vector<std::uint32_t> units;
    for (const Rule& rule : rules) {
      for (const Test& each : rule.tests) units.push_back(each.unit);
    }
    sort_distinct(units);
    double values = 1;
    for (const std::uint32_t unit : units) values *= static_cast<double>(values_[unit].size());
    return {std::move(units), values};
  }

  /// One table if the rules about fill it. Else a chain, so that an atom with many causes, or a
  /// rule with many conditions, costs their sum and not their product.
  std::uint32_t add_unit(std::span<const Rule> rules, const Demand& demand) {
    double filled = 0;
    for (const Rule& rule : rules)
      filled += rules.size() < 4 ? 6 : std::clamp(std::exp2(rule.tests.size() + 1), 6.0, 128.0);
    if (parents(rules).second <= std::max(8.0, filled)) return tabulate(rules, demand);
    if (first_group(rules).size() == rules.size()) return tabulate(shortened(rules), demand);
    std::vector<std::uint32_t> heads;
    std::uint32_t so_far = 0;
    std::vector<Rule> either;
    const auto copy = [&](std::uint32_t unit, const std::vector<std::uint32_t>& members) {
      for (const std::uint32_t member : members) either.push_back({member, {{unit, member}}});
    };
    while (!rules.empty()) {
      const std::span<const Rule> group = first_group(rules);
      rules = rules.subspan(group.size());
      std::vector<std::uint32_t> its_heads;
      for (const Rule& rule : group) its_heads.push_back(rule.head);
      sort_distinct(its_heads);
      either.clear();
      if (parents(group).second <= 4) {
        either.assign(group.begin(), group.end());
      } else {
        copy(add_unit(group, {}), its_heads);
      }
      copy(so_far, heads);
      heads.insert(heads.end(), its_heads.begin(), its_heads.end());
      sort_distinct(heads);
      so_far = tabulate(either, rules.empty() ? demand : Demand{{}, demand.clear});
    }
    return so_far;
  }

  /// With two tests each. Rules with the same tests share the units that stand for the others.
  std::vector<Rule> shortened(std::span<const Rule> rules) {
    std::vector<Rule> found(rules.begin(), rules.end());
    for (std::size_t index = 0; index < found.size(); ++index) {
      std::vector<Test>& tests = found[index].tests;
      if (index > 0 && tests == rules[index - 1].tests) tests = found[index - 1].tests;
      while (tests.size() > 2) {
        const Rule both{0, {tests.end() - 2, tests.end()}};
        tests.pop_back();
        tests.back() = {tabulate({&both, 1}, {})};
      }
    }
    return found;
  }

  /// By row, and then in the order of the rules.
  std::vector<Match> matches(std::span<const Rule> rules, const std::vector<std::uint32_t>& scope) {
    std::vector<Match> found;
    std::vector<std::uint32_t> rows;
    for (const Rule& rule : rules) {
      if (&rule == rules.data() || rule.tests != (&rule - 1)->tests) {
        rows = {0};
        for (std::uint32_t stride = 1; const std::uint32_t unit : scope) {
          const std::vector<std::uint32_t> fewer = std::exchange(rows, {});
          for (const std::uint32_t value : passing(rule.tests, unit)) {
            for (const std::uint32_t row : fewer) rows.push_back(row + stride * value);
          }
          stride *= values_[unit].size();
        }
      }
      ticker_.tick();
      for (const std::uint32_t row : rows) found.emplace_back(row, &rule);
      if (found.size() > max_table_entries) throw TooLarge();
    }
    std::ranges::sort(found);
    return found;
  }

  /// What rules with one private variable, or none, make true.
  Distribution effects(std::span<const Match> group) {
    const std::uint32_t number = group[0].second->variable;
    const Formula::Variable variable =
        number == no_variable ? Formula::Variable{0, 0} : formula_.variables()[number];
    Distribution cases;
    for (NodeId node = variable.first; node < variable.first + variable.count; ++node)
      cases.emplace_back(0, formula_.probability(node));
    cases.emplace_back(0, number == no_variable ? 1 : formula_.leftover(variable));
    for (const auto& [row, rule] : group) {
      const bool names_one = rule->outcomes.size() == 1 && !rule->outcomes[0].negated();
      const NodeId first = names_one ? rule->outcomes[0].node() - variable.first : 0;
      for (NodeId index = first; index <= (names_one ? first : variable.count); ++index) {
        const auto holds = [&](Literal each) {
          return (index < variable.count && each.node() == variable.first + index) !=
                 each.negated();
        };
        if (std::ranges::all_of(rule->outcomes, holds))
          cases[index].first = patterns_.unite(cases[index].first, patterns_.only(rule->head));
      }
    }
    std::erase_if(cases, [](const auto& each) { return each.second <= 0; });
    return cases;
  }

  Distribution distribution(std::span<const Match> active) {
    Distribution total{{0, 1}};
    for (std::size_t count = 0; !active.empty(); active = active.subspan(count)) {
      ticker_.tick();
      const std::uint32_t variable = active[0].second->variable;
      for (count = 1; count < active.size() && active[count].second->variable == variable;) ++count;
      Distribution next;
      for (const auto& [made, mass] : effects(active.first(count))) {
        for (const auto& [pattern, chance] : total) {
          // A product that underflows even here would be taken for an impossible value.
          if (chance * mass == 0) throw TooLarge();
          next.emplace_back(patterns_.unite(pattern, made), chance * mass);
        }
      }
      std::ranges::sort(next, {}, &Distribution::value_type::first);
      add_up_runs(next, &Distribution::value_type::first, &Distribution::value_type::second);
      if (next.size() > most_values_) throw TooLarge();
      total = std::move(next);
    }
    return total;
  }

  std::uint32_t tabulate(std::span<const Rule> rules, const Demand& demand) {
    const auto [scope, row_count] = parents(rules);
    if (row_count > max_table_rows) throw TooLarge();
    const std::vector<Match> all = matches(rules, scope);
    std::vector<Distribution> rows(static_cast<std::size_t>(row_count));
    std::vector<Pattern> patterns;
    for (std::size_t row = 0, end = 0; row < rows.size(); ++row) {
      const std::size_t first = end;
      while (end < all.size() && all[end].first == row) ++end;
      rows[row] = distribution(std::span(all).subspan(first, end - first));
      std::erase_if(rows[row], [&](const auto& entry) { return !allows(demand, entry.first); });
      for (const auto& entry : rows[row]) patterns.push_back(entry.first);
    }
    sort_distinct(patterns);
    if (patterns.empty()) patterns.push_back(0);  // The evidence is impossible: the table is all 0.
    if (patterns.size() > most_values_ || patterns.size() * rows.size() > max_table_entries)
      throw TooLarge();

    const auto unit = static_cast<std::uint32_t>(network_.units.size());
    BeliefNetwork::Table table{scope, std::vector<Probability>(rows.size() * patterns.size())};
    table.scope.push_back(unit);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (const auto& [pattern, chance] : rows[row]) {
        table.entries[row + rows.size() * (std::ranges::lower_bound(patterns, pattern) -
                                           patterns.begin())] = chance;
      }
    }
    network_.tables.push_back(std::move(table));
    network_.units.push_back({static_cast<std::uint32_t>(patterns.size())});
    values_.push_back(std::move(patterns));
    return unit;
  }

  const GeneralProblem& problem_;
  const Formula& formula_;
  Families families_;
  Ticker ticker_;
  std::vector<Test> tests_;  // By node.
  std::vector<std::uint8_t> known_;
  Patterns patterns_;
  std::vector<std::vector<Pattern>> values_;  // By unit.
  std::size_t most_values_ = max_values;
  BeliefNetwork network_;
};

}  // namespace

std::optional<BeliefNetwork> make_belief_network(const GeneralProblem& problem,
                                                 const Limits& limits) {
  for (const Merging merging : {Merging::rows, Merging::heads, Merging::none}) {
    try {
      return NetworkMaker(problem, merging, limits).make();
    } catch (const TooLarge&) {
      continue;
    }
  }
  return std::nullopt;
}

Refusable<BeliefNetwork> tables_of(const Problem& program, const Limits& limits) {
  Problem::Spelled spelled = program.spelled(limits);
  // Merging atoms can cut a cycle, and can build in more of the evidence.
  if (GeneralProblem(spelled.model, spelled.events, limits).cyclic ||
      spelled.model.evidence.size() != program.model().evidence.size())
    spelled = {program.model(), program.goal().events};
  const GeneralProblem rules(spelled.model, spelled.events, limits);
  if (rules.cyclic) return Refusal("the program has cycles");
  std::optional<BeliefNetwork> network = make_belief_network(rules, limits);
  if (!network) return Refusal("the tables would be too large");
  return reduced(*std::move(network), limits);
}

}  // namespace oddsmith
