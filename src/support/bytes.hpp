#pragma once

#include <cstddef>
#include <string>

namespace oddsmith {

/// Reads a memory limit such as 500M or 3G, in powers of 1024.
/// Throws: a usage Error, which calls the setting `name`, unless it is a size of at least 1M.
[[nodiscard]] std::size_t parse_bytes(const std::string& name, const std::string& text);

}  // namespace oddsmith
