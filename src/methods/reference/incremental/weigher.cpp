#include "methods/reference/incremental/weigher.hpp"

namespace oddsmith::incremental {

void Weigher::forget() {
  epoch_ = space_.manager->epoch();
  known_ = {0, 1};
  for (const Coin& coin : space_.leaves.coins) {
    known_.push_back(static_cast<double>(coin.odds[0].on));
    known_.push_back(static_cast<double>(coin.odds[0].off));
  }
}

double Weigher::probability(const sdd::Sdd& f) {
  const sdd::NodeStore& store = space_.manager->store();
  if (epoch_ != space_.manager->epoch()) forget();
  known_.resize(2 * std::size_t{store.index_bound()}, -1);
  for (stack_.assign(1, f.edge()); !stack_.empty(); ticker_.tick()) {
    const sdd::Edge edge = stack_.back();
    if (known_[edge.bits] >= 0) {
      stack_.pop_back();
      continue;
    }
    const std::size_t height = stack_.size();
    double sum = 0;
    for (const sdd::Element& element : store.elements(edge)) {
      const sdd::Edge sub = element.sub.negated_if(edge.negated());
      if (sub == sdd::false_edge) continue;
      for (const sdd::Edge part : {element.prime, sub}) {
        if (known_[part.bits] < 0) stack_.push_back(part);
      }
      sum += known_[element.prime.bits] * known_[sub.bits];
    }
    if (stack_.size() == height) known_[edge.bits] = sum;
  }
  return known_[f.edge().bits];
}

}  // namespace oddsmith::incremental
