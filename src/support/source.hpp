#pragma once

#include <string>

#include "oddsmith/source.hpp"
#include "support/limits.hpp"

/// `read_source` within a job's limits, and its steps, for a reader that unpacks the bytes in
/// between.
namespace oddsmith {

[[nodiscard]] Source read_source(const std::string& path, const Limits& limits);

/// "-" is standard input.
[[nodiscard]] std::string read_bytes(const std::string& path, const Limits& limits = Limits());
[[nodiscard]] std::string source_name(const std::string& path);
[[nodiscard]] Source decode_source(std::string name, std::string bytes,
                                   const Limits& limits = Limits());

}  // namespace oddsmith
