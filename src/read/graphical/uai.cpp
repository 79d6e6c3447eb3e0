#include <fmt/core.h>

#include <charconv>

#include "read/graphical/builder.hpp"
#include "read/graphical/words.hpp"
#include "read/table/text.hpp"

namespace oddsmith::graphical {
namespace {

constexpr std::size_t most_states = 10'000'000;

std::uint32_t next_count(Words& words, const std::string& file, const char* what,
                         std::size_t below) {
  const std::string_view word = words.next();
  std::uint32_t value = 0;
  const auto [rest, fault] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (fault == std::errc() && rest == word.data() + word.size() && value < below) return value;
  if (word.starts_with('#'))
    throw input_error("ModelError",
                      "UAI has no comments. pyAgrum writes them, and also orders its tables in "
                      "another way; from there, save a Bayesian network as BIF or BIFXML",
                      {file, words.line(), 1});
  throw input_error(
      "ModelError",
      fmt::format("expected {}, a whole number below {}, but found {}", what, below,
                  word.empty() ? "the end of the file; is it whole?" : table::shown(word)),
      {file, words.line(), 1});
}

}  // namespace

Network read_uai(const Source& source, const WarningSink& warn, const Limits& limits) {
  Builder builder(source, warn);
  Words words(source.text, false);
  Ticker ticker(limits);
  const auto count = [&](const char* what, std::size_t below) {
    ticker.tick();
    return next_count(words, source.name, what, below);
  };
  const std::string kind = table::folded(words.next());
  if (kind != "bayes" && kind != "markov")
    throw builder.error(words.line(), "a UAI file starts with BAYES or MARKOV; is this one?");
  const std::uint32_t variables = count("the number of variables", source.text.size());
  for (std::size_t index = 0, all = 0; index < variables; ++index) {
    Variable variable{std::to_string(index), {}};
    variable.states.resize(count("a number of states", most_states + 1 - all));
    variable.line = words.line();
    all += variable.states.size();
    for (std::size_t state = 0; std::string & name : variable.states)
      name = std::to_string(state++);
    builder.add_variable(std::move(variable));
  }
  std::vector<BeliefNetwork::Table> tables(count("the number of tables", source.text.size()));
  for (BeliefNetwork::Table& own : tables) {
    for (std::uint32_t left = count("the size of a scope", variables + 1); left > 0; --left)
      own.scope.push_back(count("a variable", variables));
    std::ranges::reverse(own.scope);
  }
  std::vector<int> lines;
  bool is_bayesian = kind == "bayes";
  for (BeliefNetwork::Table& own : tables) {
    const std::size_t given = count("the size of a table", 0xFFFFFFFFU);
    lines.push_back(words.line());
    if (const std::size_t size = builder.size_of(own.scope, words.line()); size != given)
      throw builder.error(
          words.line(),
          fmt::format("this table needs {} entries for its scope, but is said to have {}", size,
                      given));
    for (; own.entries.size() < given; ticker.tick()) {
      const std::string_view word = words.next();
      own.entries.push_back(builder.entry(word, words.line()));
    }
    if (!is_bayesian || (!own.scope.empty() && builder.has_distributions(own))) continue;
    is_bayesian = false;
    if (warn)
      warn({source.name, lines.back(), 1},
           "this table is no distribution, so the file is read as a Markov network");
  }
  if (!words.next().empty())
    throw builder.error(words.line(),
                        "there is more after the last table; check the number of tables");
  for (std::size_t index = 0; index < tables.size() && is_bayesian; ++index)
    builder.add_definition(std::move(tables[index]), lines[index]);
  for (std::size_t index = 0; index < tables.size() && !is_bayesian; ++index)
    builder.add_weights(std::move(tables[index]));
  if (!is_bayesian) builder.add_weights({{}, {1}});
  return std::move(builder).finish();
}

std::vector<Observation> read_uai_evidence(const Source& source, const Network& network) {
  std::size_t total = 0;
  for (Words all(source.text, false); !all.next().empty();) ++total;
  Words words(source.text, false);
  const auto count = [&](const char* what, std::size_t below) {
    return next_count(words, source.name, what, below);
  };
  const auto miscounted = [&] {
    return input_error("ModelError",
                       "evidence is a count, and so many pairs of a variable and its state; keep "
                       "one case, and check the count",
                       {source.name, words.line(), 1});
  };
  // The form of 2010 has the number of cases before it.
  if (total > 0 && total % 2 == 0 && count("the number of cases", 0xFFFFFFFFU) != 1)
    throw miscounted();
  if (total > 0 && count("the number of observed variables", 0xFFFFFFFFU) != (total - 1) / 2)
    throw miscounted();
  std::vector<Observation> found(total == 0 ? 0 : (total - 1) / 2);
  for (auto& [variable, state] : found) {
    variable = count("a variable", network.variables.size());
    state = count("its state", network.variables[variable].states.size());
  }
  return found;
}

}  // namespace oddsmith::graphical
