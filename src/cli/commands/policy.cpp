// The commands for multi-stage problems.
#include "api/policy.hpp"

#include <fmt/core.h>

#include <memory>

#include "cli/commands/commands.hpp"
#include "cli/commands/files.hpp"
#include "cli/session.hpp"
#include "report/policy/report.hpp"

namespace oddsmith::cli {
namespace {

struct PolicyValues {
  std::string model;
  std::string method = "auto";
  std::string format;
  std::string report;
  std::optional<std::int64_t> budget;  // Only to be refused, with the way to state one.
  bool all = false;
  bool propagate = false;
};

void run_policy(const PolicyValues& values, Session& session) {
  const bool exports = !values.format.empty();
  if ((exports && values.propagate) ||
      ((exports || values.propagate) && (values.all || !values.report.empty()))) {
    throw usage_error(
        "--export and --propagate do not search, so each excludes the other, --all and --report");
  }
  session.claim_report(values.report);
  session.options.all = values.all;
  session.options.budget = values.budget;
  session.options.method = values.method;
  const Source model = session.read({&values.model, 1})[0];
  if (exports) return session.emit_text(export_policy(model, values.format, session.remaining()));
  if (values.propagate) {
    const PolicyDomains domains = propagate_policy(model, session.remaining());
    return session.emit(session.json ? report::domains_json(domains)
                                     : report::domains_table(domains));
  }
  const PolicyResult result = solve_policy(model, session.remaining());
  session.emit(session.json ? report::policy_json(result) : report::policy_table(result));
  if (result.status == Status::unknown) return session.raise_status(out_of_limit);
  session.write_report([&] { return report::policy_page(result, model.name); });
}

struct TestbedValues {
  std::string folder;
  std::optional<std::size_t> number;
};

void run_testbed(const TestbedValues& values, Session& session) {
  const std::vector<Source> problems = chance_testbed(session.options.seed);
  if (values.number) {
    if (*values.number < 1 || *values.number > problems.size()) {
      throw usage_error(fmt::format("--number is from 1 to {}", problems.size()));
    }
    session.output = values.folder;
    session.claim_output();
    return session.emit_text(problems[*values.number - 1].text);
  }
  if (values.folder.empty() || values.folder == "-") {
    throw usage_error(
        "name a folder for the 270 problems with -o FOLDER, or pick one with --number N");
  }
  write_folder(values.folder, problems);
  session.emit_text(fmt::format("Wrote {} problems to {}\n", problems.size(), values.folder));
}

}  // namespace

void refuse_multi_stage(const Source& model, const Options& options) {
  // The search for the word spares other programs a second parse.
  if (model.text.find("decide") == std::string::npos || !is_multi_stage(model, options)) return;
  throw input_error("NothingToOptimise",
                    "this is a multi-stage model; solve it with `oddsmith policy`",
                    {model.name, 1, 1});
}

void add_policy_commands(std::vector<Command>& commands) {
  const auto values = std::make_shared<PolicyValues>();
  commands.push_back(
      {"policy",
       "Find the best policy of a multi-stage problem",
       "examples/production.pl",
       {model_flag(values->model),
        switch_flag("--all", "Count the satisfying policies too", values->all),
        text_flag("--method", "NAME", policy_method_summaries(), values->method),
        number_flag<std::int64_t>("--budget", "K", "", values->budget), report_flag(values->report),
        text_flag("--export", "FORMAT", "Only write the scenarios as an integer program",
                  values->format)
            .one_of({"lp", "mps"}),
        switch_flag("--propagate", "Only show what gcc or scenario prunes at the root",
                    values->propagate)},
       [values](Session& session) { run_policy(*values, session); }});
}

void add_policy_families(std::vector<Command>& families) {
  const auto values = std::make_shared<TestbedValues>();
  families.push_back(
      {"chance-testbed",
       "The 270 multi-stage problems of Hnich et al., drawn afresh",
       "-o testbed",
       {text_flag("-o,--output", "FOLDER", "Write them here; with --number, a file",
                  values->folder),
        number_flag<std::size_t>("--number", "N", "Write only the Nth", values->number)},
       [values](Session& session) { run_testbed(*values, session); }});
}

}  // namespace oddsmith::cli
