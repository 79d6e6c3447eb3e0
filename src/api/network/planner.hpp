#pragma once

#include <memory>
#include <optional>
#include <string>

#include "api/job.hpp"
#include "methods/sampling/sampler.hpp"
#include "oddsmith/network.hpp"

namespace oddsmith {

inline constexpr std::string_view sampling_name = "sampling";
inline constexpr std::string_view clusters_name = "clusters";

struct Outcome {
  Result result;  ///< Without its strategy, queries and constraints.
  std::optional<sampling::Plan> plan;
  Worth worth;
};

/// Answers questions about one network problem, exactly or from samples. At a limit, `best` and
/// `cheapest` give what they have.
class Planner {
 public:
  virtual ~Planner() = default;
  /// `start` is a plan within the budget, which an exact search sets out from.
  [[nodiscard]] virtual Outcome best(double budget, const sampling::Plan& start,
                                     const sampling::Turn& turn) = 0;
  [[nodiscard]] virtual Outcome cheapest(double value, double budget,
                                         const sampling::Turn& turn) = 0;
  [[nodiscard]] virtual Outcome score(const sampling::Plan& plan, const sampling::Turn& turn) = 0;
  /// What a plan of this worth adds to making no choice.
  [[nodiscard]] virtual Gain gain(const sampling::Plan& plan, const Worth& worth,
                                  const sampling::Turn& turn) = 0;
  /// Throws: LimitReached.
  [[nodiscard]] virtual sampling::Plan greedy(double budget, const sampling::Turn& turn) = 0;
  /// `vertices` is left empty unless wanted.
  [[nodiscard]] virtual sampling::Sampler::Chances chances(const sampling::Plan& plan,
                                                           bool with_vertices) = 0;
};

/// By the job's method. `auto` takes a circuit if the network is narrow and one can be built in
/// time.
[[nodiscard]] std::unique_ptr<Planner> make_planner(const sampling::Problem& problem,
                                                    const std::string& name, const Job& job);

/// With `may_decline`, it tries only a circuit that is likely to be worth having.
/// Throws: Unfit, or an Error at a limit.
[[nodiscard]] std::unique_ptr<Planner> exact_planner(const sampling::Problem& problem,
                                                     const std::string& name, bool may_decline,
                                                     const Job& job);

/// `reason` goes into its results. The objective of `best` is the value less the prices.
[[nodiscard]] std::unique_ptr<Planner> sampling_planner(const sampling::Problem& problem,
                                                        std::string reason, const Job& job);

/// Why no circuit is worth trying, judged from the network's size and width alone.
[[nodiscard]] std::optional<std::string> circuit_obstacle(const sampling::Problem& problem,
                                                          const Job& job);

/// The reason to sample, if the error says that a circuit is out of reach, and else nothing.
[[nodiscard]] std::optional<std::string> reason_to_sample(const Error& error);

}  // namespace oddsmith
