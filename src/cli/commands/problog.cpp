// ProbLog's commands for decisions and for grounding.
#include <fmt/core.h>

#include <memory>

#include "api/tasks.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/files.hpp"
#include "cli/session.hpp"
#include "cli/stopping.hpp"
#include "report/json.hpp"
#include "report/result_page.hpp"
#include "report/text.hpp"

namespace oddsmith::cli {
namespace {

struct ProblogValues {
  std::string model;
  std::string format;
  std::string report;
};

void run_decide(const ProblogValues& values, Session& session) {
  session.claim_report(values.report);
  const std::vector<Source> sources = session.read({&values.model, 1});
  refuse_multi_stage(sources[0], session.remaining());
  const Decided decided = decide(sources, session.remaining());
  const Result& result = decided.result;
  if (!result.stopped.empty() && !session.json) {
    session.note(
        fmt::format("warning: not proved optimal (stopped: {}); the bound on the score is {}",
                    result.stopped, result.bound.value_or(0)));
  }
  session.emit(session.json ? report::result_json(result) : report::decision_text(decided));
  if (result.status == Status::unknown) return session.raise_status(out_of_limit);
  session.write_report([&] { return report::result_html(result, sources[0].name); });
}

void run_ground(const ProblogValues& values, Session& session) {
  const auto write = values.format == "dot" ? export_dot : ground;
  const std::vector<Source> sources = session.read({&values.model, 1});
  session.emit_text(write(sources, session.remaining()));
}

}  // namespace

void add_problog_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<ProblogValues>();
  commands.push_back({"dt",
                      "Maximise expected utility, as problog dt does",
                      "examples/picnic.pl",
                      {model_flag(values->model), report_flag(values->report),
                       ignored_flag("-s,--search", "TEXT").one_of({"local", "exhaustive"}),
                       verbose_flag(), knowledge_flag()},
                      [values](Session& session) { run_decide(*values, session); }});
  commands.push_back(
      {"ground",
       "Write the ground program, as problog ground does",
       "examples/alarm.pl -o ground.pl",
       {model_flag(values->model),
        text_flag("--format", "TEXT", "The file format", values->format).one_of({"pl", "dot"}),
        verbose_flag()},
       [values](Session& session) { run_ground(*values, session); }});
}

}  // namespace oddsmith::cli
