#include "read/graphical/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include "read/table/text.hpp"
#include "support/repeats.hpp"

namespace oddsmith::graphical {
namespace {

constexpr std::size_t most_entries = 100'000'000;
/// Published tables have as few as two decimals.
constexpr Probability rounding_of_a_row = 0.0201L;
constexpr Probability unremarkable_rounding = 1e-3L;

}  // namespace

void Builder::add_variable(Variable variable) {
  const std::string name = table::shown(variable.name);
  if (variable.name.empty()) throw error(variable.line, "this variable has no name; give it one");
  if (variable.states.empty()) throw error(variable.line, name + " has no states; list them");
  std::vector<std::string_view> states(variable.states.begin(), variable.states.end());
  std::ranges::sort(states);
  if (const auto twice = std::ranges::adjacent_find(states); twice != states.end())
    throw error(variable.line,
                name + " has two states called " + table::shown(*twice) + "; rename one");
  if (!numbers_.emplace(variable.name, network_.variables.size()).second)
    throw error(variable.line, "a second variable is called " + name + "; rename one");
  network_.beliefs.units.push_back({static_cast<std::uint32_t>(states.size())});
  network_.variables.push_back(std::move(variable));
  definitions_.emplace_back(std::vector{static_cast<std::uint32_t>(definitions_.size())}, 0);
}

std::uint32_t Builder::find(std::string_view name, int line) const {
  const auto found = numbers_.find(name);
  if (found != numbers_.end()) return found->second;
  throw error(line, "there is no variable " + table::shown(name) +
                        "; check its spelling, or declare it first");
}

std::size_t Builder::size_of(const std::vector<std::uint32_t>& scope, int line) {
  std::vector<std::uint32_t> distinct = scope;
  sort_distinct(distinct);
  if (distinct.size() < scope.size())
    throw error(line, "this table has a variable twice; list each once");
  std::size_t size = 1;
  for (const std::uint32_t index : scope) {
    size *= variable(index).states.size();
    if (size + entries_ > most_entries)
      throw error(line,
                  "the tables have over 100,000,000 entries; give some variables fewer parents");
  }
  entries_ += size;
  return size;
}

Probability Builder::entry(std::string_view text, int line, bool is_utility) const {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [rest, fault] =
      std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  if (fault == std::errc() && rest == end &&
      (is_utility ? std::abs(value) <= 1e100 : value >= 0 && std::isfinite(value)))
    return value;
  throw error(line, fmt::format("expected a number from {}, with a decimal point, but found {}",
                                is_utility ? "-1e100 to 1e100" : "0 to 1e308",
                                text.empty() ? "the end of the file" : table::shown(text)));
}

bool Builder::has_distributions(const BeliefNetwork::Table& table) const {
  const std::size_t size = variable(table.scope[0]).states.size();
  for (std::size_t at = 0; at < table.entries.size(); at += size) {
    const Probability* row = &table.entries[at];
    if (std::abs(std::reduce(row, row + size) - 1) > unremarkable_rounding) return false;
  }
  return true;
}

std::string Builder::row_text(const BeliefNetwork::Table& table, std::size_t row) const {
  std::string given;
  for (const std::uint32_t index : std::span(table.scope).subspan(1)) {
    const Variable& parent = variable(index);
    given = fmt::format("{}={}{}{}", parent.name, parent.states[row % parent.states.size()],
                        given.empty() ? "" : ", ", given);
    row /= parent.states.size();
  }
  return table::shown(variable(table.scope[0]).name) +
         (given.empty() ? "" : " given " + table::shown(given));
}

void Builder::add_definition(BeliefNetwork::Table table, int line) {
  const Variable& own = variable(table.scope[0]);
  if (std::exchange(definitions_[table.scope[0]], {table.scope, line}).second > 0)
    throw error(line, table::shown(own.name) + " has a second table; keep one");
  for (const std::uint32_t parent : std::span(table.scope).subspan(1)) {
    if (variable(parent).kind == Variable::Kind::utility)
      throw error(line, fmt::format("{} depends on the utility {}; remove that arc",
                                    table::shown(own.name), table::shown(variable(parent).name)));
  }
  if (own.kind == Variable::Kind::chance) return add_distributions(std::move(table), line);
  table.scope.erase(table.scope.begin());
  if (own.kind == Variable::Kind::utility) network_.utilities.push_back(std::move(table));
}

void Builder::add_distributions(BeliefNetwork::Table table, int line) {
  const Variable& own = variable(table.scope[0]);
  for (std::size_t row = 0; row * own.states.size() < table.entries.size(); ++row) {
    const std::span<Probability> chances =
        std::span(table.entries).subspan(row * own.states.size(), own.states.size());
    const Probability sum = std::reduce(chances.begin(), chances.end());
    const auto complaint = [&](const char* sequel) {
      return fmt::format("the probabilities of {} add up to {:.6g}{}", row_text(table, row),
                         static_cast<double>(sum), sequel);
    };
    if (std::abs(sum - 1) > rounding_of_a_row)
      throw error(line, complaint(", not 1; correct that row"));
    if (std::abs(sum - 1) > unremarkable_rounding && warn_ && !std::exchange(has_warned_, true))
      warn_({network_.file, line, 1}, complaint("; such rows are scaled to 1"));
    for (Probability& chance : chances) chance /= sum;
  }
  network_.beliefs.tables.push_back(std::move(table));
}

void Builder::add_weights(BeliefNetwork::Table table) {
  network_.is_bayesian = false;
  network_.beliefs.tables.push_back(std::move(table));
}

std::vector<std::uint32_t> Builder::sorted() const {
  std::vector<std::uint32_t> order;
  std::vector<std::size_t> next(
      definitions_.size());  // By variable: 0, or its next parent's place.
  const auto scope_of = [&](std::uint32_t index) -> const std::vector<std::uint32_t>& {
    return definitions_[index].first;
  };
  for (std::uint32_t start = 0; start < definitions_.size(); ++start) {
    std::vector<std::uint32_t> path(next[start] == 0 ? 1 : 0, start);
    next[start] = std::max<std::size_t>(next[start], 1);
    while (!path.empty()) {
      const std::uint32_t own = path.back();
      const std::size_t place = next[own]++;
      if (place == scope_of(own).size()) {
        order.push_back(own);
        path.pop_back();
      } else if (const std::uint32_t parent = scope_of(own)[place]; next[parent] == 0) {
        next[parent] = 1;
        path.push_back(parent);
      } else if (next[parent] <= scope_of(parent).size()) {
        throw error(
            definitions_[own].second,
            fmt::format(
                "{} depends on {}, which depends on it in turn; remove an arc of that cycle",
                table::shown(variable(own).name), table::shown(variable(parent).name)));
      }
    }
  }
  return order;
}

Network Builder::finish() && {
  if (network_.variables.empty())
    throw error(1, "there is no variable in this file; is it a network?");
  for (std::uint32_t index = 0; index < definitions_.size() && network_.is_bayesian; ++index) {
    if (definitions_[index].second == 0 && variable(index).kind != Variable::Kind::decision)
      throw error(variable(index).line,
                  table::shown(variable(index).name) +
                      " has no table; add one, or check that the file is whole");
  }
  for (const std::uint32_t index : sorted()) {
    const std::vector<std::uint32_t>& scope = definitions_[index].first;
    if (variable(index).kind == Variable::Kind::decision)
      network_.decisions.push_back({index, {scope.begin() + 1, scope.end()}});
  }
  return std::move(network_);
}

}  // namespace oddsmith::graphical
