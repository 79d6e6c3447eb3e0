#include "circuit/circuit.hpp"

#include <algorithm>

namespace oddsmith {

Slot Circuit::add_gate(std::span<const Product> products) {
  products_.insert(products_.end(), products.begin(), products.end());
  starts_.push_back(static_cast<std::uint32_t>(products_.size()));
  return size() - 1;
}

std::span<Product> Circuit::add_gates(std::span<const std::uint32_t> sizes, const Limits& limits) {
  const std::size_t first = products_.size();
  std::size_t end = first;
  for (const std::uint32_t size : sizes) starts_.push_back(static_cast<std::uint32_t>(end += size));
  // Growing copies the old products, but leaves the spare capacity untouched.
  limits.reserve(sizeof(Product) * (end > products_.capacity() ? end : end - first));
  products_.resize(end);
  return std::span(products_).subspan(first);
}

std::vector<GateRange> Circuit::stretches() const {
  constexpr std::uint32_t stretch = 1U << 20U;
  std::vector<GateRange> ranges;
  for (auto at = starts_.begin(); at + 1 < starts_.end();) {
    const auto next = std::lower_bound(at + 1, starts_.end() - 1, *at + stretch);
    ranges.push_back({first_gate_ + static_cast<Slot>(at - starts_.begin()),
                      first_gate_ + static_cast<Slot>(next - starts_.begin())});
    at = next;
  }
  return ranges;
}

}  // namespace oddsmith
