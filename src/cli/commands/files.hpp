#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "cli/command.hpp"
#include "oddsmith/source.hpp"
#include "support/limits.hpp"

namespace oddsmith::cli {

/// The files that commands read and write.
[[nodiscard]] Flag report_flag(std::string& target,
                               std::string help = "Also write the result as a page");

/// The extension in lower case, without its dot.
[[nodiscard]] std::string ending_of(const std::filesystem::path& path);

/// Writes each text under its name, and makes the folder if need be. Throws: Error; if a file is
/// known beforehand to be unwritable, nothing is written or made.
void write_folder(const std::filesystem::path& folder, std::span<const Source> files);

/// Which of the `mdd` commands' files are tables, and which are diagrams.
/// Whether the name ends as that of a table does, as in .csv or .tsv.gz.
[[nodiscard]] bool is_table_name(const std::string& path);

/// Whether an input, which may be "-", is to be read as a diagram. It uses up none of the input.
[[nodiscard]] bool holds_diagram(const std::string& path, const Limits& limits);

}  // namespace oddsmith::cli
