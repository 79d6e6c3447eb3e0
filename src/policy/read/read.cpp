#include "policy/read/read.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "policy/read/early_tests.hpp"
#include "policy/read/translator.hpp"
#include "read/logic/facts.hpp"
#include "read/logic/syntax/printer.hpp"
#include "support/repeats.hpp"

namespace oddsmith::policy {
namespace {

using logic::Fact;
using logic::Term;

constexpr std::size_t max_scenarios = 5'000'000;
constexpr std::size_t max_slots = 1'000'000;
constexpr std::size_t max_values = 5'000'000;

enum Keyword { decide, observed, chance, require, minimize, maximize };
constexpr std::array<logic::Signature, 6> keywords{{{"decide", 3},
                                                    {"observe", 3},
                                                    {"chance", 2},
                                                    {"require", 1},
                                                    {"minimize", 1},
                                                    {"maximize", 1}}};

struct Declaration {
  Value stage;
  bool is_random;
  const Fact* fact;
};

class Reader {
 public:
  Reader(logic::Terms& terms, const Limits& limits)
      : terms_(terms), translator_(terms, problem_.expressions, limits), limits_(limits) {}

  Problem read(const std::vector<std::vector<Fact>>& facts) && {
    for (const Declaration& declaration : in_order(facts)) declare(declaration);
    for (const Fact& fact : facts[chance]) add_chance(enter(fact));
    for (const Fact& fact : facts[require]) {
      problem_.requirements.push_back(translator_.condition(terms_.arg(enter(fact), 0)));
    }
    for (const Fact& fact : facts[minimize]) set_objective(enter(fact), -1);
    for (const Fact& fact : facts[maximize]) set_objective(enter(fact), 1);
    return std::move(problem_);
  }

 private:
  Term enter(const Fact& fact) {
    limits_.check();
    translator_.where = fact.where;
    return fact.term;
  }

  std::vector<Declaration> in_order(const std::vector<std::vector<Fact>>& facts) {
    std::vector<Declaration> declarations;
    std::unordered_map<Term, const Fact*> by_name;
    for (const Keyword keyword : {decide, observed}) {
      for (const Fact& fact : facts[keyword]) {
        const Term name = terms_.arg(enter(fact), 0);
        if (!terms_.callable(name)) {
          translator_.fail(
              "InvalidValue",
              translator_.brief(name) + " cannot be a name; write one such as x or order(3)");
        }
        const auto [known, is_new] = by_name.try_emplace(name, &fact);
        if (!is_new && known->second->term != fact.term) {
          translator_.fail(
              "InvalidValue",
              fmt::format("{} is also declared on line {}; give each variable its own name",
                          translator_.brief(name), known->second->where.line));
        }
        const Value stage = translator_.integer(terms_.arg(fact.term, 1), "a stage");
        if (is_new) declarations.push_back({stage, keyword == observed, &fact});
      }
    }
    std::ranges::stable_sort(declarations, {}, &Declaration::stage);
    return declarations;
  }

  void declare(const Declaration& declaration) {
    const Term term = enter(*declaration.fact);
    Variable variable{logic::print(terms_, terms_.arg(term, 0), 1000),
                      !declaration.is_random,
                      {},
                      {},
                      scenarios_,
                      problem_.slots};
    if (variable.is_decision) {
      read_domain(terms_.arg(term, 2), variable);
      problem_.slots += scenarios_;
      list_at_most(problem_.slots, max_slots, "entries in a policy", variable);
    } else {
      read_distribution(terms_.arg(term, 2), variable);
      scenarios_ *= variable.values.size();
      if (variable.values.size() > 1)
        problem_.uncertain.push_back(static_cast<VariableId>(problem_.variables.size()));
      list_at_most(scenarios_, max_scenarios, "scenarios", variable);
    }
    const auto id = static_cast<VariableId>(problem_.variables.size());
    translator_.declare(terms_.arg(term, 0), problem_.expressions.variable(
                                                 id, variable.values.front(),
                                                 variable.values.back(), variable.is_decision));
    problem_.variables.push_back(std::move(variable));
  }

  void list_at_most(std::size_t count, std::size_t limit, std::string_view what,
                    const Variable& variable) try {
    if (!problem_.unlisted) require_at_most(count, limit, what, variable);
  } catch (const Error& error) {
    problem_.unlisted = error;
  }

  void require_at_most(std::size_t count, std::size_t limit, std::string_view what,
                       const Variable& variable) const {
    if (count <= limit) return;
    translator_.fail(
        "ModelLimit",
        fmt::format(
            "with {} there are {} {}, past the limit of {}; use fewer stages or fewer values",
            variable.name, count, what, limit));
  }

