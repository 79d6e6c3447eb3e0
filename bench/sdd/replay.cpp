// Runs the operations that against_pysdd.py writes to standard input. Prints their CPU seconds, and
// the last result's size, number of nodes and model count.
#include <gmpxx.h>

#include <ctime>
#include <iostream>
#include <string>
#include <unordered_map>

#include "diagram/sdd/manager.hpp"

namespace {

using namespace oddsmith::sdd;

struct Operation {
  char name;
  std::uint32_t first;
  std::uint32_t second;
};

Vtree read_vtree() {
  std::size_t variables = 0;
  std::cin >> variables;
  std::vector<Vtree::Join> joins(variables - 1);
  for (Vtree::Join& join : joins) std::cin >> join.left >> join.right;
  return {variables, joins};
}

/// Every function is counted over all the variables, so a product has each of them twice.
mpz_class model_count(const Manager& manager, const Sdd& f) {
  const std::size_t variables = manager.vtree().variable_count();
  std::unordered_map<std::uint32_t, mpz_class> counts{{true_edge.bits, mpz_class(1) << variables}};
  for (Variable each = 0; each < variables; ++each) {
    const Edge edge = NodeStore::variable(each);
    counts[edge.bits] = counts[(~edge).bits] = mpz_class(1) << (variables - 1);
  }
  for (const Edge edge : manager.postorder({&f, 1})) {
    mpz_class sum;
    for (const auto [prime, sub] : manager.store().elements(edge))
      sum += counts[prime.bits] * counts[sub.negated_if(edge.negated()).bits];
    counts[edge.bits] = sum >> variables;
  }
  return counts[f.edge().bits];
}

Sdd perform(const Operation& operation, const std::vector<Sdd>& results, Manager& manager) {
  const auto [name, first, second] = operation;
  if (name == 'v') return manager.variable(first);
  if (name == '~') return ~results.at(first);
  if (name == '&') return results.at(first) & results.at(second);
  if (name == '|') return results.at(first) | results.at(second);
  return manager.condition(results.at(first), second, name == '1');
}

}  // namespace

int main() try {
  const oddsmith::Limits limits;
  Manager manager(read_vtree(), {}, limits);
  std::vector<Operation> operations;
  for (Operation next{}; std::cin >> next.name >> next.first >> next.second;)
    operations.push_back(next);

  std::vector<Sdd> results;
  results.reserve(operations.size());
  const std::clock_t start = std::clock();
  for (const Operation& each : operations) results.push_back(perform(each, results, manager));
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  const Sdd& last = results.back();
  std::cout << seconds << ' ' << manager.size({&last, 1}) << ' '
            << manager.postorder({&last, 1}).size() << ' ' << model_count(manager, last).get_str()
            << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
