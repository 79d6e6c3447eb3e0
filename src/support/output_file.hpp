#pragma once

#include <string>
#include <string_view>

namespace oddsmith {

/// Replaces a file in one step, so that a failure leaves an earlier one whole. A link is followed;
/// a device or a pipe is simply written to. Throws: Error.
void write_file(const std::string& path, std::string_view text);

/// Throws the Error that `write_file` would, as far as that can be known beforehand. It changes and
/// leaves nothing.
void require_writable(const std::string& path);

/// Whether writing to one path would replace what was written to the other. Neither need exist.
[[nodiscard]] bool is_same_output(const std::string& first, const std::string& second);

}  // namespace oddsmith