  void read_domain(Term domain, Variable& variable) {
    std::vector<Value>& values = variable.values;
    if (terms_.is(domain, "range", 2)) {
      const Value low = translator_.integer(terms_.arg(domain, 0), "the end of a range");
      const Value high = translator_.integer(terms_.arg(domain, 1), "the end of a range");
      const auto count = static_cast<std::size_t>(std::max<Value>(high - low + 1, 0));
      require_at_most(values_ + count, max_values, "values in the domains", variable);
      values.resize(count);
      std::iota(values.begin(), values.end(), low);
    } else {
      for (const Term item : translator_.list(domain, "range(Low, High) or a list as the domain")) {
        values.push_back(translator_.integer(item, "a value"));
      }
      sort_distinct(values);
    }
    require_at_most(values_ += values.size(), max_values, "values in the domains", variable);
    if (values.empty()) {
      translator_.fail("EmptyDomain",
                       fmt::format("the domain of {}, {}, is empty; give it at least one value",
                                   variable.name, translator_.brief(domain)));
    }
  }

  void read_distribution(Term distribution, Variable& variable) {
    std::map<Value, long double> masses;
    long double total = 0;
    for (const Term item :
         translator_.list(distribution, "a distribution, such as [4:0.5, 5:0.5]")) {
      if (!terms_.is(item, logic::atoms::colon, 2)) {
        translator_.fail("InvalidValue", "expected Value:Probability, such as 4:0.5, found " +
                                             translator_.brief(item));
      }
      const Value value = translator_.integer(terms_.arg(item, 0), "a value");
      const double mass = probability(terms_.arg(item, 1), "a probability");
      if (mass > 0) masses[value] += mass;
      total += mass;
    }
    if (std::abs(total - 1) > 1.000001e-9) {
      translator_.fail("InvalidValue",
                       fmt::format("the probabilities of {} sum to {:.12g}; make them sum to 1, "
                                   "with fractions such as 1/3 if need be",
                                   variable.name, static_cast<double>(total)));
    }
    for (const auto& [value, mass] : masses) {
      variable.values.push_back(value);
      variable.probabilities.push_back(static_cast<double>(mass / total));
    }
  }

  double probability(Term term, std::string_view role) {
    const double value = translator_.real(term, role);
    if (value >= 0 && value <= 1 + 1e-9) return std::min(value, 1.0);
    translator_.fail("InvalidValue",
                     fmt::format("{} must be from 0 to 1, not {}", role, translator_.brief(term)));
  }

  void add_chance(Term term) {
    const Term condition = terms_.arg(term, 0);
    if (translator_.is_factor(condition) && !translator_.is_factor(terms_.arg(term, 1))) {
      translator_.fail(
          "InvalidValue",
          fmt::format("the arguments are swapped; write chance({}, {})",
                      translator_.brief(terms_.arg(term, 1)), translator_.brief(condition)));
    }
    problem_.chances.push_back({translator_.condition(condition),
                                probability(terms_.arg(term, 1), "a threshold"),
                                translator_.brief(condition)});
  }

  void set_objective(Term term, double sign) {
    if (std::exchange(problem_.has_objective, true)) {
      translator_.fail("InvalidValue",
                       "there is more than one objective; add them up in one, as with sum([...])");
    }
    problem_.sign = sign;
    problem_.objective = translator_.objective(terms_.arg(term, 0), sign);
  }

  logic::Terms& terms_;
  Problem problem_;
  Translator translator_;
  const Limits& limits_;
  std::size_t scenarios_ = 1;
  std::size_t values_ = 0;
};

}  // namespace

Problem read_problem(const Source& source, const WarningSink& warn, const Limits& limits) {
  logic::Terms terms;
  std::optional<EarlyTests> early;
  const auto check = [&](const std::vector<std::vector<Fact>>& derived, Term goal) {
    if (!early) {
      early.emplace(terms).declare(derived[decide]);
      early->declare(derived[observed]);
    }
    return early->check(goal);
  };
  const auto facts = logic::derive_facts(source, keywords, terms, check, warn, limits);
  if (facts[decide].empty()) {
    throw input_error("NothingToOptimise",
                      "the model declares no decisions; declare one as decide(x, 1, range(0, 9))",
                      {source.name, 1, 1});
  }
  return Reader(terms, limits).read(facts);
}

bool states_problem(const Source& source, const Limits& limits) {
  return logic::states_facts_of(source, keywords[decide], limits);
}

}  // namespace oddsmith::policy
