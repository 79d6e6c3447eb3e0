#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> network_tunables() { return {}; }

}  // namespace oddsmith
