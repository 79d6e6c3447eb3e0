#include <ClpSimplex.hpp>

#include "methods/lp/poller.hpp"
#include "methods/lp/program.hpp"

namespace oddsmith::lp {
namespace {

class ClpProgram final : public Program {
 public:
  ClpProgram(std::span<const double> objective, std::span<const double> uppers) {
    model_.setLogLevel(0);
    const std::vector<CoinBigIndex> starts(objective.size() + 1);
    model_.loadProblem(static_cast<int>(objective.size()), 0, starts.data(), nullptr, nullptr,
                       nullptr, uppers.data(), objective.data(), nullptr, nullptr);
    model_.setOptimizationDirection(-1);
    model_.scaling(0);
    const Poller poller(must_stop_);
    model_.passInEventHandler(&poller);
  }

  void add_rows(std::span<const Row> rows) override {
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> columns;
    std::vector<double> weights;
    std::vector<double> uppers;
    for (const Row& row : rows) {
      columns.insert(columns.end(), row.columns.begin(), row.columns.end());
      weights.insert(weights.end(), row.weights.begin(), row.weights.end());
      starts.push_back(static_cast<CoinBigIndex>(columns.size()));
      uppers.push_back(row.upper);
    }
    model_.addRows(static_cast<int>(rows.size()), nullptr, uppers.data(), starts.data(),
                   columns.data(), weights.data());
  }

  void remove_rows(std::span<const int> rows) override {
    model_.deleteRows(static_cast<int>(rows.size()), rows.data());
  }
  void set_upper(int row, double upper) override { model_.setRowUpper(row, upper); }
  void set_range(int column, double lower, double upper) override {
    model_.setColumnBounds(column, lower, upper);
  }

  double solve(const std::function<bool()>& must_stop) override {
    must_stop_ = must_stop;
    model_.dual();
    const double size = model_.getNumElements() + 10.0 * model_.numberRows();
    return 2e4 + size * (30 + model_.numberIterations());
  }

  [[nodiscard]] std::span<const double> values() const override {
    return {model_.getColSolution(), static_cast<std::size_t>(model_.numberColumns())};
  }
  [[nodiscard]] std::span<const double> duals() const override {
    return {model_.getRowPrice(), static_cast<std::size_t>(model_.numberRows())};
  }

 private:
  std::function<bool()> must_stop_;
  ClpSimplex model_;
};

}  // namespace
}  // namespace oddsmith::lp

oddsmith::lp::Program* oddsmith_new_lp(std::span<const double> objective,
                                       std::span<const double> uppers) {
  return new oddsmith::lp::ClpProgram(objective, uppers);
}
