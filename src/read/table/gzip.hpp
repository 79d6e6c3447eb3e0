#pragma once

#include <string>
#include <string_view>

#include "support/limits.hpp"

namespace oddsmith::table {

[[nodiscard]] bool is_gzip(std::string_view bytes);

/// Throws: Error, for the file `name`, if it is damaged or unpacks to over 1 GiB.
[[nodiscard]] std::string gunzip(std::string_view packed, const std::string& name,
                                 const Limits& limits);

}  // namespace oddsmith::table
