// ProbLog's commands for a model without decisions.
#include "oddsmith/inference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>
#include <random>

#include "api/tasks.hpp"
#include "cli/commands/commands.hpp"
#include "cli/commands/files.hpp"
#include "cli/session.hpp"
#include "cli/stopping.hpp"
#include "report/inference.hpp"
#include "report/json.hpp"
#include "report/result_page.hpp"
#include "report/text.hpp"
#include "support/output_file.hpp"

namespace oddsmith::cli {
namespace {

struct InferenceValues {
  std::vector<std::string> models;
  std::string model;
  std::vector<std::string> evidence;
  std::vector<std::string> queries;
  std::string format;
  std::string report;
  bool combine = false;

  std::size_t count = 1;
  report::SampleLayout layout;
  bool estimate = false;
  std::optional<std::uint64_t> seed;

  std::size_t most_proofs = 100;
  Learning learning;
  std::string learned_model;

  [[nodiscard]] Options options(const Session& session, std::uint64_t usual_seed = 0) const {
    Options own = session.remaining();
    own.seed = seed.value_or(session.seed.value_or(usual_seed));
    return own;
  }
};

/// A file without a command comes here, and may well be a network.
Posteriors infer_with_hint(const Inquiry& inquiry, Session& session) try {
  return posteriors(inquiry, session.remaining());
} catch (const Error& error) {
  const std::string ending = ending_of(error.where().file);
  constexpr std::array networks{"csv", "tsv", "graphml", "gml", "net", "mtx", "m"};
  if (error.kind() == "ParseError" && (ending == "dsl" || ending == "xdsl"))
    throw input_error(error.kind(), "this format is not read; save it as BIF or BIFXML",
                      error.where());
  if (error.kind() != "ParseError" || std::ranges::count(networks, ending) == 0) throw;
  throw input_error(
      error.kind(),
      "this is not a logic program; a network takes a command first, such as "
      "`spread` or `reinforce`" +
          std::string(ending == "net" ? ", and one of Hugin must be saved as BIF" : ""),
      error.where());
}

report::Inference infer_one(const InferenceValues& values, std::span<const std::string> paths,
                            bool named, Session& session) {
  if (named && !session.json) {
    session.emit(fmt::format("{}Results for {}:\n", values.format == "prolog" ? "% " : "",
                             report::printable(paths[0])));
  }
  if (named) session.restart_clock();
  const Inquiry inquiry{session.read(paths), values.evidence, values.queries};
  const std::vector<Source>& sources = inquiry.sources;
  Posteriors found = infer_with_hint(inquiry, session);
  if (found.queries.empty() && sources.size() == 1)
    refuse_multi_stage(sources[0], session.remaining());
  if (found.queries.empty() && !session.quiet) {
    session.note(
        diagnostic({sources[0].name}, "note",
                   "there is no query/1 to answer; for the best decisions, use `oddsmith solve`"));
  }
  const bool is_exact = found.guarantee == Guarantee::exact;
  if (!is_exact && !session.json)
    session.note(diagnostic({sources[0].name}, "warning", report::promise_of(found)));
  if (!is_exact && !session.json && values.format == "prolog")
    session.emit("% " + report::printable(report::promise_of(found)) + "\n");
  session.emit(session.json                ? report::posteriors_json(found, named ? paths[0] : "")
               : values.format == "prolog" ? report::inference_facts(found.queries)
                                           : report::posteriors_text(found));
  std::string name;
  for (const Source& source : sources) name += (name.empty() ? "" : ", ") + source.name;
  return {std::move(name), std::move(found)};
}

void run_infer(const InferenceValues& values, Session& session) {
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

void run_sample(const InferenceValues& values, Session& session) {
  const Inquiry inquiry{session.read({&values.model, 1}), values.evidence, values.queries};
  const Samples samples =
      sample(inquiry, values.count, values.layout.with_facts || values.layout.with_probability,
             values.options(session, std::random_device()()));
  if (!values.estimate)
    return session.emit(session.json ? report::samples_json(samples, values.layout)
                                     : report::samples_text(samples, values.layout));
  const std::vector<QueryResult> shares = report::frequencies(samples);
  session.emit(session.json ? report::frequencies_json(shares, values.count)
                            : fmt::format("% Probability estimate after {} samples:\n{}",
                                          values.count, report::inference_text(shares)));
}

void run_likeliest(const InferenceValues& values, bool as_map, Session& session) {
  const Inquiry inquiry{session.read({&values.model, 1}), values.evidence, values.queries};
  const Likeliest found = (as_map ? map : mpe)(inquiry, session.remaining());
  session.emit(session.json ? report::likeliest_json(found)
                            : report::likeliest_text(found, as_map));
}

void run_explain(const InferenceValues& values, Session& session) {
  const std::vector<Source> sources = session.read({&values.model, 1});
  const Explanation found = explain(sources[0], values.most_proofs, session.remaining());
  session.emit(session.json ? report::explanation_json(found) : report::explanation_text(found));
}

void run_lfi(const InferenceValues& values, Session& session) {
  if (!values.learned_model.empty())
    session.files.add_output("--output-model", values.learned_model);
  std::vector<std::string> paths = values.models;
  paths.insert(paths.begin(), values.model);
  const std::vector<Source> sources = session.read(paths);
  const Learned learned = lfi(sources[0], {sources.begin() + 1, sources.end()}, values.learning,
                              values.options(session));
  if (!learned.stopped.empty() && !session.json)
    session.note("warning: not converged (stopped: " + learned.stopped + ")");
  session.emit(session.json ? report::learned_json(learned) : report::learned_text(learned));
  if (values.learned_model.empty()) return;
  if (!learned.program)
    throw usage_error("--output-model needs all labels t(...) in the model's own file");
  write_file(values.learned_model, *learned.program);
}

}  // namespace

void add_inference_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<InferenceValues>();
  const Flag evidence =
      list_flag("--evidence", "VARIABLE=STATE",
                "In a Bayesian or Markov network; or @FILE in UAI's format", values->evidence);
  const Flag query =
      list_flag("--query", "VARIABLE", "In such a network (default all)", values->queries);
  const Flag propagate = ignored_flag(
      "--logspace,--nologspace,--propagate-evidence,--dont-propagate-evidence,--propagate-weights");
  const Flag seed = number_flag<std::uint64_t>("-s", "N", "As --seed", values->seed);
  commands.push_back(
      {"infer",
       "Compute the queries' probabilities, as problog does",
       "examples/alarm.pl",
       {list_flag("MODEL", "FILE", "A ProbLog, BIF, BIFXML or UAI file, or - for standard input",
                  values->models)
            .required(),
        evidence, query,
        text_flag("--format", "TEXT", "The layout", values->format).one_of({"text", "prolog"}),
        switch_flag("--combine", "Read all files as one program", values->combine),
        report_flag(values->report), propagate, ignored_flag("--recursion-limit", "N"),
        verbose_flag(), knowledge_flag()},
       [values](Session& session) { run_infer(*values, session); }});
  commands.push_back({"mpe",
                      "Find the likeliest world that has the evidence, as problog mpe does",
                      "examples/alarm.pl",
                      {model_flag(values->model), evidence, query, ignored_flag("--solver", "TEXT"),
                       ignored_flag("--full,--use-maxsat,--use-semiring"), verbose_flag()},
                      [values](Session& session) { run_likeliest(*values, false, session); }});
  commands.push_back({"map",
                      "Find the likeliest values of the queries together",
                      "examples/alarm.pl",
                      {model_flag(values->model), evidence, query,
                       ignored_flag("-s,--search", "TEXT").one_of({"local", "exhaustive"}),
                       verbose_flag(), knowledge_flag()},
                      [values](Session& session) { run_likeliest(*values, true, session); }});
  report::SampleLayout& layout = values->layout;
  commands.push_back(
      {"sample",
       "Draw worlds given the evidence, as problog sample does",
       "examples/alarm.pl -N 5",
       {model_flag(values->model),
        number_flag<std::size_t>("-N,-n", "COUNT", "How many (default 1)", values->count), evidence,
        query, switch_flag("--with-facts", "Also list the probabilistic facts", layout.with_facts),
        switch_flag("--with-probability", "Also give each world's probability",
                    layout.with_probability),
        switch_flag("--as-evidence", "Write examples for lfi", layout.as_evidence),
        switch_flag("--oneline", "Put each world on one line", layout.one_line),
        switch_flag("--estimate", "Give only how often each query holds", values->estimate), seed,
        propagate, ignored_flag("--progress"), verbose_flag()},
       [values](Session& session) { run_sample(*values, session); }});
  Learning& learning = values->learning;
  commands.push_back(
      {"lfi",
       "Learn probabilities from examples, as problog lfi does",
       "examples/learning/faults.pl examples/learning/nights.txt",
       {model_flag(values->model),
        list_flag("EXAMPLES", "FILE", "Evidence, with lines of --- between examples",
                  values->models)
            .required(),
        number_flag<std::size_t>("-n,--max-iter", "N", "The most iterations (default 10000)",
                                 learning.max_iterations),
        number_flag<double>("-d,--min-improv", "GAIN", "Stop once the log-likelihood gains no more",
                            learning.min_improvement),
        text_flag("-O,--output-model", "FILE", "Write the program with what was learned",
                  values->learned_model),
        {"--nonormalize", "", "Let a disjunction take none of its heads",
         [&learning](const std::string&) { learning.normalise = false; }},
        ignored_flag("--normalize"),
        seed,
        propagate,
        verbose_flag(),
        knowledge_flag()},
       [values](Session& session) { run_lfi(*values, session); }});
  commands.push_back({"explain",
                      "List the proofs of each query, as problog explain does",
                      "examples/alarm.pl",
                      {model_flag(values->model),
                       number_flag<std::size_t>("--max-proofs", "N", "For each query (default 100)",
                                                values->most_proofs),
                       verbose_flag()},
                      [values](Session& session) { run_explain(*values, session); }});
}

}  // namespace oddsmith::cli
