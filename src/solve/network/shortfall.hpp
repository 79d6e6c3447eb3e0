#pragma once

#include "read/problem/pose.hpp"
#include "solve/network/questions.hpp"

/// These say in a result why it has no plan. Each may take about as long again as that took to
/// show, and the answer stands without it.
namespace oddsmith {

/// For a value that is out of reach.
void say_most(const Posed& posed, double budget, const Job& job, const Limits& limits,
              Result& result);

/// Which of the requirements fail, and by how much. Returns false if it finds them all met.
bool say_unmet(const Posed& posed, double budget, const Job& job, const Limits& limits,
               Result& result);

}  // namespace oddsmith
