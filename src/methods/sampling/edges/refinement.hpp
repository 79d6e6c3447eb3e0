#pragma once

#include "methods/sampling/edges/cut_search.hpp"
#include "methods/sampling/refinement.hpp"

namespace oddsmith::sampling {

class EdgeRefinement final : public Refinement {
 public:
  EdgeRefinement(const Selection& selection, std::uint64_t seed, const Context& context);

  bool refine(const Goal& goal, const Context& context) override;
  Plan plan(const Context& context) override;
  Plan greedy(double budget, const Context& context) override;
  Score score(const Plan& plan, const Precision& precision, double risk, std::uint64_t stream,
              const Context& context) override;

 private:
  void begin(bool has_new_costs) override;
  bool work_towards(const Goal& goal, const Context& context);
  bool needs_next_pool(double distance, double loose, const Context& context);
  bool draw_next(double error, bool has_new_columns, const Context& context);
  void draw(double quantum, double tilt, bool is_last, const Context& context);
  void take_news(const Goal& goal);
  void find_rival(const Context& context);
  void open(const Plan& choices);

  [[nodiscard]] bool is_blind() const;
  [[nodiscard]] double inflation_of_plan() const;
  [[nodiscard]] double excess() const;
  [[nodiscard]] double error() const { return inflation_of_plan() + excess(); }

  std::optional<Routes> routes_;
  std::unique_ptr<Expedition> expedition_;  // Without one it only finds plans.
  bool needs_paths_;
  double all_costs_ = 0;

  Plan open_;
  std::unique_ptr<CutSearch> search_;
  double tilt_ = 1;
  double pool_risk_ = 0;
  std::optional<Plan> rival_;  // From a search that does not rest on guesses.
  std::vector<double> shares_;
};

}  // namespace oddsmith::sampling
