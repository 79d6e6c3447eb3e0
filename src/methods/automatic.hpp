#pragma once

#include "methods/job.hpp"

namespace oddsmith {

/// Picks a method from the problem's structure. Where two may suit it, they take turns of growing
/// length on one incumbent, and the likelier one gets three quarters of the time.
void run_automatic(SearchJob& job);

}  // namespace oddsmith
