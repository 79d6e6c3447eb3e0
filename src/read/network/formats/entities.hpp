#pragma once

#include <string>
#include <string_view>

namespace oddsmith::network {

/// With the characters that `&amp;`, `&#233;`, `&#xE9;` and Latin-1's names such as `&eacute;`
/// stand for. Any other ampersand stays.
[[nodiscard]] std::string without_entities(std::string_view text);

}  // namespace oddsmith::network
