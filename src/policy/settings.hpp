#pragma once

namespace oddsmith {

struct PolicySettings {};

}  // namespace oddsmith
