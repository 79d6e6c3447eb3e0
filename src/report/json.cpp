#include "report/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "report/json_parts.hpp"
#include "report/text.hpp"

namespace oddsmith::report {
namespace {

std::string atoms(const std::vector<std::string>& names) { return list(names, &json_string); }

std::string queries(const std::vector<QueryResult>& results) {
  Object object;
  for (const QueryResult& query : results) object.add(query.atom, probability_text(query, 0));
  return object.text();
}

}  // namespace

std::string json_string(const std::string& text) {
  const auto plain = [](unsigned char each) {
    return each >= 0x20 && each < 0x7F && each != '"' && each != '\\';
  };
  if (std::ranges::all_of(text, plain)) return '"' + text + '"';
  return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::string number(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{}", *value) : "null";
}

std::string constraint(const ConstraintResult& result) {
  return Object()
      .add("name", json_string(result.name))
      .add("value", number(result.value))
      .add("lower", number(result.lower))
      .add("upper", number(result.upper))
      .add("met", result.met ? "true" : "false")
      .text();
}

std::string statistics(const Statistics& stats) {
  return Object()
      .add("seconds", fmt::format("{:.6f}", stats.seconds))
      .add("nodes", std::to_string(stats.nodes))
      .add("diagram", json_string(stats.diagram))
      .add("diagram_nodes", std::to_string(stats.diagram_nodes))
      .add("products", std::to_string(stats.products))
      .text();
}

std::string interval(const Sampled& sampled) {
  return fmt::format("[{}, {}]", number(sampled.low), number(sampled.high));
}

Object result_object(const Result& result, const std::string& strategy) {
  Object object;
  object.add("status", json_string(status_name(result.status)))
      .add("guarantee", json_string(result.sampled ? "statistical" : "exact"))
      .add("objective", number(result.objective));
  if (result.sampled) {
    object.add("confidence", number(result.sampled->confidence))
        .add("interval", result.objective ? interval(*result.sampled) : "null")
        .add("samples", std::to_string(result.sampled->samples));
  }
  object.add("bound", number(result.bound)).add("gap", number(result.gap));
  if (result.certain_bound) object.add("certain_bound", number(result.certain_bound));
  object.add("strategy", strategy)
      .add("queries", queries(result.queries))
      .add("constraints", list(result.constraints, &constraint));
  if (result.solutions) {
    object.add("solutions", list(*result.solutions, &atoms))
        .add("count", std::to_string(result.solutions->size()));
  }
  object.add("method", json_string(result.method));
  if (!result.reason.empty()) object.add("reason", json_string(result.reason));
  if (!result.stopped.empty()) object.add("stopped", json_string(result.stopped));
  object.add("stats", statistics(result.stats));
  return object;
}

std::string result_json(const Result& result) {
  return result_object(result, atoms(result.strategy)).text() + "\n";
}

std::string text_json(const std::string& text) {
  return Object().add("text", json_string(text)).text() + "\n";
}

std::string error_json(const Error& error) {
  const Location& where = error.where();
  const auto position = [](int value) { return value > 0 ? std::to_string(value) : "null"; };
  Object fields;
  fields.add("kind", json_string(error.kind()))
      .add("message", json_string(error.message()))
      .add("file", where.file.empty() ? "null" : json_string(where.file))
      .add("line", position(where.line))
      .add("column", position(where.column));
  return Object().add("error", fields.text()).text() + "\n";
}

std::string tunables_json(std::span<const Tunable> tunables) {
  const auto show = [](const Tunable& tunable) {
    return Object()
        .add("name", json_string(tunable.name))
        .add("type", json_string(tunable.type))
        .add("range", json_string(tunable.range))
        .add("default", json_string(tunable.default_value))
        .add("condition", json_string(tunable.condition))
        .add("help", json_string(tunable.help))
        .text();
  };
  return Object().add("options", list(tunables, show)).text() + "\n";
}

}  // namespace oddsmith::report
