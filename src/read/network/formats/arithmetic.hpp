#pragma once

#include <optional>
#include <string_view>

namespace oddsmith::network::matlab {

/// The value of a number, or of a sum or product such as `12/sqrt(3)`; nothing for other text.
[[nodiscard]] std::optional<double> arithmetic_value(std::string_view text);

}  // namespace oddsmith::network::matlab
