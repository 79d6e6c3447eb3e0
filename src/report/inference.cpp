#include "report/inference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "report/json_parts.hpp"
#include "report/text.hpp"

namespace oddsmith::report {
namespace {

/// The queries, and the facts that are none of those.
std::vector<std::size_t> shown_atoms(const Samples& samples, bool with_facts) {
  std::vector<std::size_t> shown;
  std::set<std::string_view> seen;
  for (std::size_t atom = 0; atom < (with_facts ? samples.atoms.size() : samples.query_count);
       ++atom) {
    if (atom < samples.query_count ? seen.insert(samples.atoms[atom]).second
                                   : !seen.contains(samples.atoms[atom]))
      shown.push_back(atom);
  }
  return shown;
}

std::string underlined(std::string_view title) {
  return fmt::format("{}\n{}\n", title, std::string(title.size(), '-'));
}

std::string short_float(double value) {
  const std::string text = fmt::format("{}", value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

}  // namespace

std::string posteriors_json(const Posteriors& found, const std::string& file) {
  Object object;
  if (!file.empty()) object.add("file", json_string(file));
  Object queries;
  Object bounds;
  for (std::size_t i = 0; i < found.queries.size(); ++i) {
    queries.add(found.queries[i].atom, probability_text(found.queries[i], 0));
    if (i < found.bounds.size())
      bounds.add(found.queries[i].atom,
                 fmt::format("[{}, {}]", found.bounds[i].first, found.bounds[i].second));
  }
  object.add("queries", queries.text());
  const std::optional<QueryResult>& evidence = found.evidence;
  object.add("evidence_probability", evidence ? probability_text(*evidence, 0) : "null")
      .add("log10_evidence", evidence ? fmt::to_string(std::log10(evidence->probability) +
                                                       static_cast<double>(evidence->exponent))
                                      : "null");
  if (found.guarantee == Guarantee::exact) return object.text() + "\n";
  object.add("guarantee",
             found.guarantee == Guarantee::certain ? "\"certain\"" : "\"statistical\"");
  if (found.guarantee == Guarantee::statistical)
    object.add("confidence", fmt::to_string(found.confidence));
  return object.add("bounds", bounds.text()).add("reason", json_string(found.reason)).text() + "\n";
}

std::string promise_of(const Posteriors& found) {
  return fmt::format(
      "{}, so these are estimates; their bounds {}", found.reason,
      found.guarantee == Guarantee::certain
          ? "are certain"
          : fmt::format("all hold with {:.10g}% confidence", 100 * found.confidence));
}

std::string posteriors_text(const Posteriors& found) {
  std::vector<std::string> remarks;
  for (const auto& [low, high] : found.bounds) {
    // Rounded outwards.
    remarks.push_back(low == high
                          ? ""
                          : fmt::format("\t(estimate, from {:.8g} to {:.8g})", low * (1 - 6e-8),
                                        std::min(1.0, high * (1 + 6e-8))));
  }
  return inference_text(found.queries, remarks);
}

std::string likeliest_json(const Likeliest& found) {
  Object assignment;
  for (const Likeliest::Item& item : found.assignment)
    assignment.add(item.name, found.has_atoms ? item.value : json_string(item.value));
  Object object;
  object.add("status", json_string(status_name(found.status)))
      .add("assignment", assignment.text())
      .add("log10_probability", number(found.log10_probability))
      .add("bound", number(found.bound));
  if (!found.stopped.empty()) object.add("stopped", json_string(found.stopped));
  return object.add("stats", Object().add("seconds", number(found.seconds)).text()).text() + "\n";
}

std::string likeliest_text(const Likeliest& found, bool as_map) {
  const auto power = [](double log10) {
    const double exponent = std::abs(log10) < 300 ? 0 : std::floor(log10);
    return probability_text(
        {"", std::pow(10.0, log10 - exponent), static_cast<std::int64_t>(exponent)}, 10);
  };
  std::string text;
  std::vector<QueryResult> values;
  for (const auto& [name, value, is_shown] : found.assignment) {
    if (!is_shown) continue;
    if (as_map && found.has_atoms) {
      values.push_back({name, value == "true" ? 1.0 : 0.0});
    } else {
      text += printable(!found.has_atoms ? fmt::format("{}={}", name, value)
                                         : (value == "true" ? "" : "\\+") + name) +
              "\n";
    }
  }
  if (!values.empty()) text = inference_text(values);
  text +=
      fmt::format("{}: {}\n", as_map ? "SCORE" : "% Probability", power(found.log10_probability));
  if (found.status == Status::optimal) return text;
  return text + fmt::format("% Stopped at the {}; no other has over {}\n", found.stopped,
                            power(found.bound));
}

std::string samples_text(const Samples& samples, const SampleLayout& layout) {
  const std::vector<std::size_t> shown = shown_atoms(samples, layout.with_facts);
  std::string text;
  for (std::size_t world = 0; world < samples.worlds.size(); ++world) {
    std::vector<std::string> lines;
    for (const std::size_t atom : shown) {
      const bool holds = samples.worlds[world][atom];
      if (!holds && !layout.as_evidence && atom < samples.query_count) continue;
      const std::string literal = (holds ? "" : "\\+") + printable(samples.atoms[atom]);
      lines.push_back(layout.as_evidence ? "evidence(" + literal + ")." : literal + ".");
    }
    if (layout.with_probability)
      lines.push_back(fmt::format("% Probability: {:.8g}", samples.probabilities[world]));
    text += fmt::format("{}{}\n", world > 0 && !layout.one_line ? "----------------\n" : "",
                        fmt::join(lines, layout.one_line ? " " : "\n"));
  }
  return text;
}

std::string samples_json(const Samples& samples, const SampleLayout& layout) {
  const std::vector<std::size_t> shown = shown_atoms(samples, layout.with_facts);
  const auto write = [&](const std::vector<bool>& world) {
    std::vector<std::size_t> true_ones;
    std::ranges::copy_if(shown, std::back_inserter(true_ones),
                         [&](std::size_t atom) { return world[atom]; });
    return list(true_ones, [&](std::size_t atom) { return json_string(samples.atoms[atom]); });
  };
  Object object;
  object.add("samples", list(samples.worlds, write));
  if (layout.with_probability)
    object.add("probabilities", fmt::format("[{}]", fmt::join(samples.probabilities, ", ")));
  return object.text() + "\n";
}

std::vector<QueryResult> frequencies(const Samples& samples) {
  std::vector<QueryResult> found;
  for (std::size_t atom = 0; atom < samples.query_count; ++atom) {
    const auto hits = std::ranges::count_if(
        samples.worlds, [&](const std::vector<bool>& world) { return world[atom]; });
    found.push_back({samples.atoms[atom],
                     static_cast<double>(hits) / static_cast<double>(samples.worlds.size())});
  }
  return found;
}

std::string frequencies_json(const std::vector<QueryResult>& shares, std::size_t count) {
  Object queries;
  for (const QueryResult& share : shares) queries.add(share.atom, probability_text(share, 0));
  return Object().add("estimates", queries.text()).add("count", fmt::to_string(count)).text() +
         "\n";
}

std::string explanation_text(const Explanation& explanation) {
  std::string text =
      underlined("Transformed program") + explanation.program + "\n" + underlined("Proofs");
  std::vector<QueryResult> results;
  for (const auto& [result, proofs, is_complete] : explanation.queries) {
    double rest = result.probability;
    for (const auto& [literals, probability] : proofs) {
      const std::string body =
          literals.empty() ? "true" : fmt::to_string(fmt::join(literals, ", "));
      text +=
          printable(fmt::format("{} :- {}.  % P={:.8g}", result.atom, body, probability)) + "\n";
      rest -= probability;
    }
    if (proofs.empty() && is_complete) text += printable(result.atom) + " :- fail.\n";
    if (!is_complete)
      text += fmt::format("% The other proofs of {} add up to {:.8g}.\n", printable(result.atom),
                          std::max(0.0, rest));
    text += "\n";
    results.push_back(result);
  }
  return text + "\n" + underlined("Probabilities") + inference_text(results);
}

std::string explanation_json(const Explanation& explanation) {
  const auto write = [](const Explanation::Proof& proof) {
    return Object()
        .add("literals", list(proof.literals, json_string))
        .add("probability", fmt::to_string(proof.probability))
        .text();
  };
  std::array<Object, 3> parts;
  for (const auto& [result, proofs, is_complete] : explanation.queries) {
    parts[0].add(result.atom, probability_text(result, 0));
    parts[1].add(result.atom, list(proofs, write));
    parts[2].add(result.atom, is_complete ? "true" : "false");
  }
  return Object()
             .add("queries", parts[0].text())
             .add("proofs", parts[1].text())
             .add("complete", parts[2].text())
             .text() +
         "\n";
}

std::string learned_text(const Learned& learned) {
  std::vector<std::string> values;
  std::vector<std::string> names;
  for (const auto& [label, fact, probability] : learned.parameters) {
    values.push_back(short_float(std::round(probability * 1e8) / 1e8));
    const std::size_t mark = fact.find_last_not_of("0123456789");
    names.push_back(
        printable(label + "::" + fact.substr(0, fact[mark] == '#' ? mark : std::string::npos)));
  }
  return fmt::format("{} [{}] [{}] {}\n", short_float(learned.log_likelihood),
                     fmt::join(values, ", "), fmt::join(names, ", "), learned.iterations);
}

std::string learned_json(const Learned& learned) {
  Object parameters;
  for (const Learned::Parameter& each : learned.parameters)
    parameters.add(each.fact, fmt::to_string(each.probability));
  Object object;
  object.add("parameters", parameters.text())
      .add("log_likelihood", fmt::to_string(learned.log_likelihood))
      .add("iterations", fmt::to_string(learned.iterations));
  if (!learned.stopped.empty()) object.add("stopped", json_string(learned.stopped));
  return object.add("model", learned.program ? json_string(*learned.program) : "null").text() +
         "\n";
}

}  // namespace oddsmith::report
