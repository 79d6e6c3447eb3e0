#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "methods/sampling/context.hpp"
#include "methods/sampling/edges/routes.hpp"

namespace oddsmith::sampling {

/// Weight × probability, as the part that was summed exactly and the part that was sampled.
struct Mass {
  double exact = 0;
  double sampled = 0;

  [[nodiscard]] double total() const { return exact + sampled; }
  void operator+=(const Mass& other) {
    exact += other.exact;
    sampled += other.sampled;
  }
};

/// A step from an unfed cluster towards the sources, in a world. The nodes are the clusters.
struct Bridge {
  static constexpr std::uint16_t sink = 0;    ///< All that is fed with nothing chosen.
  static constexpr std::uint16_t target = 1;  ///< The target's own cluster.

  std::uint16_t from;
  std::uint16_t to;
  std::uint32_t choice;  ///< That it needs, or `no_decision`.
  /// 0 if the link was looked at in this world. Otherwise the chance that its choice repairs it,
  /// and an unknown end is taken for fed, so that the bridge is worth no less than the truth.
  float guess;

  bool operator==(const Bridge&) const = default;
};

/// What an exploration took, and left to chance.
struct Effort {
  double work = 0;
  std::uint64_t paths = 0;
  std::uint64_t targets = 0;
  /// The mass of all branches that were sampled, or passed over. No more can be wrong.
  double doubt = 0;

  static constexpr double work_a_target = 5;
  [[nodiscard]] double work_a_path() const {
    return (work - work_a_target * static_cast<double>(targets) + 200) /
           static_cast<double>(paths + 1);
  }
  void operator+=(const Effort& other) {
    work += other.work;
    paths += other.paths;
    targets += other.targets;
    doubt += other.doubt;
  }
};

/// Searches from a target towards the sources, and learns each link's fate when it gets there. The
/// fates form a tree of worlds. A branch whose mass is at least a **quantum** is followed for
/// certain. A lighter one is followed with the chance mass / quantum, as one random world that
/// counts for a whole quantum. So any sum over the worlds is an exact part plus independent terms
/// of at most a quantum each, and rare failures cost no more than common ones.
class alignas(64) Explorer {
 public:
  explicit Explorer(const Routes& routes) : routes_(routes) {}

  /// Adds the mass in which the target is fed only with the choices that are `made`, and that in
  /// which it is not fed at all. Throws: LimitReached.
  Effort score(const Selection::Target& target, double quantum, std::uint64_t seed,
               std::span<const std::uint8_t> made, Mass& gained, Mass& lost, const Limits& limits);

  /// Passes on each world in which the target is not fed with nothing chosen. It looks behind the
  /// links of the choices that are `open`, and leaves out the others unless it `guesses`.
  /// Throws: LimitReached.
  using Sink = std::function<void(std::span<Bridge>, Mass)>;
  Effort explore(const Selection::Target& target, double quantum, std::uint64_t seed,
                 std::span<const std::uint8_t> open, bool guesses, const Sink& sink,
                 const Limits& limits);

 private:
  /// A path through the tree is found again from the steps at which it took the unlikely turn.
  struct Branch {
    std::uint32_t surprises;  ///< How many it shares with the path that it left.
    std::uint32_t step;
    double quanta;
  };
  struct Gap {
    std::uint32_t from;  ///< A search's number within this world.
    Vertex tail;
    std::uint32_t link;  ///< Or `no_decision`, if it holds.
  };
  enum class Fate : std::uint8_t { unknown, holds, fails, repairable, broken };

  template <class Follow>
  Effort each_path(double quanta, std::uint64_t seed, const Limits& limits, Follow follow);
  bool happens(Routes::Chance chance);
  void branch_off(double surprise);
  [[nodiscard]] Mass mass(double quantum) const;

  bool feeds_target(Vertex start);
  bool feeds_cluster(Vertex start);
  void look_behind_gaps(std::span<const std::uint8_t> open, bool guesses);
  [[nodiscard]] bool is_known(Vertex vertex) const;
  [[nodiscard]] Fate fate(std::uint32_t link) const;
  Fate set_fate(std::uint32_t link, Fate fate);
  void enter(Vertex vertex);

  const Routes& routes_;
  Random random_{0};
  Effort effort_;

  std::vector<Branch> branches_;
  std::vector<std::uint32_t> surprises_;
  std::uint32_t step_ = 0;
  std::uint32_t last_replayed_ = 0;
  std::size_t next_surprise_ = 0;
  double quanta_ = 0;
  bool is_exact_ = false;

  // Each search has a stamp, and those of one world are consecutive.
  std::uint32_t stamp_ = 0;
  std::uint32_t first_stamp_ = 0;
  std::vector<std::uint32_t> stamps_;  // By vertex.
  std::vector<std::uint32_t> fates_;   // By link: the first stamp and a fate.
  std::vector<std::span<const Routes::Arc>> path_;
  std::vector<Gap> gaps_;
  std::vector<Gap> guessed_;
  std::vector<Vertex> roots_;         // This and the next are by search.
  std::vector<std::uint16_t> nodes_;  // Of the bridges.
  std::vector<Bridge> bridges_;
};

}  // namespace oddsmith::sampling
