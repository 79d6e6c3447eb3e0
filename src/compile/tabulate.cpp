#include "compile/compile.hpp"

#include <bit>

#include "compile/chances.hpp"

namespace oddsmith {

// Decisions that share no event get the same colour and are switched together, so one sweep for
// each assignment to the colours fills all tables.
std::optional<Network> tabulate_events(const Compiled& compiled, std::size_t decision_count,
                                       const Limits& limits) {
  constexpr std::size_t max_colours = 14;
  constexpr double max_work = 1e9;
  if (!compiled.scopes) return std::nullopt;
  const std::vector<std::vector<std::uint32_t>>& scopes = *compiled.scopes;
  std::vector<std::vector<std::uint32_t>> events_of(decision_count);
  for (std::uint32_t event = 0; event < scopes.size(); ++event) {
    for (const std::uint32_t decision : scopes[event]) events_of[decision].push_back(event);
  }
  std::vector<std::uint32_t> colours(decision_count);  // One bit each.
  std::vector<std::uint32_t> taken(scopes.size());
  std::uint32_t all = 0;
  for (std::size_t decision = 0; decision < decision_count; ++decision) {
    std::uint32_t near = 0;
    for (const std::uint32_t event : events_of[decision]) near |= taken[event];
    all |= colours[decision] = ~near & (near + 1);
    if (all >> max_colours != 0) return std::nullopt;
    for (const std::uint32_t event : events_of[decision]) taken[event] |= colours[decision];
  }
  if ((all + 1.0) * static_cast<double>(compiled.circuit.product_count()) > max_work)
    return std::nullopt;

  std::vector<Coin> coins;
  coins.reserve(scopes.size());
  for (const auto& scope : scopes)
    coins.push_back({scope, std::vector<Odds>(std::size_t{1} << scope.size())});
  Strategy strategy(decision_count);
  for (std::uint32_t on = 0; on <= all; ++on) {
    limits.spend(sweep_work(compiled));
    for (std::size_t i = 0; i < decision_count; ++i) strategy[i] = (on & colours[i]) != 0 ? 1 : 0;
    const auto chances = event_chances(compiled, strategy);
    if (!chances) return std::nullopt;
    for (std::size_t event = 0; event < scopes.size(); ++event) {
      Coin& coin = coins[event];
      coin.odds[coin.option(strategy)] = {(*chances)[event].value(), 1 - (*chances)[event].value()};
    }
  }
  Network network;
  for (Vertex vertex = 0; vertex < coins.size(); ++vertex) {
    network.links.push_back({vertex, Network::source, false});
    network.coins.push_back(coins[vertex]);
    network.events.push_back(vertex);
    network.component.push_back(vertex);
  }
  return network;
}

}  // namespace oddsmith
