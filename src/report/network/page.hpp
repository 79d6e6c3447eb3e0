#pragma once

#include <string>

#include "api/network.hpp"

namespace oddsmith::report {

[[nodiscard]] std::string network_html(const NetworkResult& result, NetworkTask task,
                                       const Picture& picture);

}  // namespace oddsmith::report
