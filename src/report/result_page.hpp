#pragma once

#include <span>
#include <string>
#include <vector>

#include "oddsmith/inference.hpp"
#include "oddsmith/result.hpp"
#include "report/html.hpp"
#include "report/text.hpp"

namespace oddsmith::report {

/// The report of a logic program: its strategy, probabilities and constraints.
[[nodiscard]] std::string result_html(const Result& result, const std::string& title);

struct Inference {
  std::string program;
  Posteriors found;
};

/// The report of `infer`, with a table for each program.
[[nodiscard]] std::string inference_html(std::span<const Inference> inferences);

/// A page with rows of a name and a value as its summary.
[[nodiscard]] Page summary_page(const std::string& title, const Rows& summary);

/// A section with a table, of which a long one shows the start. Empty if there are no rows.
[[nodiscard]] std::string table_section(std::string_view heading,
                                        const std::vector<std::string>& header, Rows rows);

}  // namespace oddsmith::report
