// Posts the expected spread of examples/spread.pl in a Gecode model of one's own: maximise it with
// two seeds, of which at most one is among the first three people.
#include <gecode/search.hh>
#include <iostream>
#include <memory>
#include <oddsmith/gecode.hpp>

class Campaign : public Gecode::Space {
 public:
  explicit Campaign(const oddsmith::Expectation& spread)
      : seeds_(*this, static_cast<int>(spread.decisions().size()), 0, 1), reach_(*this, 0, 1e9) {
    oddsmith::gecode::equals(*this, seeds_, spread, reach_);
    Gecode::linear(*this, seeds_, Gecode::IRT_LQ, 2);
    Gecode::linear(*this, seeds_.slice(0, 1, 3), Gecode::IRT_LQ, 1);
    oddsmith::gecode::branch_on_derivatives(*this, seeds_, spread);
  }
  Campaign(Campaign& other) : Space(other) {
    seeds_.update(*this, other.seeds_);
    reach_.update(*this, other.reach_);
  }
  Gecode::Space* copy() override { return new Campaign(*this); }

  void constrain(const Gecode::Space& best) override {
    Gecode::rel(*this, reach_, Gecode::FRT_GQ, static_cast<const Campaign&>(best).reach() + 1e-9);
  }

  [[nodiscard]] double reach() const { return reach_.max(); }
  [[nodiscard]] bool seeds(std::size_t i) const { return seeds_[static_cast<int>(i)].one(); }

 private:
  Gecode::BoolVarArray seeds_;
  Gecode::FloatVar reach_;
};

int main() try {
  const oddsmith::Expectation spread(oddsmith::read_source("examples/spread.pl"));
  Campaign root(spread);
  Gecode::BAB<Campaign> engine(&root);
  std::unique_ptr<Campaign> best;
  while (Campaign* better = engine.next()) best.reset(better);
  for (std::size_t i = 0; i < spread.decisions().size(); ++i) {
    if (best->seeds(i)) std::cout << spread.decisions()[i] << ' ';
  }
  std::cout << best->reach() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
