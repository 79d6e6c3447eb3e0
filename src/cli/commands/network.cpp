// The flags of the commands that solve a problem on a network file.
#include <memory>
#include <optional>
#include <utility>

#include "api/network.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/files.hpp"
#include "read/table/text.hpp"
#include "support/error.hpp"

namespace oddsmith::cli {
namespace {

using Flags = std::vector<Flag>;

/// Each use adds a line to the list, which stands for the union of its lines.
Flag union_flag(std::string name, std::string help, Names& target) {
  Flag flag{std::move(name), "LIST", std::move(help), [&target](const std::string& text) {
              const auto* earlier = std::get_if<std::string>(&target);
              target = earlier != nullptr ? *earlier + '\n' + text : text;
            }};
  flag.is_repeated = true;
  return flag;
}

/// For a flag whose values might be expected to add up, but do not.
Flag only_once(Flag flag, const char* remedy) {
  flag.is_repeated = true;
  flag.store = [name = flag.names, store = std::move(flag.store), remedy,
                first = std::optional<std::string>()](const std::string& text) mutable {
    if (first && first != text) throw usage_error(name + " can be given only once; " + remedy);
    first = text;
    store(text);
  };
  return flag;
}

template <class Target>
Flag table_flag(std::string name, std::string shown, std::string help, Target& target) {
  return only_once(text_flag(std::move(name), std::move(shown), std::move(help), target),
                   "put the tables together in one file");
}

Flags reading_flags(NetworkInput& input) {
  const auto direction = [&input](bool directed) {
    return [&input, directed](const std::string&) {
      if (input.directed == !directed)
        throw usage_error("--directed and --undirected exclude each other");
      input.directed = directed;
    };
  };
  return {
      {"--directed", "", "Each edge leads from its first node to its second", direction(true)},
      {"--undirected", "", "Each edge leads both ways", direction(false)},
      text_flag("--parallel", "TEXT", "What to do with repeated rows", input.parallel)
          .one_of({"keep", "merge"}),
      text_flag("--from", "COLUMN", "The column where an edge starts", input.from_column),
      text_flag("--to", "COLUMN", "The column where it ends", input.to_column),
      Flag{"--header", "TEXT", "Whether the first row is a header or a line of counts",
           [&input](const std::string& text) { input.header = text == "yes"; }}
          .one_of({"yes", "no"}),
      text_flag("--decimal", "TEXT", "The decimal mark, where it is in doubt", input.decimal)
          .one_of({"point", "comma"}),
      text_flag("--format", "TEXT", "The format, if the content does not tell", input.format)
          .one_of(network_formats()),
      text_flag("--sheet", "NAME", "The sheet, if the workbook has several", input.sheet),
      table_flag("--nodes", "FILE.csv", "Join attributes onto the nodes", input.nodes_file),
      text_flag("--id", "COLUMN", "The column of that table that names the nodes", input.id_column),
      switch_flag("--add-nodes", "Take its unknown nodes as isolated ones", input.add_nodes),
      table_flag("--edges", "FILE.csv", "Join attributes onto the edges", input.edges_file),
      text_flag("--names", "TEXT", "Whether nodes go by id, just as it is written, or by label",
                input.names)
          .one_of({"id", "label"}),
      list_flag("--ignore", "COLUMN", "Take no meaning from this column's name", input.ignore),
      list_flag("--without", "NAME=VALUE", "Leave out the edges, nodes or rows that meet this",
                input.without),
  };
}

Flags target_flags(NetworkProblem& problem) {
  return {
      union_flag("--targets", "The nodes that count: a,b,c or @FILE or typ=town", problem.targets),
      only_once(text_flag("--weight", "NAME", "The attribute that says how much each counts",
                          problem.weight),
                "combine the weights in one column"),
      switch_flag("--clamp-weights", "Count negative and empty weights as 0",
                  problem.clamp_weights),
  };
}

Flags seed_flags(NetworkProblem& problem) {
  return {
      number_flag<double>("--adoption", "Q", "The chance that a seed takes (default 1)",
                          problem.adoption),
      Flag{"--model", "TEXT", "Independent cascade (the default) or linear threshold",
           [&problem](const std::string& text) {
             problem.linear_threshold = text == "lt" || text == "linear-threshold";
           }}
          .one_of({"ic", "lt", "independent-cascade", "linear-threshold"}),
  };
}

Flags plan_flags(NetworkProblem& problem, bool with_at_least = true) {
  Flags flags{
      union_flag("--force", "What the plan must hold; an edge is written a-b", problem.force),
      only_once(text_flag("--strategy", "FILE", "Score this plan: CSV, JSON, or one choice a line",
                          problem.strategy),
                "score one plan at a time"),
      switch_flag("--curve", "Also give the best value at every budget up to K", problem.curve),
      switch_flag("--importance", "Also give what each choice is worth, chosen or not",
                  problem.importance),
  };
  if (with_at_least) {
    flags.push_back(number_flag<double>(
        "--at-least", "VALUE", "Find the cheapest plan that reaches this", problem.at_least));
  }
  return flags;
}

double chance_in(const std::string& flag, const std::string& text) {
  if (const std::optional<double> chance = table::any_number(text)) return *chance;
  throw usage_error(flag + " takes a number from 0 to 1, not " + table::shown(text));
}

Flags failure_flags(NetworkProblem& problem) {
  Flag scenario{"--scenario", "NAME=CHANCE",
                "One of several; {scenario} in a column's name stands for NAME",
                [&problem](const std::string& text) {
                  const std::size_t sign = text.rfind('=');
                  if (sign == std::string::npos)
                    throw usage_error("--scenario takes NAME=CHANCE, such as storm=0.05");
                  problem.scenarios.push_back(
                      {text.substr(0, sign), chance_in("--scenario", text.substr(sign + 1))});
                }};
  scenario.is_repeated = true;
  return {text_flag("--node-probability", "P", "That a node stands: a number or an attribute",
                    problem.node_probability),
          scenario,
          table_flag("--scenarios", "FILE", "The scenarios, with the columns name and probability",
                     problem.scenarios_file)};
}

Flags node_flags(NetworkProblem& problem) {
  return {
      text_flag("--node-reinforced", "Q", "A chosen node's probability: a number or an attribute",
                problem.node_reinforced),
      only_once(text_flag("--node-cost", "NAME", "The attribute that holds each node's cost",
                          problem.node_cost),
                "combine the costs in one column")};
}

Flags raising_flags(NetworkProblem& problem) {
  return {text_flag("--reinforced", "Q", "A chosen edge's probability: a number or an attribute",
                    problem.reinforced),
          table_flag("--upgrades", "FILE",
                     "Or several options an edge: from, to, name, cost, probability",
                     problem.upgrades)};
}

Flags requirement_flags(NetworkProblem& problem) {
  const auto flag = [&problem](const std::string& name, std::string shown, std::string help,
                               bool is_share) {
    Flag made{name, std::move(shown), std::move(help), {}};
    made.store_two = [&problem, name, is_share](const std::string& list, const std::string& level) {
      problem.requirements.push_back({list, chance_in(name + " LIST", level), is_share});
    };
    return made;
  };
  return {
      flag("--require", "LIST P", "Reach each of these nodes with at least this probability",
           false),
      flag("--require-share", "LIST S", "Reach at least this share of these nodes' weight", true)};
}

Flags tail_flags(NetworkProblem& problem) {
  return {number_flag<double>("--cvar", "A", "Go by the mean of the worst share A of the worlds",
                              problem.cvar)};
}

Command command(NetworkTask task, const std::shared_ptr<NetworkValues>& values, Command named,
                std::initializer_list<Flags> groups) {
  NetworkProblem& problem = values->problem;
  Flags& flags = named.flags;
  flags = {
      text_flag("NETWORK", "FILE",
                "A table, a workbook, GeoJSON, GraphML, MATPOWER, EPANET or the like",
                problem.input.network)
          .required(),
      text_flag("--probability", "P", "Of an edge: a number, an attribute, or weighted-cascade",
                problem.probability),
      number_flag<double>("--budget", "K", "The most choices, or with --cost their total cost",
                          problem.budget),
      only_once(
          text_flag("--cost", "NAME", "The attribute that holds each choice's cost", problem.cost),
          "combine the costs in one column"),
      union_flag("--forbid", "What may not be chosen", problem.forbid),
  };
  for (const Flags& group : groups) flags.insert(flags.end(), group.begin(), group.end());
  for (Flag& flag : reading_flags(problem.input)) flags.push_back(std::move(flag));
  flags.push_back(report_flag(values->report, "Also write a page with the network drawn"));
  named.run = [task, values](Session& session) { run_network_command(task, *values, session); };
  return named;
}

}  // namespace

void add_network_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<NetworkValues>();
  NetworkProblem& problem = values->problem;
  commands.push_back(
      command(NetworkTask::spread, values,
              {"spread", "Choose the seeds that reach most of a network",
               "examples/network-friends.csv --budget 2"},
              {seed_flags(problem), target_flags(problem), failure_flags(problem),
               requirement_flags(problem), tail_flags(problem), plan_flags(problem)}));
  commands.push_back(command(
      NetworkTask::reinforce, values,
      {"reinforce", "Choose the edges to strengthen in a network",
       "examples/network-lines.csv --sources dam --probability 0.6 --reinforced 0.95 --budget 4"},
      {{union_flag("--sources", "Where supply comes from; for MATPOWER also: generators",
                   problem.sources),
        table_flag("--pairs", "FILE", "Or pairs to keep connected: two nodes a line",
                   problem.pairs)},
       raising_flags(problem),
       target_flags(problem),
       failure_flags(problem),
       node_flags(problem),
       requirement_flags(problem),
       tail_flags(problem),
       plan_flags(problem)}));
  commands.push_back(
      command(NetworkTask::reliability, values,
              {"reliability", "Give, or raise, the chance that terminals stay connected",
               "examples/network-lines.csv --probability 0.9"},
              {{union_flag("--terminals", "The nodes that must be connected (default all)",
                           problem.terminals)},
               raising_flags(problem),
               failure_flags(problem),
               node_flags(problem),
               plan_flags(problem)}));
  commands.push_back(command(
      NetworkTask::block, values,
      {"block", "Choose what to remove, so that a cascade reaches the least",
       "examples/network-friends.csv --sources ash --budget 2"},
      {{union_flag("--sources", "Where the cascade starts", problem.sources).required(),
        Flag{"--remove", "TEXT", "What can be removed (default nodes)",
             [&problem](const std::string& text) { problem.removes_edges = text == "edges"; }}
            .one_of({"nodes", "edges"})},
       target_flags(problem),
       failure_flags(problem),
       tail_flags(problem),
       plan_flags(problem, false)}));
  commands.push_back(command(
      NetworkTask::sparsify, values,
      {"sparsify", "Choose the edges to keep, so that pairs stay connected",
       "examples/network-lines.csv --pairs examples/network-pairs.csv --probability 0.9 --budget "
       "5"},
      {{table_flag("--pairs", "FILE", "Two nodes a line, and perhaps a weight", problem.pairs)
            .required(),
        only_once(text_flag("--weight", "NAME", "The column of the pairs that weighs them",
                            problem.weight),
                  "combine the weights in one column")},
       failure_flags(problem),
       node_flags(problem),
       tail_flags(problem),
       plan_flags(problem)}));
  commands.push_back(command(
      NetworkTask::mine, values,
      {"mine", "List the seed sets that are frequent and spread far",
       "examples/network-friends.csv --transactions examples/network-baskets.txt --min-support 2 "
       "--threshold 4"},
      {{table_flag("--transactions", "FILE", "One set of nodes a line", problem.transactions)
            .required(),
        number_flag<std::uint64_t>("--min-support", "N", "The fewest transactions that hold a set",
                                   problem.min_support)
            .required(),
        number_flag<double>("--threshold", "T", "The least expected spread", problem.threshold)
            .required()},
       seed_flags(problem),
       target_flags(problem),
       failure_flags(problem)}));
}

}  // namespace oddsmith::cli
