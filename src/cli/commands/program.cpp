// The commands that optimise, score and export a logic program.
#include <array>
#include <memory>

#include "api/tasks.hpp"
#include "cli/commands/commands.hpp"
#include "cli/session.hpp"

namespace oddsmith::cli {
namespace {

struct Values {
  std::string model;
  std::string strategy;
  std::string format;
  bool all = false;
};

void run_solve(const Values& values, Session& session) {
  session.options.all = values.all;
  session.emit_result(solve(session.read({&values.model, 1})[0], session.options));
}

void run_evaluate(const Values& values, Session& session) {
  const std::vector<Source> sources = session.read(std::array{values.model, values.strategy});
  session.emit_result(evaluate(sources[0], sources[1], session.options));
}

void run_export(const Values& values, Session& session) {
  const std::vector<Source> sources = session.read({&values.model, 1});
  session.emit_text(values.format == "dot"
                        ? export_dot(sources, session.options)
                        : export_integer_program(sources[0], values.format, session.options));
}

}  // namespace

void add_program_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<Values>();
  commands.push_back({"solve",
                      "Find the best strategy of a logic program",
                      "examples/grid.pl --budget 3",
                      {model_flag(values->model),
                       switch_flag("--all", "List every feasible strategy", values->all)},
                      [values](Session& session) { run_solve(*values, session); }});
  commands.push_back({"evaluate",
                      "Score a given strategy",
                      "examples/grid.pl --strategy plan.txt",
                      {model_flag(values->model),
                       text_flag("--strategy", "FILE",
                                 "One atom a line, or the JSON that solve prints", values->strategy)
                           .required()},
                      [values](Session& session) { run_evaluate(*values, session); }});
  commands.push_back(
      {"export",
       "Write the integer program or the decision diagram",
       "examples/picnic.pl --format dot",
       {model_flag(values->model), text_flag("--format", "TEXT", "The file format", values->format)
                                       .one_of({"lp", "mps", "dot"})
                                       .required()},
       [values](Session& session) { run_export(*values, session); }});
}

}  // namespace oddsmith::cli
