#include "api/tunables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "search/methods.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

/// `field(tuning)` is a reference to the option's value.
template <class Field>
Tunable number(std::string name, Field field, double low, double high, std::string condition,
               std::string help) {
  Tuning defaults;
  using Value = std::remove_reference_t<decltype(field(defaults))>;
  constexpr bool whole = std::is_integral_v<Value>;
  return {std::move(name),
          whole ? "integer" : "real",
          fmt::format("{}..{}", static_cast<Value>(low), static_cast<Value>(high)),
          fmt::format("{}", field(defaults)),
          std::move(condition),
          std::move(help),
          [=](Tuning& tuning, const std::string& text) {
            double value = 0;
            const auto [end, error] =
                std::from_chars(text.data(), text.data() + text.size(), value);
            if (error != std::errc() || end != text.data() + text.size()) return false;
            if (!(value >= low && value <= high)) return false;
            field(tuning) = static_cast<Value>(value);
            return static_cast<double>(field(tuning)) == value;
          }};
}

/// The choices are in the order of the field's values, from 0.
template <class Field>
Tunable choice(std::string name, Field field, std::vector<std::string> choices,
               std::string condition, std::string help) {
  Tuning defaults;
  using Value = std::remove_reference_t<decltype(field(defaults))>;
  return {std::move(name),
          std::is_same_v<Value, bool> ? "boolean" : "choice",
          fmt::format("{}", fmt::join(choices, "|")),
          choices[static_cast<std::size_t>(field(defaults))],
          std::move(condition),
          std::move(help),
          [=](Tuning& tuning, const std::string& text) {
            const auto found = std::ranges::find(choices, text);
            if (found != choices.end()) field(tuning) = static_cast<Value>(found - choices.begin());
            return found != choices.end();
          }};
}

template <class Field>
Tunable flag(std::string name, Field field, std::string condition, std::string help) {
  return choice(std::move(name), field, {"false", "true"}, std::move(condition), std::move(help));
}

}  // namespace

#define FIELD(path) ([](Tuning & tuning) -> auto& { return tuning.path; })

std::vector<Tunable> tunables() {
  return {
      number("circuit.max-products", FIELD(compile.max_products), 1, 2e9, "",
             "Largest circuit, in multiplications a sweep"),
      choice("diagram", FIELD(compile.representation), {"auto", "network", "factors", "bdd"}, "",
             "What the circuit is built from"),
      number("bdd.max-nodes", FIELD(compile.max_nodes), 1, bdd::max_nodes, "diagram=bdd",
             "Most live nodes"),
      choice("bdd.order", FIELD(compile.order), {"auto", "decomposition", "frontier", "derivation"},
             "diagram=bdd", "Where the first variable order comes from"),
      choice("bdd.reorder", FIELD(compile.reorder), {"none", "static", "dynamic"}, "diagram=bdd",
             "Reorder once the diagram is built, or also whenever it has doubled"),
      choice("bdd.technique", FIELD(compile.reordering.technique),
             {"sifting", "symmetric-sifting", "group-sifting", "window", "annealing", "genetic",
              "random"},
             "bdd.reorder!=none", "How to look for a better order"),
      flag("bdd.converging", FIELD(compile.reordering.converging), "bdd.technique=*sifting|window",
           "Repeat passes until one gains nothing"),
      number("bdd.max-swaps", FIELD(compile.reordering.max_swaps), 1, 1e12, "bdd.technique!=window",
             "Exploring swaps in one pass"),
      number("bdd.max-sifted", FIELD(compile.reordering.max_sifted), 1, 1e9,
             "bdd.technique=*sifting", "Variables moved in one pass"),
      number("bdd.max-growth", FIELD(compile.reordering.max_growth), 1, 100,
             "bdd.technique=*sifting", "Growth at which a variable turns back"),
      number("bdd.window", FIELD(compile.reordering.window_size), 2, 4, "bdd.technique=window",
             "Variables permuted at once"),
      number("all.max-atoms", FIELD(max_listed), 1, 1e12, "--all",
             "Longest list of strategies, in atoms plus strategies"),
      flag("vector", FIELD(search.vector), "", "Use the processor's AVX2 instructions"),
      number("fronts.beam", FIELD(search.beam), 0, 1024, "method=fronts",
             "Entries kept for each cost when looking for an incumbent"),
      choice("fronts.sieve", FIELD(search.sieve), {"auto", "on", "off"}, "method=fronts",
             "Find the surviving joins from the opposite front"),
      choice("fronts.pricing", FIELD(search.pricing), {"auto", "on", "off"}, "method=fronts",
             "Start from fronts in which the constraints have prices"),
      number("fronts.first-slack", FIELD(search.first_slack), 0, 100, "method=fronts",
             "First tolerance, as a share of the largest weight"),
      number("fronts.shrink", FIELD(search.shrink), 0, 0.95, "method=fronts",
             "Factor on the tolerance after each pass"),
  };
}

#undef FIELD

std::string method_summaries() {
  std::string text;
  for (const Method& method : methods())
    text += fmt::format("{}{}: {}", text.empty() ? "" : "\n", method.name, method.summary);
  return text;
}

Tuning tune(const Options& options) {
  Tuning tuning;
  tuning.compile.seed = options.seed;
  if (options.settings.empty()) return tuning;
  const std::vector<Tunable> table = tunables();
  for (const auto& [name, value] : options.settings) {
    const auto found = std::ranges::find(table, name, &Tunable::name);
    if (found == table.end()) {
      throw usage_error(
          fmt::format("there is no option '{}'; `oddsmith options` lists them", name));
    }
    if (!found->set(tuning, value)) {
      throw usage_error(fmt::format("the option {} takes the {} values {}, not '{}'", name,
                                    found->type, found->range, value));
    }
  }
  return tuning;
}

}  // namespace oddsmith
