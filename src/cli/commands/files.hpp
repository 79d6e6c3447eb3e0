#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "cli/command.hpp"
#include "oddsmith/source.hpp"

/// The files that commands read and write.
namespace oddsmith::cli {

[[nodiscard]] Flag report_flag(std::string& target,
                               std::string help = "Also write the result as a page");

/// The extension in lower case, without its dot.
[[nodiscard]] std::string ending_of(const std::filesystem::path& path);

/// Writes each text under its name, and makes the folder if need be. Throws: Error; if a file is
/// known beforehand to be unwritable, nothing is written or made.
void write_folder(const std::filesystem::path& folder, std::span<const Source> files);

}  // namespace oddsmith::cli
