#include "api/declare.hpp"

namespace oddsmith {

std::vector<Tunable> policy_tunables() { return {}; }

}  // namespace oddsmith
