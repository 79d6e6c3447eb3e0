#pragma once

#include <string>
#include <string_view>

#include "support/limits.hpp"

/// The way to ICU, which is loaded only for text that is not plain ASCII.
namespace oddsmith {

/// UTF-8, UTF-16 or Windows-1252 as UTF-8 in the composed form, without a byte order mark.
/// Throws: Error, for the file `name`, at bytes that do not fit the encoding of the others.
[[nodiscard]] std::string decoded_text(std::string bytes, const std::string& name,
                                       const Limits& limits);

/// UTF-8 in Unicode's composed form (NFC), in which all names are kept and compared.
[[nodiscard]] std::string composed(std::string_view text);

/// For an escape in a text, such as `&#233;`.
void append_utf8(std::string& out, char32_t code);

/// Whether the text is ASCII without a zero byte, and so is decoded and composed already.
[[nodiscard]] bool is_plain_ascii(std::string_view text);

}  // namespace oddsmith
