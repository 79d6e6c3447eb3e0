#pragma once

namespace oddsmith {

struct SamplingSettings {};

}  // namespace oddsmith
