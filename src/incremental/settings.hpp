#pragma once

namespace oddsmith {

struct IncrementalSettings {};

}  // namespace oddsmith
