#include "oracle/policies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "support/random.hpp"

namespace oddsmith::oracle {
namespace {

using Int = std::int64_t;
using Operation = std::pair<const char*, Int (*)(const Values&)>;

Int floored(Int a, Int b) {
  return static_cast<Int>(std::floor(static_cast<double>(a) / static_cast<double>(b)));
}

// In a pattern, # stands for a number and ? for a condition.
const std::vector<Operation> numbers{
    {"# + #", [](const Values& x) { return x[0] + x[1]; }},
    {"# - #", [](const Values& x) { return x[0] - x[1]; }},
    {"sum([#, 2*#, -(#)])", [](const Values& x) { return x[0] + 2 * x[1] - x[2]; }},
    {"# * # + #", [](const Values& x) { return x[0] * x[1] + x[2]; }},
    {"# ** 2", [](const Values& x) { return x[0] * x[0]; }},
    {"# // (abs(#) + 1)", [](const Values& x) { return floored(x[0], std::abs(x[1]) + 1); }},
    {"# div -2", [](const Values& x) { return floored(x[0], -2); }},
    {"# mod max(2, #)",
     [](const Values& x) {
       return x[0] - std::max<Int>(2, x[1]) * floored(x[0], std::max<Int>(2, x[1]));
     }},
    {"# mod -3", [](const Values& x) { return x[0] + 3 * floored(x[0], -3); }},
    {"min([#, #, #])", [](const Values& x) { return std::ranges::min(x); }},
    {"if(?, #, #)", [](const Values& x) { return x[0] != 0 ? x[1] : x[2]; }},
    {"? * #", [](const Values& x) { return x[0] * x[1]; }},
};
const std::vector<Operation> tests{
    {"# =< #", [](const Values& x) -> Int { return x[0] <= x[1]; }},
    {"# + # > #", [](const Values& x) -> Int { return x[0] + x[1] > x[2]; }},
    {"# * # >= # - #", [](const Values& x) -> Int { return x[0] * x[1] >= x[2] - x[3]; }},
    {"2*# - # + # =< 3*# + 1",
     [](const Values& x) -> Int { return 2 * x[0] - x[1] + x[2] <= 3 * x[3] + 1; }},
    {"# < # + 2", [](const Values& x) -> Int { return x[0] < x[1] + 2; }},
    {"# =:= #", [](const Values& x) -> Int { return x[0] == x[1]; }},
    {"# =\\= #", [](const Values& x) -> Int { return x[0] != x[1]; }},
    {"all_different([#, #, #])",
     [](const Values& x) -> Int { return std::set(x.begin(), x.end()).size() == 3; }},
    {"element(#, [#, 1, #], #)",
     [](const Values& x) -> Int {
       return x[0] >= 1 && x[0] <= 3 && Values{x[1], 1, x[2]}[x[0] - 1] == x[3];
     }},
    {"table([#, #], [[0, 1], [1, 1], [1, 2], [2, 0], [2, 3], [3, 1], [-1, 2]])",
     [](const Values& x) -> Int {
       return std::set<Values>{{0, 1}, {1, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 1}, {-1, 2}}.contains(x);
     }},
};
const std::vector<Operation> connectives{
    {"?, ?", [](const Values& x) { return x[0] & x[1]; }},
    {"or([?, ?, ?])", [](const Values& x) { return x[0] | x[1] | x[2]; }},
    {"\\+ ? ; ?", [](const Values& x) { return (1 - x[0]) | x[1]; }},
    {"? -> ? ; ?", [](const Values& x) { return x[0] != 0 ? x[1] : x[2]; }},
    {"? xor ?", [](const Values& x) { return x[0] ^ x[1]; }},
};
const std::vector<std::vector<double>> distributions{{1},
                                                     {0.5, 0.5},
                                                     {0.25, 0.75},
                                                     {0.9, 0.1},
                                                     {1 / M_PI, 1 - 1 / M_PI},
                                                     {1 / 3.0, 1 / 3.0, 1 / 3.0},
                                                     {0.2, 0.5, 0.3}};
const std::vector<double> thresholds{0.1, 0.25, 1 / 3.0, 0.4, 0.5, 0.5, 0.6, 2 / 3.0, 0.75, 0.9, 1};

class Maker {
 public:
  explicit Maker(Random& random) : random_(random) {}

