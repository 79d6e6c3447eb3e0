// The commands that optimise, score and export a logic program.
#include <array>
#include <memory>

#include "api/policy.hpp"
#include "api/tasks.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/files.hpp"
#include "cli/session.hpp"
#include "report/policy/report.hpp"
#include "report/result_page.hpp"

namespace oddsmith::cli {
namespace {

struct ProgramValues {
  std::string model;
  std::string strategy;
  std::string format;
  std::string report;
  bool all = false;
  InfluenceProblem influence;
};

void show(const Result& result, const Source& model, Session& session) {
  session.emit_result(result);
  if (result.status != Status::unknown)
    session.write_report([&] { return report::result_html(result, model.name); });
}

void run_influence(const InfluenceProblem& problem, Session& session) {
  const InfluenceResult result = solve_influence(problem, session.remaining());
  session.emit(session.json ? report::influence_json(result) : report::influence_table(result));
  if (result.summary.status == Status::unknown) return session.raise_status(out_of_limit);
  session.write_report([&] { return report::influence_page(result, problem.diagram.name); });
}

void run_solve(const ProgramValues& values, Session& session) {
  session.claim_report(values.report);
  session.options.all = values.all;
  const Source model = session.read({&values.model, 1})[0];
  const auto& [unset, require, no_forgetting] = values.influence;
  if (is_graphical_model(model)) return run_influence({model, require, no_forgetting}, session);
  if (!require.empty() || no_forgetting)
    throw usage_error(
        "--require and --no-forgetting are for influence diagrams; in a program, write a sum in "
        "braces");
  try {
    show(solve(model, session.remaining()), model, session);
  } catch (const Error& error) {
    if (error.kind() == "NothingToOptimise") refuse_multi_stage(model, session.remaining());
    throw;
  }
}

void run_evaluate(const ProgramValues& values, Session& session) {
  const std::array paths{values.model, values.strategy};
  session.claim_report(values.report);
  const std::vector<Source> sources = session.read(paths);
  refuse_multi_stage(sources[0], session.remaining());
  show(evaluate(sources[0], sources[1], session.remaining()), sources[0], session);
}

void run_export(const ProgramValues& values, Session& session) {
  const std::vector<Source> sources = session.read({&values.model, 1});
  if (is_multi_stage(sources[0], session.remaining()))
    return session.emit_text(export_policy(sources[0], values.format, session.remaining()));
  session.emit_text(values.format == "dot"
                        ? export_dot(sources, session.remaining())
                        : export_integer_program(sources[0], values.format, session.remaining()));
}

}  // namespace

void add_program_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<ProgramValues>();
  Flag require{
      "--require", "VARIABLE=STATE P", "In an influence diagram: at least this probability", {}};
  require.store_two = [&all = values->influence.require](const std::string& state,
                                                         const std::string& least) {
    all.emplace_back(state, parse_amount<double>("--require", least));
  };
  commands.push_back(
      {"solve",
       "Find the best strategy of a logic program or an influence diagram",
       "examples/grid.pl --budget 3",
       {model_flag(values->model),
        switch_flag("--all", "List every feasible strategy", values->all), require,
        switch_flag("--no-forgetting", "In one, a decision also sees all that earlier ones saw",
                    values->influence.no_forgetting),
        report_flag(values->report)},
       [values](Session& session) { run_solve(*values, session); }});
  commands.push_back({"evaluate",
                      "Score a given strategy",
                      "examples/grid.pl --strategy examples/grid-plan.txt",
                      {model_flag(values->model),
                       text_flag("--strategy", "FILE",
                                 "One atom a line, or the JSON that solve prints", values->strategy)
                           .required(),
                       report_flag(values->report)},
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
