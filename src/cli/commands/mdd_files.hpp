#pragma once

#include <string>

#include "support/limits.hpp"

/// Which of the `mdd` commands' files are tables, and which are diagrams.
namespace oddsmith::cli {

/// Whether the name ends as that of a table does, as in .csv or .tsv.gz.
[[nodiscard]] bool is_table_name(const std::string& path);

/// Whether an input, which may be "-", is to be read as a diagram. It uses up none of the input.
[[nodiscard]] bool holds_diagram(const std::string& path, const Limits& limits);

}  // namespace oddsmith::cli
