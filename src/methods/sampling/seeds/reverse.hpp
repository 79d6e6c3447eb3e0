#pragma once

#include <array>
#include <span>
#include <vector>

#include "methods/sampling/context.hpp"
#include "model/network/selection.hpp"
#include "support/large_array.hpp"
#include "support/lists.hpp"

namespace oddsmith::sampling {

/// A growing set is at depth d once it holds, or is about to hold, 2^(d + 1) vertices.
inline constexpr std::size_t depths = 32;

/// The sampler holds chances as floats, which may move this share of the sampled mass.
inline constexpr double rounding_of_chances = 2e-7;

/// By depth, and never falling: a set gets so deep with the chance 2^-n, and then counts 2^n times.
using Thinning = std::array<std::uint8_t, depths>;

/// Draws reverse-reachable sets: for a target in a random world, the seeds that would reach it. The
/// worlds in which a target has no link to try are summed exactly, and only the others are drawn.
class ReverseSampler {
 public:
  /// One for each thread.
  struct alignas(64) Scratch {
    std::vector<std::uint8_t> seen;
    LargeArray<Vertex> queue;
    std::uint32_t size = 0;  ///< Of the queue.
    LargeArray<std::uint32_t> choices;
  };

  /// A run of the draws of one stratified sample: each has its own part of the sampled mass.
  class Draws {
   public:
    enum class Fate : std::uint8_t { whole, met, dropped };

    Draws(const ReverseSampler& sampler, std::uint64_t first, std::uint64_t of,
          std::uint64_t stream, Scratch& scratch, const Limits& limits);

    /// A set is met, as early as can be, if its target is reached with no seed at all or by one
    /// that is marked in `made`, which may be null. Throws: LimitReached.
    Fate next(const std::uint8_t* made, const Thinning& thinning);
    /// Of the last set, if it was whole.
    [[nodiscard]] std::span<const std::uint32_t> choices() const {
      return {scratch_.choices.data(), found_};
    }
    [[nodiscard]] std::size_t depth() const { return depth_; }
    /// By depth: how many sets have come to it, and the work that was done there.
    std::array<double, depths> entered{};
    std::array<double, depths> work{};

   private:
    void begin();
    bool take_feeds(Vertex vertex, const std::uint8_t* made);
    std::uint32_t step_back(Vertex vertex, bool is_target);
    void visit(Vertex vertex);

    const ReverseSampler& sampler_;
    Scratch& scratch_;
    const Limits& limits_;
    Random random_;
    double stratum_;
    double width_;
    std::size_t target_;
    std::size_t found_ = 0;
    std::size_t depth_ = 0;
    std::uint32_t unpolled_ = 0;
  };

  /// Requires: `selection.chooses_seeds`.
  ReverseSampler(const Selection& selection, const Limits& limits);

  /// The weight that the draws stand for.
  [[nodiscard]] double sampled_mass() const { return running_mass_.back(); }
  /// Of the rest: what is reached with no seed, and what each choice adds to that.
  [[nodiscard]] double exact_base() const { return exact_base_; }
  [[nodiscard]] const std::vector<double>& exact_gains() const { return exact_gains_; }
  [[nodiscard]] bool needs_a_seed() const { return needs_a_seed_; }
  /// By choice: how many vertices it is expected to reach in one step.
  [[nodiscard]] const std::vector<float>& promise() const { return promise_; }

 private:
  /// A link from the source.
  struct Feed {
    std::uint32_t choice = no_decision;
    std::uint32_t chance = 0;
    std::uint32_t raised = 0;
  };
  /// All that a draw needs of a vertex, in half a cache line. Each arc into it is tried with the
  /// greatest of their chances, and one that has less is then tested for the difference.
  struct alignas(32) Entry {
    std::uint32_t start = 0;
    std::uint32_t count : 30 = 0;
    std::uint32_t is_uneven : 1 = 0;
    std::uint32_t has_more_feeds : 1 = 0;
    /// The chance to try no arc or, where they are tried one by one, that of each.
    std::uint32_t cutoff = 0;
    float skip = 0;    ///< 1 / ln(1 − p), or 0 to try them one by one. With thresholds, 1 / Σ p.
    float growth = 0;  ///< The expected number of arcs that exist.
    Feed feed;
  };

  void read_arcs(const Limits& limits);
  void read_feeds(const Limits& limits);
  void split_mass(const Limits& limits);
  /// The chance that the vertex tries an arc.
  [[nodiscard]] double activity(const Entry& entry) const;

  const Selection& selection_;
  bool threshold_;
  LargeVector<Entry> entries_;
  LargeArray<Vertex> tails_;
  /// By arc, if any vertex is uneven: the chance to pass its test or, with thresholds, its share
  /// of the vertex's chances with those before it.
  LargeArray<std::uint32_t> tests_;
  Lists<Feed> more_feeds_;
  std::size_t feed_count_ = 0;
  bool choices_repeat_ = false;  // Whether a choice has several links.
  bool needs_a_seed_ = true;

  std::vector<double> running_mass_{0};  // Before each target.
  double exact_base_ = 0;
  std::vector<double> exact_gains_;
  std::vector<float> promise_;
};

}  // namespace oddsmith::sampling
