#include "methods/reference/incremental/families.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "methods/reference/incremental/power_law.hpp"
#include "support/error.hpp"

namespace oddsmith {
namespace {

using incremental::Neighbours;
using Nodes = std::vector<std::uint32_t>;

constexpr std::uint32_t max_size = 2000;

/// A problem without its sums.
struct Instance {
  std::string text;
  std::string decisions;  // The element of a sum that counts them.
  std::string query;      // Less the target and the closing bracket.
  Nodes targets;          // The candidates.
};

void check(const FamilyRecipe& recipe) {
  const bool paired = recipe.family != Family::tell_your_friends;
  // Six arcs make a triangle, where a message has no target three arcs away.
  const std::uint32_t least = recipe.family == Family::messages ? 8 : paired ? 6 : 2;
  if (recipe.size < least || recipe.size > max_size || (paired && recipe.size % 2 != 0)) {
    throw usage_error(fmt::format("--size takes {} number of decisions from {} to {}, not {}",
                                  paired ? "an even" : "a", least, max_size, recipe.size));
  }
  if (!(recipe.threshold >= 0 && recipe.threshold <= 1))
    throw usage_error(fmt::format("--threshold takes a probability, not {}", recipe.threshold));
}

Nodes all_nodes(std::size_t count) {
  Nodes nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0U);
  return nodes;
}

void shuffle(Nodes& nodes, Random& random) {
  for (std::size_t i = nodes.size(); i > 1; --i) std::swap(nodes[i - 1], nodes[random.below(i)]);
}

/// The nodes at the end of a simple path of three to ten arcs from `source`.
Nodes far_enough(const Neighbours& graph, std::uint32_t source) {
  constexpr int unseen = 0;
  std::vector<bool> found(graph.size());
  for (const std::uint32_t first : graph[source]) {
    for (const std::uint32_t second : graph[first]) {
      if (second == source) continue;
      std::vector<int> steps(graph.size(), unseen);
      steps[source] = steps[first] = steps[second] = 2;
      Nodes queue{second};
      for (std::size_t next = 0; next < queue.size() && steps[queue[next]] < 10; ++next) {
        for (const std::uint32_t other : graph[queue[next]]) {
          if (steps[other] != unseen) continue;
          steps[other] = steps[queue[next]] + 1;
          found[other] = true;
          queue.push_back(other);
        }
      }
    }
  }
  Nodes nodes = all_nodes(graph.size());
  std::erase_if(nodes, [&](std::uint32_t node) { return !found[node]; });
  return nodes;
}

/// One line for each arc, which begins with what `prefix()` gives.
template <class Prefix>
std::string arc_facts(const Neighbours& graph, Prefix prefix) {
  std::string text;
  for (std::uint32_t from = 0; from < graph.size(); ++from) {
    for (const std::uint32_t to : graph[from])
      text += fmt::format("{}(n{}, n{}).\n", prefix(), from, to);
  }
  return text + "\n";
}

std::string links(const Neighbours& graph) {
  return arc_facts(graph, [] { return "link"; });
}

std::string uncertain_edges(const Neighbours& graph, Random& random) {
  return arc_facts(graph, [&] { return fmt::format("0.{}::edge", 1 + random.below(9)); });
}

constexpr const char* message_rules =
    "message(X, Y) :- connection(X, Y).\n"
    "message(X, Y) :- connection(X, Z), message(Z, Y).\n";

Instance messages(std::uint32_t size, Random& random) {
  const Neighbours graph = incremental::power_law_with_edges(size / 2, random);
  std::uint32_t source = 0;  // Drawn in proportion to its degree.
  for (std::size_t arc = random.below(size); arc >= graph[source].size();)
    arc -= graph[source++].size();
  return {links(graph) + uncertain_edges(graph, random) +
              "?::d(X, Y) :- link(X, Y).\n"
              "connection(X, Y) :- d(X, Y), edge(X, Y).\n" +
              message_rules,
          "d(X, Y) => 1 :- link(X, Y)", fmt::format("message(n{}, ", source),
          far_enough(graph, source)};
}

Instance tell_your_friends(std::uint32_t size, Random& random) {
  Neighbours graph = incremental::power_law_with_nodes(2 * size, random);
  const std::string edges = uncertain_edges(graph, random);
  Nodes friends = all_nodes(graph.size());
  shuffle(friends, random);
  friends.resize(size);
  std::ranges::sort(friends);
  std::string text;
  for (const std::uint32_t each : friends) text += fmt::format("link(me, n{}).\n", each);
  graph.push_back(friends);
  return {text + "\n" + edges +
              "?::d(X, Y) :- link(X, Y).\n"
              "connection(X, Y) :- d(X, Y).\n"
              "connection(X, Y) :- edge(X, Y).\n" +
              message_rules,
          "d(X, Y) => 1 :- link(X, Y)", "message(me, ", far_enough(graph, 2 * size)};
}

Instance friends_and_smokers(std::uint32_t size, Random& random) {
  const Neighbours graph = incremental::power_law_with_edges(size / 2, random);
  std::string people;
  for (std::size_t each = 0; each < graph.size(); ++each)
    people += fmt::format("person(n{}).\n", each);
  return {people + "\n" + links(graph) +
              "?::friend(X, Y) :- link(X, Y).\n"
              "0.3::stress(X) :- person(X).\n"
              "0.2::influences(X, Y) :- person(X), person(Y).\n"
              "smokes(X) :- stress(X).\n"
              "smokes(X) :- friend(X, Y), influences(Y, X), smokes(Y).\n",
          "friend(X, Y) => 1 :- link(X, Y)", "smokes(", all_nodes(graph.size())};
}

}  // namespace

std::string generate_program(const FamilyRecipe& recipe) {
  check(recipe);
  Random random(recipe.seed);
  const auto make = recipe.family == Family::messages            ? &messages
                    : recipe.family == Family::tell_your_friends ? &tell_your_friends
                                                                 : &friends_and_smokers;
  Instance instance = make(recipe.size, random);
  shuffle(instance.targets, random);
  const bool maximise = recipe.setting.starts_with("max");
  const std::size_t first = recipe.setting.ends_with("Prob") ? 1 : 0;
  if (first + recipe.constraints > instance.targets.size()) {
    throw usage_error(fmt::format(
        "this network has {} possible targets, and {} are needed; lower --constraints, raise "
        "--size or try another --seed",
        instance.targets.size(), first + recipe.constraints));
  }
  const auto chance = [&](std::size_t i) {
    return fmt::format("{}n{}) => 1", instance.query, instance.targets[i]);
  };
  std::string text = instance.text + "\n";
  for (std::size_t i = first; i < first + recipe.constraints; ++i) {
    text += maximise ? fmt::format("{{ {}. }} {}.\n", chance(i), recipe.threshold)
                     : fmt::format("{} {{ {}. }}.\n", recipe.threshold, chance(i));
  }
  return text + fmt::format("#{} {{ {}. }}.\n", maximise ? "maximize" : "minimize",
                            first == 1 ? chance(0) : instance.decisions);
}

}  // namespace oddsmith
