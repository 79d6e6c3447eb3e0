#include <fmt/core.h>

#include <cmath>

#include "methods/inference/expectations.hpp"
#include "solve/infer/infer.hpp"
#include "support/random.hpp"

namespace oddsmith::inference {
namespace {

using inference::Tallies;

class Learner {
 public:
  Learner(std::span<TunableClause> clauses, const Learning& learning, const Job& job)
      : clauses_(clauses), learning_(learning), job_(job) {
    Random random(job.options().seed);
    for (const TunableClause& clause : clauses) start(clause, random);
  }

  Learned run(const Model& model, std::span<const Example> examples) {
    inference::Expectations expectations(model, clauses_, is_full_, examples, job_.tuning().compile,
                                         job_.limits());
    Learned learned;
    learned.log_likelihood = expectations.expect(chances_, counts_);
    leave_out(expectations.impossible(), expectations.kinds(), examples);
    const Stop stop = attempt([&] {
      for (double gain = unlimited;
           gain > learning_.min_improvement && learned.iterations < learning_.max_iterations;
           ++learned.iterations) {
        const double next = step(expectations, learned.log_likelihood);
        gain = next - std::exchange(learned.log_likelihood, next);
      }
    });
    if (stop != Stop::none) learned.stopped = stop_name(stop);
    for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
      for (std::size_t head = 0; head < clauses_[clause].heads.size(); ++head)
        clauses_[clause].heads[head].probability = chances_[clause][head];
    }
    return learned;
  }

 private:
  void start(const TunableClause& clause, Random& random) {
    double fixed = 0;
    double given = 0;
    double drawn = 0;
    std::vector<double>& chances = chances_.emplace_back();
    for (const TunableClause::Head& head : clause.heads) {
      chances.push_back(head.probability.value_or(0.2 + 0.6 * random.uniform()));
      (!head.is_tunable ? fixed : head.probability ? given : drawn) += chances.back();
    }
    if (fixed + given > 1 + 1e-4)
      throw input_error("InvalidValue",
                        "the probabilities of this disjunction start at over 1 in all; lower them",
                        clause.where);
    const bool is_full =
        learning_.normalise &&
        std::ranges::count(clause.heads, true, &TunableClause::Head::is_tunable) > 1;
    const double room = std::max(1e-3, 1 - fixed - given);
    const double scale = is_full ? room / std::max(drawn, 1e-9) : room / std::max(1.0, drawn + 0.2);
    for (std::size_t head = 0; head < chances.size(); ++head)
      chances[head] *= clause.heads[head].probability ? 1 : scale;
    chances.push_back(is_full ? 0 : std::max(0.0, 1 - fixed - given - drawn * scale));
    is_full_.push_back(is_full);
    free_.push_back(std::max(0.0, 1 - fixed));
    share_out(chances_.size() - 1, std::vector(chances), chances);
  }

  [[nodiscard]] bool is_free(std::size_t clause, std::size_t head) const {
    return head == clauses_[clause].heads.size() || clauses_[clause].heads[head].is_tunable;
  }

  /// What the fixed heads leave goes to the others, in proportion.
  void share_out(std::size_t clause, const std::vector<double>& amounts,
                 std::vector<double>& chances) const {
    double total = 0;
    for (std::size_t head = 0; head < amounts.size(); ++head)
      total += is_free(clause, head) ? amounts[head] : 0;
    for (std::size_t head = 0; head < amounts.size() && total > 0; ++head) {
      if (is_free(clause, head)) chances[head] = free_[clause] * amounts[head] / total;
    }
  }

  [[nodiscard]] Tallies maximised(const Tallies& counts) const {
    Tallies next = chances_;
    for (std::size_t clause = 0; clause < next.size(); ++clause)
      share_out(clause, counts[clause], next[clause]);
    return next;
  }

  /// Goes `stride_` times as far as expectation maximisation would, in the logarithms, and only as
  /// far if that does worse (Salakhutdinov and Roweis, Adaptive overrelaxed bound optimization
  /// methods).
  double step(inference::Expectations& expectations, double before) {
    const Tallies plain = maximised(counts_);
    const std::size_t impossible = expectations.impossible().size();
    Tallies further = plain;
    for (std::size_t clause = 0; clause < further.size() && stride_ > 1; ++clause) {
      for (std::size_t head = 0; double& chance : further[clause]) {
        const double old = chances_[clause][head++];
        if (chance > 0)
          chance *= std::pow(std::clamp(chance / old, 0.5, 2.0),
                             std::min(stride_ - 1, 3 / (std::abs(std::log(chance / old)) + 1e-9)));
      }
    }
    Tallies counts;
    Tallies next = maximised(further);
    double likelihood = expectations.expect(next, counts);
    const bool is_better = likelihood > before + learning_.min_improvement &&
                           expectations.impossible().size() == impossible;
    if (!is_better && stride_ > 1) likelihood = expectations.expect(next = plain, counts);
    stride_ = is_better ? 1.6 * stride_ : 1;
    chances_ = std::move(next);
    counts_ = std::move(counts);
    return likelihood;
  }

  void leave_out(const std::vector<std::uint32_t>& impossible, std::size_t kinds,
                 std::span<const Example> examples) const {
    if (impossible.empty()) return;
    const Location& first = examples[impossible[0]].where;
    const char* remedy = "correct it, or allow for it with a rule that has a small probability";
    if (kinds == impossible.size())
      throw input_error(
          "InconsistentEvidenceError",
          fmt::format("no example can happen in the program, from this one on; {}", remedy), first);
    job_.warn(first, fmt::format("this example cannot happen in the program, and {} left out; {}",
                                 impossible.size() > 1 ? fmt::format("it and {} other kinds are",
                                                                     impossible.size() - 1)
                                                       : "is",
                                 remedy));
  }

  std::span<TunableClause> clauses_;
  const Learning& learning_;
  const Job& job_;
  std::vector<bool> is_full_;  // By clause, as is the next.
  std::vector<double> free_;
  Tallies chances_;
  Tallies counts_;
  double stride_ = 1;
};

}  // namespace

Learned learn(const Model& model, std::span<TunableClause> clauses,
              std::span<const Example> examples, const Learning& learning, const Job& job) {
  return Learner(clauses, learning, job).run(model, examples);
}

}  // namespace oddsmith::inference
