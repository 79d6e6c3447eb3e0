// Geomodeling: columns of rock velocities that explain one sample of a seismic trace, and are not
// statistical outliers. The survey is made up from a hidden column, so it always has a solution.
#include <fmt/ranges.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "applications.hpp"

namespace {

/// A cell has one of some levels of velocity, which are the less likely the farther from the
/// middle.
struct Survey {
  Survey(int cells, int levels, int seed) : middle(levels / 2), domains(cells), counts(levels) {
    double whole = 0;
    for (int level = 0; level < levels; ++level) {
      velocities.push_back(2000 + 2400 * level / (levels - 1));
      whole += chances[level] = weight(spread(level));
    }
    for (auto& [level, chance] : chances) chance /= whole;
    likeliest = std::pow(whole, -cells);
    for (int cell = 0; cell < cells; ++cell) {
      const double phase = std::pow(2 * std::numbers::pi * (cell - cells / 2.0) / cells, 2);
      wavelet.push_back(static_cast<int>(std::lround(40 * (1 - 2 * phase) * std::exp(-phase))));
      domains[cell].resize(levels);
      std::iota(domains[cell].begin(), domains[cell].end(), 0);
    }
    hide_column(seed);
  }

  [[nodiscard]] int spread(int level) const { return (level - middle) * (level - middle); }
  [[nodiscard]] double weight(double distance) const {
    return std::exp(-2 * distance / (middle * middle));
  }
  [[nodiscard]] int echo(std::size_t cell, int level) const {
    return static_cast<int>(std::lround(wavelet[cell] * std::log(velocities[level])));
  }
  [[nodiscard]] int balance() const { return middle * static_cast<int>(domains.size()); }

  int middle;
  mdd::Domains domains;
  std::vector<int> velocities;  ///< By level, in metres a second.
  mdd::Pmf chances;
  double likeliest;          ///< The probability of a column of the middle level alone.
  std::vector<int> wavelet;  ///< Ricker's.
  int sample = 0;            ///< Of the hidden column, like all that follows.
  int squares = 0;
  std::vector<int> counts;  ///< By level.

 private:
  /// Draws columns until one has the middle level as its mean.
  void hide_column(int seed) {
    mdd::Sampler sampler(mdd::from_seed(domains), mdd::Independent{{chances}}, seed);
    mdd::Tuple column;
    while (std::accumulate(column.begin(), column.end(), 0) != balance())
      column = sampler.draw().value_or(mdd::Tuple());
    for (std::size_t cell = 0; cell < column.size(); ++cell) {
      sample += echo(cell, column[cell]);
      squares += spread(column[cell]);
      ++counts[column[cell]];
    }
  }
};

/// What a column may deviate from the hidden one by.
constexpr int sample_slack = 1;
constexpr int squares_slack = 4;
constexpr int sum_slack = 2;

}  // namespace

void model_rock(Arguments& arguments) {
  const Finder finder(arguments, 10);
  const int cells = arguments.number("--cells", "The height of a column", 22, 2, 100);
  const int levels = arguments.number("--levels", "How many velocities there are", 9, 3, 50);
  const std::string kind =
      arguments.choice("--model", "What keeps outliers out",
                       {"diagram", "cost", "intersection", "counts", "pmf", "pmf-diagram"});
  arguments.finish();

  const Survey survey(cells, levels, finder.seed);
  const int slack = kind.starts_with("pmf") ? sum_slack : 0;
  const std::pair echo(survey.sample - sample_slack, survey.sample + sample_slack);
  const std::pair sum(survey.balance() - slack, survey.balance() + slack);
  const std::pair squares(survey.squares - squares_slack, survey.squares + squares_slack);
  fmt::print("# velocities {}\n# wavelet {}\n# echo {}\n# sum {}\n# squares {}\n",
             survey.velocities, survey.wavelet, echo, sum, squares);
  const auto print = [&](mdd::Tuple column) {
    for (int& level : column) level = survey.velocities[level];
    fmt::print("{}\n", fmt::join(column, ","));
  };
  const auto within = [&](std::pair<int, int> bounds, const mdd::Term& term) {
    return mdd::from_sum(survey.domains, term, bounds.first, bounds.second, finder.context);
  };
  const mdd::Mdd seismic =
      within(echo, [&](std::size_t cell, int level) { return survey.echo(cell, level); });

  // The logarithm of a level's chance is linear in its spread, so one sum stands for both.
  if (kind.ends_with("diagram")) {
    const mdd::Mdd usual = apply(
        mdd::Operation::intersection, within(sum, [](std::size_t, int level) { return level; }),
        within(squares, [&](std::size_t, int level) { return survey.spread(level); }),
        finder.context);
    const mdd::Mdd all = apply(mdd::Operation::intersection, usual, seismic, finder.context);
    fmt::print(stderr, "{} arcs hold {} columns, after {:.2f} s\n", all.arc_count(),
               mdd::count(all, finder.context), finder.elapsed());
    return finder.find(all, mdd::Independent{{survey.chances}}, print);
  }
  Sequence model(cells, levels);
  constraints::path(model, model.x, constraints::Diagram(seismic, {}, finder.context));
  if (kind == "counts") {
    Gecode::IntSetArgs counts;
    for (const int times : survey.counts) counts << Gecode::IntSet(times, times);
    Gecode::count(model, model.x, counts, Gecode::IPL_DOM);
  } else if (kind == "pmf") {
    constraints::pmf(model, model.x, survey.chances, Gecode::IntVar(model, sum.first, sum.second),
                     {survey.likeliest * survey.weight(squares.second),
                      survey.likeliest * survey.weight(squares.first)});
  } else {
    constraints::dispersion(
        model, model.x, survey.middle, 2, Gecode::IntVar(model, squares.first, squares.second),
        kind == "cost" ? constraints::CostMethod::bounds : constraints::CostMethod::intersection);
  }
  finder.find(model, print);
}
