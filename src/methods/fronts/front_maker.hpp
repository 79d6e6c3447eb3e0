#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "methods/fronts/scorer.hpp"
#include "methods/fronts/sieve.hpp"
#include "methods/fronts/thinner.hpp"
#include "model/incumbent.hpp"
#include "support/hash_index.hpp"
#include "support/workers.hpp"

namespace oddsmith::fronts {

/// Makes whole fronts: sorts the joins into tiers, has the tiers made, on several threads where
/// that pays, and drops the entries that a thriftier tier dominates.
class FrontMaker {
 public:
  struct Report {
    double top_score;         ///< With an opposite front: no strategy above the cutoff is better.
    double largest_absorbed;  ///< 0 if the front gained no bonus here.
    std::uint64_t joins;
  };

  FrontMaker(const Problem& problem, Workers& workers);

  Report make(const Order& order, Front& out);

  [[nodiscard]] Workbench& bench() { return crew_[0]->bench; }

 private:
  struct Worker {
    explicit Worker(const Problem& problem) : bench(problem) {}
    Workbench bench;
    Scorer scorer{bench};
    Thinner thinner{bench};
    Sieve sieve{bench};
    std::vector<Candidate> survivors;
    /// If the sieve was used: the survivors, by tier of the smaller operand and then of the larger.
    std::vector<std::vector<std::vector<Candidate>>> sifted;
    std::uint64_t sieve_joins = 0;
  };

  struct Tier {
    std::uint32_t first_pair = 0;
    std::uint32_t pair_count = 0;
    double joins = 0;
    double survivors = 0;
    double score = Incumbent::none;
    std::size_t maker = 0;  // Its entries lie there, from `begin` to `end`.
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  [[nodiscard]] Use use(std::size_t tier) const {
    return {uses_.data() + tier * use_size_, use_size_};
  }
  [[nodiscard]] double work_of(const Order& order, double joins) const;
  void sort_into_tiers(const Order& order);
  template <class Task>
  void for_each(std::size_t tasks, bool parallel, Task task);
  void sift(const Order& order, bool parallel);
  void find_survivors(const Order& order, std::size_t tier, Share share, Worker& worker);
  void make_tier(const Order& order, std::size_t tier, std::size_t worker, bool shared);
  void assemble(const Order& order, Front& out);

  const Problem& problem_;
  Workers& workers_;
  std::vector<std::unique_ptr<Worker>> crew_;
  bool sifted_ = false;
  std::size_t use_size_ = 0;
  std::vector<std::int64_t> uses_;
  HashIndex use_index_;
  std::vector<Tier> tiers_;
  std::vector<std::uint32_t> tier_order_;
  std::vector<std::pair<std::uint32_t, TierPair>> unsorted_pairs_;
  std::vector<TierPair> pairs_;
  std::vector<std::uint32_t> entries_;
  std::vector<std::uint32_t> thriftier_;
  std::vector<double> top_typical_;
  std::vector<Rivals> rivals_;
};

}  // namespace oddsmith::fronts
