// Samples a second on one thread, on a mesh with a source at every 25th node: whole worlds with
// each kernel and one at a time, and paths of the exploration from the targets.
#include <fmt/core.h>

#include "methods/sampling/edges/pool.hpp"
#include "methods/sampling/simulation.hpp"
#include "model/network/translation.hpp"

namespace {

using namespace oddsmith;
using namespace oddsmith::sampling;

constexpr Vertex side = 50;
constexpr double seconds = 1;

Model mesh(double chance) {
  Network network;
  network.component.resize(std::size_t{side} * side);
  network.groups = {{{}, side * side}};
  for (Vertex node = 0; node < side * side; ++node) {
    if (node % side > 0) network.add({node, node - 1, true}, chance);
    if (node >= side) network.add({node, node - side, true}, chance);
    if (node % 5 == 2 && node / side % 5 == 2) network.groups[0].sources.push_back(node);
    network.events.push_back(node);
  }
  return network_model("mesh", network, 0, std::vector<double>(network.events.size(), 1));
}

/// `draw` returns how many samples it drew.
template <class Draw>
void measure(const std::string& name, Draw draw) {
  const Limits clock;
  double samples = 0;
  for (std::uint64_t round = 0; clock.elapsed() < seconds; ++round) samples += draw(round);
  fmt::print("  {:28}{:12.0f}\n", name, samples / clock.elapsed());
}

void measure_all(double chance) {
  const Limits limits;
  Workers workers(1);
  const Selection selection = *as_selection(Problem(mesh(chance)), limits);
  fmt::print("Links hold with the chance {}\n", chance);
  const Worlds worlds(selection, limits);
  Worlds::Search search;
  measure("worlds, one at a time", [&](std::uint64_t round) {
    search.begin(member(1, round), {});
    return worlds.reach(0, search) > 0 ? 1 : 0;
  });
  for (const int bits : {0, 256, 512}) {
    const Context context{limits, workers, 0, bits};
    Simulation simulation(selection, {}, false, 1, context);
    measure(fmt::format("worlds, vectors of {} bits", bits), [&](std::uint64_t /*round*/) {
      simulation.run(8 * worlds_a_batch, context);
      return 8 * worlds_a_batch;
    });
  }
  const Routes routes = Routes::of(selection, limits).value();
  Expedition expedition(routes, 1);
  measure("paths", [&](std::uint64_t round) {
    return static_cast<double>(
        Pool(selection, expedition, {{}, 0.01}, round, {limits, workers}).effort.paths);
  });
}

}  // namespace

int main() try {
  for (const double chance : {0.4, 0.9}) measure_all(chance);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
