#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "read/graphical/graphical.hpp"
#include "read/table/text.hpp"
#include "support/unicode.hpp"

namespace oddsmith::graphical {
namespace {

class StateFinder {
 public:
  explicit StateFinder(const Network& network) : network_(network) {
    for (const Variable& variable : network.variables)
      numbers_.emplace(variable.name, numbers_.size());
  }

  /// Names may hold `=` themselves, so each one is tried.
  [[nodiscard]] std::vector<Observation> find(const std::string& given, const char* flag,
                                              bool needs_state) const {
    const std::string text = composed(given);
    std::vector<Observation> found;
    if (const auto whole = numbers_.find(text); whole != numbers_.end() && !needs_state) {
      for (std::uint32_t state = 0; state < network_.variables[whole->second].states.size();
           ++state)
        found.push_back({whole->second, state});
      return found;
    }
    const Variable* meant = nullptr;
    for (std::size_t at = 0; (at = text.find('=', at)) != std::string::npos; ++at) {
      const auto variable = numbers_.find(text.substr(0, at));
      if (variable == numbers_.end()) continue;
      meant = &network_.variables[variable->second];
      const auto state = std::ranges::find(meant->states, text.substr(at + 1));
      if (state != meant->states.end())
        return {{variable->second, static_cast<std::uint32_t>(state - meant->states.begin())}};
    }
    if (numbers_.contains(text)) meant = &network_.variables[numbers_.at(text)];
    if (meant != nullptr) {
      throw usage_error(fmt::format("{} has {}, but the states of {} are {}; write VARIABLE=STATE",
                                    flag, table::shown(text), table::shown(meant->name),
                                    some_of(meant->states)));
    }
    std::vector<std::string> names;
    for (const Variable& variable : network_.variables) names.push_back(variable.name);
    throw usage_error(fmt::format("{} has {}, but {} has no such variable; it has {}", flag,
                                  table::shown(text), network_.file, some_of(names)));
  }

 private:
  static std::string some_of(const std::vector<std::string>& names) {
    constexpr std::size_t most = 12;
    std::vector<std::string> shown;
    for (std::size_t i = 0; i < std::min(most, names.size()); ++i)
      shown.push_back(table::shown(names[i]));
    return fmt::format("{}{}", fmt::join(shown, ", "), names.size() > most ? " and more" : "");
  }

  const Network& network_;
  std::map<std::string_view, std::uint32_t> numbers_;
};

}  // namespace

std::string format_of(const std::string& file) {
  std::filesystem::path path(file);
  if (table::folded(path.extension().string()) == "gz") path = path.stem();
  const std::string ending = table::folded(path.extension().string());
  if (ending == "xml" || ending == "xmlbif") return "bifxml";
  return ending == "bif" || ending == "bifxml" || ending == "uai" ? ending : "";
}

Network read_network(const Source& source, const WarningSink& warn, const Limits& limits) {
  const std::string format = format_of(source.name);
  const auto read = format == "bif" ? read_bif : format == "uai" ? read_uai : read_bifxml;
  return read({source.name, composed(source.text)}, warn, limits);
}

std::vector<Observation> read_evidence(std::span<const std::string> evidence,
                                       const Network& network, const Limits& limits) {
  const StateFinder finder(network);
  std::map<std::uint32_t, std::uint32_t> states;
  std::vector<Observation> found;
  for (const std::string& text : evidence) {
    for (const Observation& each :
         text.starts_with('@')
             ? read_uai_evidence(table::read_text(text.substr(1), limits), network)
             : finder.find(text, FLAG("--evidence"), true)) {
      const auto [known, is_new] = states.emplace(each.variable, each.state);
      if (is_new) found.push_back(each);
      if (known->second == each.state) continue;
      throw usage_error(fmt::format(
          "the evidence has both {} and {}; keep one", table::shown(name_of(each, network)),
          table::shown(name_of({each.variable, known->second}, network))));
    }
  }
  return found;
}

Observation read_state(const std::string& text, const char* flag, const Network& network) {
  return StateFinder(network).find(text, flag, true)[0];
}

std::vector<Observation> read_queries(std::span<const std::string> queries,
                                      const Network& network) {
  std::vector<Observation> found;
  for (std::uint32_t variable = 0; variable < network.variables.size() && queries.empty();
       ++variable) {
    for (std::uint32_t state = 0; state < network.variables[variable].states.size(); ++state)
      found.push_back({variable, state});
  }
  const StateFinder finder(network);
  std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
  for (const std::string& text : queries) {
    for (const Observation& each : finder.find(text, FLAG("--query"), false)) {
      if (seen.emplace(each.variable, each.state).second) found.push_back(each);
    }
  }
  return found;
}

std::string name_of(const Observation& observation, const Network& network) {
  const Variable& variable = network.variables[observation.variable];
  return variable.name + "=" + variable.states[observation.state];
}

}  // namespace oddsmith::graphical
