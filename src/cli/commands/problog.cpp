// The commands that stand in for ProbLog's.
#include <fmt/core.h>

#include <algorithm>
#include <array>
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
  std::vector<std::string> models;
  std::string model;
  std::string format;
  std::string report;
  bool combine = false;
};

/// A file without a command comes here, and may well be a network.
std::vector<QueryResult> infer_with_hint(const std::vector<Source>& sources, Session& session) try {
  return infer(sources, session.remaining());
} catch (const Error& error) {
  const std::string ending = ending_of(error.where().file);
  constexpr std::array networks{"csv", "tsv", "graphml", "gml", "net", "mtx", "m"};
  if (error.kind() != "ParseError" || std::ranges::count(networks, ending) == 0) throw;
  throw input_error(error.kind(),
                    "this is not a logic program; a network takes a command first, such as "
                    "`spread` or `reinforce`",
                    error.where());
}

report::Inference infer_one(const ProblogValues& values, std::span<const std::string> paths,
                            bool named, Session& session) {
  if (named && !session.json) {
    session.emit(fmt::format("{}Results for {}:\n", values.format == "prolog" ? "% " : "",
                             report::printable(paths[0])));
  }
  if (named) session.restart_clock();
  const std::vector<Source> sources = session.read(paths);
  std::vector<QueryResult> queries = infer_with_hint(sources, session);
  if (queries.empty() && sources.size() == 1) refuse_multi_stage(sources[0], session.remaining());
  if (queries.empty() && !session.quiet) {
    session.note(
        diagnostic({sources[0].name}, "note",
                   "there is no query/1 to answer; for the best decisions, use `oddsmith solve`"));
  }
  session.emit(session.json                ? report::inference_json(queries, named ? paths[0] : "")
               : values.format == "prolog" ? report::inference_facts(queries)
                                           : report::inference_text(queries));
  std::string name;
  for (const Source& source : sources) name += (name.empty() ? "" : ", ") + source.name;
  return {std::move(name), std::move(queries)};
}

void run_infer(const ProblogValues& values, Session& session) {
  require_one_standard_input(values.models);
  session.claim_report(values.report);
  // Some are read only once others are solved.
  for (const std::string& path : values.models) session.files.add_input(path);
  const bool apart = !values.combine && values.models.size() > 1;
  std::vector<report::Inference> found;
  if (apart) {
    for (const std::string& path : values.models) {
      if (!interrupt::requested() && !Console::output_failed())
        session.guarded([&] { found.push_back(infer_one(values, {&path, 1}, true, session)); });
    }
    if (interrupt::requested()) session.raise_status(out_of_limit);
    if (found.size() < values.models.size()) return;
  } else {
    found.push_back(infer_one(values, values.models, false, session));
  }
  session.write_report([&] { return report::inference_html(found); });
}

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

/// The flags of ProbLog that choose how it computes are accepted, and change nothing.
Flag ignored(std::string names, std::string shown = "", std::string help = "") {
  return {std::move(names), std::move(shown), std::move(help), [](const std::string&) {}};
}

}  // namespace

void add_problog_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<ProblogValues>();
  const Flag verbose = ignored("-v,--verbose");
  const Flag knowledge =
      ignored("-k,--knowledge", "TEXT", "Accepted for ProbLog's sake; see --set diagram")
          .one_of({"sdd", "sddx", "bdd", "nnf", "ddnnf", "kbest", "fsdd", "fbdd"});
  commands.push_back(
      {"infer",
       "Compute the queries' probabilities, as problog does",
       "examples/alarm.pl",
       {list_flag("MODEL", "FILE", "A ProbLog file, or - for standard input", values->models)
            .required(),
        text_flag("--format", "TEXT", "The layout", values->format).one_of({"text", "prolog"}),
        switch_flag("--combine", "Read all files as one program", values->combine),
        report_flag(values->report),
        ignored("--logspace,--nologspace,--propagate-evidence,--dont-propagate-evidence,"
                "--propagate-weights"),
        ignored("--recursion-limit", "N"), verbose, knowledge},
       [values](Session& session) { run_infer(*values, session); }});
  commands.push_back(
      {"dt",
       "Maximise expected utility, as problog dt does",
       "examples/picnic.pl",
       {model_flag(values->model), report_flag(values->report),
        ignored("-s,--search", "TEXT").one_of({"local", "exhaustive"}), verbose, knowledge},
       [values](Session& session) { run_decide(*values, session); }});
  commands.push_back(
      {"ground",
       "Write the ground program, as problog ground does",
       "examples/alarm.pl -o ground.pl",
       {model_flag(values->model),
        text_flag("--format", "TEXT", "The file format", values->format).one_of({"pl", "dot"}),
        verbose},
       [values](Session& session) { run_ground(*values, session); }});
}

}  // namespace oddsmith::cli