  StagedProblem make() && {
    const int stages = 1 + static_cast<int>(random_.below(4));
    for (int stage = 1; stage <= stages; ++stage) {
      for (int i = stage == stages ? 0 : static_cast<int>(random_.below(5) == 0);
           i < 1 + (random_.below(3) == 0); ++i) {
        add_variable(stage, random_.below(8) == 0 ? 1 : 2 + random_.below(3), {});
      }
      for (int i = static_cast<int>(random_.below(6) == 0); i < 1 + (random_.below(3) == 0); ++i) {
        const std::vector<double>& masses = pick(distributions);
        add_variable(stage, masses.size(), masses);
      }
    }
    for (std::uint32_t i = random_.below(4); i > 0; --i)
      problem_.chances.emplace_back(condition(random_.below(3)), pick(thresholds));
    if (random_.below(4) == 0) problem_.requirements.push_back(condition(random_.below(3)));
    if (random_.below(3) != 0)
      problem_.objective = apply(numbers[2 + random_.below(2)], random_.below(3));
    problem_.minimize = random_.below(2) == 0;
    return std::move(problem_);
  }

 private:
  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[random_.below(items.size())];
  }

  void add_variable(int stage, std::size_t size, const std::vector<double>& masses) {
    Values values{static_cast<Int>(random_.below(3)) - 1};
    while (values.size() < size)
      values.push_back(values.back() + 1 + static_cast<Int>(random_.below(4) == 0));
    const std::string name =
        fmt::format(fmt::runtime(masses.empty() ? "x({})" : "s{}"), problem_.variables.size());
    problem_.variables.push_back({name, stage, values, masses});
  }

  Formula number(std::uint32_t depth) {
    if (depth > 0 && random_.below(2) == 0) return apply(pick(numbers), depth - 1);
    if (random_.below(8) == 0) {
      const Int constant = random_.below(4);
      return {std::to_string(constant), [constant](const Values&) { return constant; }};
    }
    const std::size_t index = random_.below(problem_.variables.size());
    return {problem_.variables[index].name,
            [index](const Values& values) { return values[index]; }};
  }

  Formula condition(std::uint32_t depth) {
    return depth > 0 && random_.below(3) == 0 ? apply(pick(connectives), depth - 1)
                                              : apply(pick(tests), depth);
  }

  Formula apply(const Operation& operation, std::uint32_t depth) {
    std::string text = "(";
    std::vector<Formula> operands;
    for (const char each : std::string_view(operation.first)) {
      if (each == '#' || each == '?') {
        text += operands.emplace_back(each == '#' ? number(depth) : condition(depth)).text;
      } else {
        text += each;
      }
    }
    return {text + ")", [operands, function = operation.second](const Values& values) {
              Values x(operands.size());
              for (std::size_t i = 0; i < x.size(); ++i) x[i] = operands[i].value(values);
              return function(x);
            }};
  }

  Random& random_;
  StagedProblem problem_;
};

double policy_count(const StagedProblem& problem) {
  double policies = 1;
  double histories = 1;
  for (const auto& variable : problem.variables) {
    const auto size = static_cast<double>(variable.values.size());
    if (variable.probabilities.empty()) {
      policies *= std::pow(size, histories);
    } else {
      histories *= size;
    }
  }
  return policies;
}

using Slot = std::pair<std::size_t, Values>;  // A decision and what was seen before it.

/// Every scenario, with the slots on its way.
struct Tree {
  struct Scenario {
    Values values;
    Values seen;
    std::vector<std::size_t> slots;
    double probability = 1;
  };

  explicit Tree(const StagedProblem& problem) {
    for (std::size_t id = 0; id < problem.variables.size(); ++id) {
      const auto& variable = problem.variables[id];
      for (Scenario& scenario : std::exchange(scenarios, {})) {
        for (std::size_t i = 0; i < variable.probabilities.size(); ++i) {
          Scenario& next = scenarios.emplace_back(scenario);
          next.values.push_back(variable.values[i]);
          next.seen.push_back(variable.values[i]);
          next.probability *= variable.probabilities[i];
        }
        if (!variable.probabilities.empty()) continue;
        scenario.values.push_back(0);
        scenario.slots.push_back(slots.size());
        slots.emplace_back(id, scenario.seen);
        scenarios.push_back(scenario);
      }
    }
  }

