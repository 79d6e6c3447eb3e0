// The flags of the commands on multi-valued decision diagrams.
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/commands/files.hpp"
#include "cli/commands/mdd_run.hpp"

namespace oddsmith::cli {
namespace {

void check_usage(const MddValues& values, Session& session, bool stores) {
  if (stores && session.output.empty()) {
    throw usage_error("name the diagram's file with -o FILE, or -o - for standard output");
  }
  if (values.width == 0U) throw usage_error("--width must be at least 1");
  if (!values.weights.empty() && !values.chain.empty()) {
    throw usage_error("give either --weights or --markov");
  }
  require_one_standard_input(values.inputs());
  for (const std::string& input : values.inputs()) session.files.add_input(input);
  if (stores && is_table_name(session.output)) {
    throw usage_error(fmt::format(
        "a diagram is not a table, as the name {0} would say; write it to a .mdd file, and then "
        "its tuples with `oddsmith mdd list FILE.mdd -o {0}`",
        session.output));
  }
}

Flag diagram_flag(std::string name, std::string& target) {
  return text_flag(std::move(name), "FILE", "A diagram, a table, or - for standard input", target)
      .required();
}

Flag operation_flag(std::string& target) {
  std::vector<std::string> names;
  for (const auto& [name, operation] : mdd_operations()) names.push_back(name);
  return text_flag("OPERATION", "NAME", "What to do", target).one_of(std::move(names)).required();
}

}  // namespace

void add_mdd_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<MddValues>();
  Command family{"mdd", "Build, combine and sample sets of tuples", "info examples/mdd/menus.csv"};
  const auto add = [&](Command command, MddAction action) {
    const bool stores =
        action == MddAction::build || action == MddAction::apply || action == MddAction::negate;
    command.flags.push_back(
        {"--header", "", "The first row of a table, read or printed, names the columns",
         [values](const std::string&) { values->header = mdd::Header::present; }});
    command.flags.push_back({"--no-header", "", "It is a tuple", [values](const std::string&) {
                               values->header = mdd::Header::absent;
                             }});
    command.refused = {"--budget", "--method", "--set", "--config"};
    if (action != MddAction::sample) command.refused.emplace_back("--seed");
    command.run = [values, action, stores](Session& session) {
      check_usage(*values, session, stores);
      session.start();
      run_mdd(action, *values, session);
    };
    family.subcommands.push_back(std::move(command));
  };
  const Flag diagram = diagram_flag("DIAGRAM", values->first);
  const auto count = [&](const char* help) {
    return number_flag<std::uint64_t>("-n,--count", "N", help, values->count);
  };
  add({"build",
       "Make a diagram of a table",
       "--table examples/mdd/menus.csv -o menus.mdd",
       {text_flag("--table", "FILE", "CSV with one tuple a row", values->first).required()}},
      MddAction::build);
  add({"apply",
       "Combine two diagrams",
       "difference examples/mdd/menus.csv examples/mdd/served.csv -o fresh.mdd",
       {operation_flag(values->operation), diagram_flag("FIRST", values->first),
        diagram_flag("SECOND", values->second),
        number_flag<std::size_t>("--width", "N", "Give a superset with at most N nodes a layer",
                                 values->width)}},
      MddAction::apply);
  add({"negate",
       "Keep the other combinations of the columns' values",
       "examples/mdd/menus.csv -o others.mdd",
       {diagram}},
      MddAction::negate);
  add({"info", "Count the nodes, arcs and tuples", "examples/mdd/menus.csv --json", {diagram}},
      MddAction::info);
  add({"list",
       "Print the tuples as CSV",
       "examples/mdd/menus.csv --header",
       {diagram, count("Stop after N tuples")}},
      MddAction::list);
  add({"sample",
       "Draw tuples at random",
       "examples/mdd/menus.csv -n 3 --distinct",
       {diagram, count("Draw N tuples (default: 1)"),
        switch_flag("--distinct", "Never draw a tuple twice", values->distinct),
        text_flag("--weights", "FILE", "Weigh the values, by rows of value,weight",
                  values->weights),
        text_flag("--markov", "FILE", "Weigh the steps, by rows of from,to,weight",
                  values->chain)}},
      MddAction::sample);
  add({"dot", "Draw the diagram for Graphviz", "examples/mdd/menus.csv", {diagram}},
      MddAction::dot);
  commands.push_back(std::move(family));
}

}  // namespace oddsmith::cli
