#pragma once

#include <string>

#include "oddsmith/inference.hpp"

/// ProbLog's layouts, and JSON, for the answers about a model without decisions.
namespace oddsmith::report {

/// With the name of its `file`, unless that is empty.
[[nodiscard]] std::string posteriors_json(const Posteriors& found, const std::string& file);
/// What an answer that is not exact promises, for a warning.
[[nodiscard]] std::string promise_of(const Posteriors& found);
[[nodiscard]] std::string posteriors_text(const Posteriors& found);

struct SampleLayout {
  bool with_facts = false;
  bool with_probability = false;
  bool as_evidence = false;
  bool one_line = false;
};
[[nodiscard]] std::string samples_text(const Samples& samples, const SampleLayout& layout);
[[nodiscard]] std::string samples_json(const Samples& samples, const SampleLayout& layout);
/// The share of the samples in which each query holds.
[[nodiscard]] std::vector<QueryResult> frequencies(const Samples& samples);
[[nodiscard]] std::string frequencies_json(const std::vector<QueryResult>& shares,
                                           std::size_t count);

[[nodiscard]] std::string explanation_text(const Explanation& explanation);
[[nodiscard]] std::string explanation_json(const Explanation& explanation);

[[nodiscard]] std::string learned_text(const Learned& learned);
[[nodiscard]] std::string learned_json(const Learned& learned);

[[nodiscard]] std::string likeliest_json(const Likeliest& found);
/// As ProbLog prints an explanation, or with `as_map` the values of the queries.
[[nodiscard]] std::string likeliest_text(const Likeliest& found, bool as_map);

}  // namespace oddsmith::report
