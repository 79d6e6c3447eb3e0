#include "read/problem/scenarios.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "read/network/formats/edge_table.hpp"
#include "read/problem/load.hpp"
#include "read/table/reader.hpp"
#include "read/table/text.hpp"
#include "support/decimal.hpp"
#include "support/error.hpp"
#include "support/unicode.hpp"

namespace oddsmith {
namespace {

constexpr std::size_t most_listed_scenarios = 1000;
/// Thirds that are written with six digits add up to 1 within this.
constexpr double rounding_of_scenarios = 2e-6;

class ScenarioList {
 public:
  void add(const std::string& given, double chance, const Location& where) {
    const std::string name = composed(given);
    if (name.empty()) throw fault("a scenario has no name; give it one", where);
    if (std::ranges::count(list_, name, &Scenario::name) > 0)
      throw fault("a second scenario is called " + table::shown(name) + "; give each its own name",
                  where);
    if (!(chance >= 0 && chance <= 1)) {
      throw fault(fmt::format("the chance of the scenario {} must be from 0 to 1, not {}",
                              table::shown(name), chance),
                  where);
    }
    if (list_.size() == most_listed_scenarios)
      throw fault(fmt::format("there are over {} scenarios; merge some", most_listed_scenarios),
                  where);
    list_.push_back({name, chance});
    chances_.push_back(chance);
    last_ = where;
  }

  std::vector<Scenario> finish() && {
    const auto total = static_cast<double>(decimal_sum(chances_));
    if (std::abs(total - 1) > rounding_of_scenarios) {
      throw fault(
          fmt::format("the chances of the scenarios add up to {:.10g}, not 1; {}", total,
                      total < 1 ? "correct them, or add a scenario for the rest" : "correct them"),
          last_);
    }
    for (Scenario& each : list_) each.probability /= total;
    std::erase_if(list_, [](const Scenario& each) { return each.probability == 0; });
    return std::move(list_);
  }

 private:
  static Error fault(const std::string& message, const Location& where) {
    return where.file.empty() ? usage_error(message) : input_error("NetworkError", message, where);
  }

  std::vector<Scenario> list_;
  std::vector<double> chances_;
  Location last_;
};

void read_table(const Source& source, table::Decimal mark, ScenarioList& list,
                const Limits& limits) {
  table::Reader rows(source, limits, true);
  network::Header header;
  if (rows.next()) header.assign(rows.cells().begin(), rows.cells().end());
  const auto names = network::position_in(header, "name");
  const auto chances = network::position_in(header, "probability");
  const Location head{source.name, std::max(1, rows.line()), 1};
  if (!names || !chances) {
    throw input_error(
        "NetworkError",
        "a table of scenarios has the columns name and probability, but this one has " +
            network::listed(header),
        head);
  }
  if (!rows.next())
    throw input_error("NetworkError", "there is no scenario under this header", head);
  do {
    rows.require_at_most(header.size());
    const std::string_view cell = rows[*chances];
    // No chance has thousands, so a comma in it is a decimal mark.
    const std::optional<double> chance =
        mark == table::Decimal::unknown ? table::any_number(cell) : table::parse_number(cell, mark);
    if (!chance) {
      throw input_error(
          "NetworkError",
          "the probability " + table::shown(cell) + " is no number; write one from 0 to 1",
          rows.where());
    }
    list.add(std::string(rows[*names]), *chance, rows.where());
  } while (rows.next());
}

}  // namespace

std::vector<Scenario> read_scenarios(const NetworkProblem& problem, const Limits& limits) {
  if (problem.scenarios.empty() && problem.scenarios_file.empty()) return {{"", 1}};
  ScenarioList list;
  for (const auto& [name, chance] : problem.scenarios) list.add(name, chance, {});
  if (!problem.scenarios_file.empty())
    read_table(table::read_text(problem.scenarios_file, limits), decimal_mark(problem.input), list,
               limits);
  return std::move(list).finish();
}

std::string in_scenario(std::string text, const Scenario& scenario) {
  constexpr std::string_view mark = "{scenario}";
  if (scenario.name.empty() && varies_by_scenario(text)) {
    throw usage_error(table::shown(text) +
                      " stands for a column in each scenario, but there are none; pass " FLAG(
                          "--scenario NAME=CHANCE") " or " FLAG("--scenarios FILE"));
  }
  for (std::size_t at = 0; (at = text.find(mark, at)) != std::string::npos;
       at += scenario.name.size())
    text.replace(at, mark.size(), scenario.name);
  return text;
}

}  // namespace oddsmith
