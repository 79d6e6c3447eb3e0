#include "policy/induction/mixture.hpp"

#include <algorithm>
#include <numeric>

namespace oddsmith::policy {
namespace {

double dot(const std::vector<double>& left, const std::vector<double>& right) {
  return std::inner_product(left.begin(), left.end(), right.begin(), 0.0);
}

}  // namespace

Mixture::Mixture(std::size_t rows, double penalty)
    : size_(rows + 1), basis_(size_), inverse_(size_, std::vector<double>(size_)), prices_(size_) {
  for (std::size_t i = 0; i < size_; ++i) {
    basis_[i] = i;
    inverse_[i][i] = inverse_[i][rows] = 1;
    columns_.push_back({i < rows ? 0 : -penalty, std::vector<double>(size_, i < rows ? 0 : -1)});
    columns_[i].entries[i] = 1;
  }
  update_prices();
}

bool Mixture::add(double value, std::vector<double> shortfalls) {
  shortfalls.push_back(1);
  columns_.push_back({value, std::move(shortfalls)});
  std::size_t pivots = 0;
  for (; pivots < 50 * size_; ++pivots) {  // The cap ends a cycle of degenerate pivots.
    const std::size_t entering = best_column();
    if (entering == columns_.size() || !pivot(entering)) break;
    update_prices();
  }
  return pivots > 0;
}

std::size_t Mixture::best_column() const {
  std::size_t best = columns_.size();
  double most = 1e-11;
  for (std::size_t j = 0; j < columns_.size(); ++j) {
    const double gain = columns_[j].value - dot(prices_, columns_[j].entries);
    if (gain <= most || std::ranges::count(basis_, j) > 0) continue;
    most = gain;
    best = j;
  }
  return best;
}

bool Mixture::pivot(std::size_t entering) {
  std::vector<double> direction(size_);
  std::size_t leaving = size_;
  const auto ratio = [&](std::size_t i) {
    return (std::max(inverse_[i].back(), 0.0) + 1e-13) / direction[i];
  };
  for (std::size_t i = 0; i < size_; ++i) {
    direction[i] = dot(inverse_[i], columns_[entering].entries);
    if (direction[i] > 1e-9 && (leaving == size_ || ratio(i) < ratio(leaving))) leaving = i;
  }
  if (leaving == size_) return false;
  for (double& entry : inverse_[leaving]) entry /= direction[leaving];
  for (std::size_t i = 0; i < size_; ++i) {
    if (i == leaving) continue;
    for (std::size_t k = 0; k < size_; ++k) inverse_[i][k] -= direction[i] * inverse_[leaving][k];
  }
  basis_[leaving] = entering;
  return true;
}

void Mixture::update_prices() {
  std::ranges::fill(prices_, 0);
  for (std::size_t i = 0; i < size_; ++i) {
    for (std::size_t k = 0; k < size_; ++k)
      prices_[k] += columns_[basis_[i]].value * inverse_[i][k];
  }
}

std::vector<double> Mixture::shares() const {
  std::vector<double> shares(columns_.size() - size_);
  for (std::size_t i = 0; i < size_; ++i) {
    if (basis_[i] >= size_) shares[basis_[i] - size_] = std::max(inverse_[i].back(), 0.0);
  }
  return shares;
}

}  // namespace oddsmith::policy
