#pragma once

#include <string>
#include <string_view>

namespace oddsmith {

/// Replaces a file in one step, so that a failure leaves an earlier one whole. A link is followed;
/// a device or a pipe is simply written to. Throws: Error.
void write_file(const std::string& path, std::string_view text);

}  // namespace oddsmith