  Verdict play(const StagedProblem& problem, const Values& policy) {
    const std::vector<double> zeros(problem.chances.size());
    Verdict verdict{true, zeros, zeros};
    for (auto& [values, seen, path, probability] : scenarios) {
      for (const std::size_t slot : path) values[slots[slot].first] = policy[slot];
      for (const Formula& each : problem.requirements) verdict.satisfies &= each.value(values) != 0;
      for (std::size_t i = 0; i < problem.chances.size(); ++i) {
        const bool holds = problem.chances[i].first.value(values) != 0;
        (holds ? verdict.chances : verdict.failures)[i] += probability;
      }
      if (problem.objective)
        verdict.objective += probability * static_cast<double>(problem.objective->value(values));
    }
    for (std::size_t i = 0; i < problem.chances.size(); ++i)
      verdict.satisfies &= verdict.chances[i] >= problem.chances[i].second - 1e-13;
    return verdict;
  }

  std::vector<Scenario> scenarios{1};
  std::vector<Slot> slots;
};

/// By slot; nothing if the policy has too many rules, or a value outside its domain.
std::optional<Values> values_of(const StagedProblem& problem, const Tree& tree,
                                const std::vector<PolicyRule>& policy) {
  std::map<std::pair<std::string, Values>, Int> rules;
  for (const PolicyRule& rule : policy) rules[{rule.variable, rule.observed}] = rule.value;
  bool is_legal = policy.size() == tree.slots.size();
  Values values;
  for (const auto& [id, seen] : tree.slots) {
    values.push_back(rules.at({problem.variables[id].name, seen}));
    is_legal &= std::ranges::count(problem.variables[id].values, values.back()) == 1;
  }
  return is_legal ? std::optional(values) : std::nullopt;
}

}  // namespace

std::string StagedProblem::text() const {
  std::string text;
  for (const auto& [name, stage, values, probabilities] : variables) {
    std::vector<std::string> items;
    for (std::size_t i = 0; i < values.size(); ++i) {
      items.push_back(probabilities.empty() ? std::to_string(values[i])
                                            : fmt::format("{}:{}", values[i], probabilities[i]));
    }
    text += fmt::format("{}({}, {}, [{}]).\n", probabilities.empty() ? "decide" : "observe", name,
                        stage, fmt::join(items, ", "));
  }
  for (const auto& [condition, threshold] : chances)
    text += fmt::format("chance({}, {}).\n", condition.text, threshold);
  for (const Formula& each : requirements) text += fmt::format("require({}).\n", each.text);
  if (objective)
    text += fmt::format("{}(expected({})).\n", minimize ? "minimize" : "maximize", objective->text);
  return text;
}

StagedProblem random_staged_problem(std::uint64_t seed, double max_policies) {
  Random random(seed);
  for (;;) {
    StagedProblem problem = Maker(random).make();
    const double count = policy_count(problem);
    if (count <= max_policies && count >= std::cbrt(max_policies)) return problem;
  }
}

std::optional<std::size_t> policy_number(const StagedProblem& problem,
                                         const std::vector<PolicyRule>& policy) {
  const Tree tree(problem);
  const std::optional<Values> values = values_of(problem, tree, policy);
  if (!values) return std::nullopt;
  std::size_t number = 0;
  for (std::size_t slot = values->size(); slot-- > 0;) {
    const Values& domain = problem.variables[tree.slots[slot].first].values;
    number = number * domain.size() + (std::ranges::find(domain, (*values)[slot]) - domain.begin());
  }
  return number;
}

Verdict judge(const StagedProblem& problem, const std::vector<PolicyRule>& policy) {
  Tree tree(problem);
  const std::optional<Values> values = values_of(problem, tree, policy);
  return values ? tree.play(problem, *values) : Verdict{false, {}, {}};
}

std::vector<Verdict> judge_all(const StagedProblem& problem) {
  Tree tree(problem);
  std::vector<Verdict> verdicts(static_cast<std::size_t>(policy_count(problem)));
  Values policy(tree.slots.size());
  for (std::size_t number = 0; number < verdicts.size(); ++number) {
    for (std::size_t slot = 0, rest = number; slot < policy.size(); ++slot) {
      const Values& domain = problem.variables[tree.slots[slot].first].values;
      policy[slot] = domain[rest % domain.size()];
      rest /= domain.size();
    }
    verdicts[number] = tree.play(problem, policy);
  }
  return verdicts;
}

Census enumerate_policies(const StagedProblem& problem) {
  Census census;
  for (const Verdict& verdict : judge_all(problem)) {
    if (!verdict.satisfies) continue;
    ++census.count;
    const double best = census.optimum.value_or(verdict.objective);
    census.optimum =
        problem.minimize ? std::min(best, verdict.objective) : std::max(best, verdict.objective);
  }
  return census;
}

}  // namespace oddsmith::oracle
