#include "cli/commands/commands.hpp"

#include <utility>

#include "cli/commands/files.hpp"
#include "read/table/splitter.hpp"
#include "report/network/report.hpp"
#include "support/output_file.hpp"

namespace oddsmith::cli {
namespace {

std::vector<std::string> input_paths(const NetworkProblem& problem) {
  std::vector<std::string> paths{std::get<std::string>(problem.input.network),
                                 problem.input.nodes_file, problem.input.edges_file,
                                 problem.scenarios_file};
  for (const Names* file :
       {&problem.strategy, &problem.pairs, &problem.transactions, &problem.upgrades}) {
    if (const auto* path = std::get_if<std::string>(file)) paths.push_back(*path);
  }
  std::vector lists{&problem.sources, &problem.targets, &problem.terminals, &problem.force,
                    &problem.forbid};
  for (const Requirement& each : problem.requirements) lists.push_back(&each.nodes);
  for (const Names* names : lists) {
    const auto* list = std::get_if<std::string>(names);
    if (list == nullptr) continue;
    for (table::Splitter lines(*list, ','); !lines.at_end(); lines.skip_line()) {
      if (lines.peek().starts_with('@')) paths.emplace_back(lines.peek().substr(1));
    }
  }
  return paths;
}

/// The ending. Throws: a usage Error if it promises what is not written.
std::string output_format(const std::string& path) {
  std::string format = ending_of(path);
  for (const char* other :
       {"xlsx", "xls",     "ods",     "html", "htm",  "xml", "pdf", "png", "svg",  "gz",
        "zip",  "parquet", "graphml", "gml",  "gexf", "dot", "gv",  "shp", "gpkg", "kml"}) {
    if (format != other) continue;
    throw usage_error(
        "--output does not write ." + format +
        "; it writes the plan as .csv or .tsv, which spreadsheets open, or as .geojson, and the "
        "result as .json or .txt, and --report writes a page");
  }
  return format;
}

void write_map(const std::string& path, const NetworkResult& result, const Options& options) {
  write_file(path, report::network_geojson(result));
  if (!options.on_warning) return;
  for (const std::string& note : report::geojson_notes(result))
    options.on_warning(diagnostic({path}, "note", note));
}

}  // namespace

void run_network_command(NetworkTask task, const NetworkValues& values, Session& session) {
  require_one_standard_input(input_paths(values.problem));
  session.claim_report(values.report);
  const std::string format = output_format(session.output);
  const bool to_map = format == "geojson";
  if (to_map && task == NetworkTask::mine)
    throw usage_error("mine finds sets, and no plan for a map; write them as .csv or .json");
  // The plan goes to the spreadsheet or the map, and the result is printed as usual.
  const bool to_sheet = format == "csv" || format == "tsv";
  const std::string plan_file = to_sheet || to_map ? std::exchange(session.output, "") : "";
  session.start();
  Picture picture;
  picture.compares = true;
  NetworkProblem problem = values.problem;
  problem.queries = session.json || format == "json";
  const NetworkResult result = run_network(task, problem, session.remaining(),
                                           values.report.empty() ? nullptr : &picture, to_map);
  session.emit(problem.queries ? report::network_json(result, task)
                               : report::network_table(result, task));
  if (result.status == Status::unknown) return session.raise_status(out_of_limit);
  if (to_sheet) write_file(plan_file, report::network_csv(result, format == "tsv" ? '\t' : ','));
  if (to_map) write_map(plan_file, result, session.remaining());
  session.write_report([&] { return report::network_html(result, task, picture); });
}

}  // namespace oddsmith::cli
