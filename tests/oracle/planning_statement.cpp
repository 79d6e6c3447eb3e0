// A planning problem as the library takes it, and as a program.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "oracle/planning.hpp"

namespace oddsmith::oracle {
namespace {

using Attributes = std::map<std::string, std::vector<std::string>>;

/// The new edge is the last, and has the row after the others.
std::vector<std::string> names_of(const Planning& planning, const Planning::Item& item) {
  if (item.is_node) return {std::to_string(item.place)};
  const Planning::Edge& edge = planning.edges[item.place];
  return {std::to_string(edge.from), std::to_string(edge.to), std::to_string(item.place + 1),
          item.upgrade};
}

NameRows rows_of(const std::vector<int>& nodes) {
  NameRows rows;
  for (const int node : nodes) rows.push_back({std::to_string(node)});
  return rows;
}

void add_row(Names& names, std::vector<std::string> row) {
  if (names.index() == 0) names = NameRows();
  std::get<NameRows>(names).push_back(std::move(row));
}

void put_chances(Attributes& columns, const char* stem, std::size_t row,
                 const Planning::Chances& chances) {
  for (std::size_t scenario = 0; scenario < chances.size(); ++scenario) {
    std::vector<std::string>& cells = columns[fmt::format("{}_s{}", stem, scenario)];
    cells.resize(std::max(cells.size(), row + 1));
    cells[row] = fmt::to_string(chances[scenario]);
  }
}

oddsmith::Graph graph_of(const Planning& planning) {
  oddsmith::Graph graph;
  graph.directed = planning.directed;
  for (const Planning::Node& node : planning.nodes) {
    for (const char* stem : {"up", "firm"})
      put_chances(graph.node_attributes, stem, graph.nodes.size(), node.stands);
    graph.node_attributes["worth"].push_back(fmt::to_string(node.weight));
    graph.node_attributes["fee"].emplace_back("1");
    graph.nodes.push_back(std::to_string(graph.nodes.size()));
  }
  for (const Planning::Edge& edge : planning.edges) {
    if (edge.is_new) break;
    for (const char* stem : {"holds", "raised"})
      put_chances(graph.edge_attributes, stem, graph.edges.size(), edge.holds);
    graph.edge_attributes["bill"].emplace_back("1");
    graph.edges.emplace_back(edge.from, edge.to);
  }
  for (const Planning::Item& item : planning.items) {
    if (!item.upgrade.empty()) continue;
    Attributes& columns = item.is_node ? graph.node_attributes : graph.edge_attributes;
    put_chances(columns, item.is_node ? "firm" : "raised", item.place, item.chances);
    columns[item.is_node ? "fee" : "bill"][item.place] = fmt::to_string(item.cost);
  }
  return graph;
}

NameRows upgrades_of(const Planning& planning) {
  NameRows rows{{"from", "to", "row", "name", "cost", "new"}};
  for (std::size_t scenario = 0; scenario < planning.scenarios.size(); ++scenario)
    rows[0].push_back(fmt::format("probability_s{}", scenario));
  for (const Planning::Item& item : planning.items) {
    if (item.is_node) break;
    std::vector<std::string>& row = rows.emplace_back(names_of(planning, item));
    row.push_back(fmt::to_string(item.cost));
    row.emplace_back(planning.edges[item.place].is_new ? "yes" : "no");
    for (const double chance : item.chances) row.push_back(fmt::to_string(chance));
  }
  return rows;
}

void state_choices(const Planning& planning, NetworkProblem& problem) {
  const bool picks_nodes = planning.items.back().is_node;
  const bool picks_edges = !planning.items[0].is_node;
  if (planning.job == Planning::Job::spread || planning.job == Planning::Job::block) {
    problem.cost = picks_nodes ? "fee" : "bill";
    problem.removes_edges = picks_edges;
    if (planning.job == Planning::Job::spread) problem.adoption = planning.items[0].chances[0];
  } else if (picks_nodes) {
    std::tie(problem.node_reinforced, problem.node_cost) = std::pair("firm_{scenario}", "fee");
    for (int node = planning.items.back().place + 1; node < std::ssize(planning.nodes); ++node)
      add_row(problem.forbid, {std::to_string(node)});
  }
  if (planning.has_upgrades()) {
    problem.upgrades = upgrades_of(planning);
  } else if (picks_edges) {
    problem.cost = "bill";
    if (planning.job == Planning::Job::reinforce || planning.job == Planning::Job::reliability)
      problem.reinforced = "raised_{scenario}";
  }
  for (const Planning::Item& item : planning.items) {
    if (item.role != Planning::Role::open)
      add_row(item.role == Planning::Role::forced ? problem.force : problem.forbid,
              names_of(planning, item));
  }
}

/// The rules for the coin of one edge or node.
std::string coin_rules(const Planning& planning, bool is_node, int place, bool exactly_one) {
  const std::string head = fmt::format("{}({})", is_node ? "stands" : "holds", place);
  std::vector<std::pair<std::string, Planning::Chances>> options;
  for (std::size_t index = 0; const Planning::Item& item : planning.items) {
    if (item.is_node == is_node && item.place == place)
      options.emplace_back(fmt::format("pick({})", index), item.chances);
    ++index;
  }
  std::string text;
  std::vector<std::string> none{"true"};
  if (exactly_one && !options.empty()) {
    none = {"keep_" + head};
    for (const auto& [decision, chances] : options) text += "?::" + decision + "; ";
    text += "?::" + none[0] + ".\n";
  } else if (!options.empty()) {
    std::string sum;
    for (const auto& [decision, chances] : options) {
      text += "?::" + decision + ".\n";
      sum += decision + " => 1. ";
      none.push_back("\\+" + decision);
    }
    if (options.size() > 1) text += "{ " + sum + "} 1.\n";
  }
  options.emplace_back(fmt::to_string(fmt::join(none, ", ")),
                       is_node ? planning.nodes[place].stands : planning.edges[place].holds);
  for (const auto& [condition, chances] : options) {
    for (std::size_t scenario = 0; scenario < chances.size(); ++scenario)
      text +=
          fmt::format("{}::{} :- weather({}), {}.\n", chances[scenario], head, scenario, condition);
  }
  return text;
}

}  // namespace

NetworkProblem planning_problem(const Planning& planning) {
  NetworkProblem problem;
  problem.input.network = graph_of(planning);
  problem.input.parallel = "keep";
  problem.probability = "holds_{scenario}";
  problem.node_probability = "up_{scenario}";
  for (const double chance : planning.scenarios)
    problem.scenarios.push_back({fmt::format("s{}", problem.scenarios.size()), chance});
  state_choices(planning, problem);
  if (!planning.sources.empty()) problem.sources = rows_of(planning.sources);
  if (!planning.terminals.empty()) problem.terminals = rows_of(planning.terminals);
  for (const auto& [from, to] : planning.pairs)
    add_row(problem.pairs, {std::to_string(from), std::to_string(to)});
  if (planning.terminals.empty() && planning.pairs.empty())
    std::tie(problem.targets, problem.weight) = std::pair("worth>=0", "worth");
  for (const auto& [nodes, level] : planning.required)
    problem.requirements.push_back({rows_of(nodes), level, nodes.size() > 1});
  problem.budget = planning.budget;
  problem.at_least = planning.at_least;
  if (planning.tail < 1) problem.cvar = planning.tail;
  problem.importance = planning.importance;
  problem.curve = planning.curve;
  return problem;
}

std::size_t item_of(const Planning& planning, const Pick& pick) {
  const int place = pick.row > 0 ? static_cast<int>(pick.row) - 1 : std::stoi(pick.nodes[0]);
  return std::ranges::find_if(planning.items,
                              [&](const Planning::Item& item) {
                                return item.is_node == (pick.row == 0) && item.place == place &&
                                       item.upgrade == pick.upgrade;
                              }) -
         planning.items.begin();
}

std::string planning_program(const Planning& planning, Random& style) {
  std::vector<std::string> weathers;
  for (const double chance : planning.scenarios)
    weathers.push_back(fmt::format("{}::weather({})", chance, weathers.size()));
  std::string text = fmt::format("{}.\n", fmt::join(weathers, "; "));
  const bool exactly_one = style.below(2) == 0;
  for (int index = 0; const Planning::Edge& edge : planning.edges) {
    text += coin_rules(planning, false, index, exactly_one);
    text += fmt::format("line({}, {}, {}).\n", index, edge.from, edge.to);
    if (!planning.directed) text += fmt::format("line({}, {}, {}).\n", index, edge.to, edge.from);
    ++index;
  }
  std::string value;
  for (int index = 0; const Planning::Node& node : planning.nodes) {
    text += coin_rules(planning, true, index, exactly_one);
    value += fmt::format("served({}) => {}. ", index++, node.weight);
  }
  for (const int source : planning.sources) text += fmt::format("plant({}).\n", source);
  constexpr std::array ways{
      "served(X) :- plant(X), stands(X).\n"
      "served(Y) :- served(X), line(E, X, Y), holds(E), stands(Y).\n",
      "open(X, Y) :- line(E, X, Y), holds(E), stands(X), stands(Y).\n"
      "served(X) :- plant(X), stands(X).\nserved(Y) :- open(X, Y), served(X).\n",
      "arrives(X) :- plant(X).\narrives(Y) :- line(E, X, Y), holds(E), served(X).\n"
      "served(X) :- arrives(X), stands(X).\n"};
  text += ways[style.below(ways.size())];
  text += "#maximize { " + value + "}.\n{ ";
  for (std::size_t index = 0; const Planning::Item& item : planning.items)
    text += fmt::format("pick({}) => {}. ", index++, item.cost);
  text += fmt::format("}} {}.\n", planning.budget);
  for (const Planning::Required& required : planning.required) {
    text += fmt::format("{} {{ ", required.level);
    for (std::size_t i = 0; const double share : shares_of(planning, required))
      text += fmt::format("served({}) => {}. ", required.nodes[i++], share);
    text += "}.\n";
  }
  return text;
}

}  // namespace oddsmith::oracle
