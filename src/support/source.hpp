#pragma once

#include <string>

#include "oddsmith/source.hpp"

/// The steps of `read_source`, for a reader that unpacks the bytes in between.
namespace oddsmith {

/// "-" is standard input.
[[nodiscard]] std::string read_bytes(const std::string& path);
[[nodiscard]] std::string source_name(const std::string& path);
[[nodiscard]] Source decode_source(std::string name, std::string bytes);

}  // namespace oddsmith
