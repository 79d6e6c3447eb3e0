#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>

#include "applications.hpp"

namespace {

oddsmith::Options limits_of(Arguments& arguments, double seconds) {
  oddsmith::Options options;
  options.time_limit = seconds;
  const std::string size = arguments.text(
      "--memory-limit", "SIZE", "Such as 500M or 3G; 80% of the machine's memory by default", "");
  if (!size.empty()) {
    if (!size.ends_with('M') && !size.ends_with('G'))
      throw std::invalid_argument("--memory-limit takes a size such as 500M or 3G");
    const std::size_t units =
        Arguments::parse("--memory-limit", size.substr(0, size.size() - 1), 1, INT32_MAX);
    options.memory_limit = units << (size.back() == 'M' ? 20U : 30U);
  }
  return options;
}

/// Ends the program after this long, because the posting of a constraint cannot be told to stop.
/// 0 calls that off.
void give_up_after(double seconds) {
  std::signal(SIGALRM, [](int) {
    constexpr std::string_view message =
        "the time limit was reached before the search began; raise --time-limit\n";
    [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
    _exit(1);
  });
  const auto micros = static_cast<std::int64_t>(1e6 * seconds);
  const itimerval timer{{}, {micros / 1'000'000, micros % 1'000'000}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

class Patience : public Gecode::Search::Stop {
 public:
  Patience(const Finder& finder, unsigned long failures) : finder_(finder), failures_(failures) {}
  bool stop(const Gecode::Search::Statistics& so_far, const Gecode::Search::Options&) override {
    return so_far.fail > failures_ || finder_.elapsed() > finder_.seconds;
  }
  [[nodiscard]] Gecode::Search::Options options() {
    Gecode::Search::Options all;
    all.stop = this;
    all.c_d = 1;  // A copy costs less than propagating again.
    return all;
  }

 private:
  const Finder& finder_;
  unsigned long failures_;
};

}  // namespace

Finder::Finder(Arguments& arguments, int usual_count)
    : count(arguments.number("--count", "How many solutions", usual_count, 1, INT32_MAX)),
      seed(arguments.number("--seed", "Changes the random choices", 0, 0, INT32_MAX - 1)),
      seconds(arguments.number("--time-limit", "In seconds", 600.0, 0.001, 1e9)),
      in_order(arguments.choice("--pick", "Independent draws, or the first solutions in order",
                                {"random", "first"}) == "first"),
      context(limits_of(arguments, seconds)) {
  give_up_after(seconds);
}

double Finder::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

Gecode::IntValBranch Finder::value_order() const {
  return in_order ? Gecode::INT_VAL_MIN() : Gecode::INT_VAL_RND(Gecode::Rnd(seed + 1));
}

void Finder::report(int found, bool complete) const {
  if (found == 0)
    throw NoSolution(complete ? "there is no solution" : "no solution was found in time");
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print(stderr, "{} found{}; {:.2f} s and {:.2f} GB in all\n", found,
             complete ? "" : " before the time limit", elapsed(), 1.024e-6 * usage.ru_maxrss);
}

// A random solution comes from a search of its own, which restarts when it has failed too often.
void Finder::find(Sequence& model, const Visit& visit) const {
  give_up_after(0);
  Gecode::branch(model, model.x, Gecode::INT_VAR_NONE(), value_order());
  int found = 0;
  bool exhausted = false;
  unsigned long failures = in_order ? ULONG_MAX : 50;
  while (found < count && !exhausted && elapsed() <= seconds) {
    Patience patience(*this, failures);
    Gecode::DFS<Sequence> search(&model, patience.options());
    std::unique_ptr<Sequence> solution;
    do {
      solution.reset(search.next());
      if (solution) visit(solution->values());
    } while (solution && ++found < count && in_order);
    exhausted = !solution && !search.stopped();
    if (!solution && !in_order) failures += failures / 4;
  }
  report(found, exhausted || found == count);
}

void Finder::find(const mdd::Mdd& solutions, const mdd::Distribution& odds,
                  const Visit& visit) const {
  give_up_after(0);
  int found = 0;
  const auto take = [&](const mdd::Tuple& tuple) {
    visit(tuple);
    return ++found < count;
  };
  if (in_order) {
    mdd::for_each_tuple(solutions, take, context);
  } else {
    mdd::Sampler sampler(solutions, odds, seed, context);
    for (auto drawn = sampler.draw(context); drawn && take(*drawn);) drawn = sampler.draw(context);
  }
  report(found, true);
}

void Finder::minimise(Sequence& model, const Visit& visit) const {
  give_up_after(0);
  Gecode::branch(model, model.x, Gecode::INT_VAR_SIZE_MIN(), value_order());
  Patience patience(*this, ULONG_MAX);
  Gecode::BAB<Sequence> search(&model, patience.options());
  std::unique_ptr<Sequence> best;
  while (Sequence* better = search.next()) best.reset(better);
  if (best) {
    visit(best->values());
    fmt::print(stderr, "{} violations, {}\n", best->cost.min(),
               search.stopped() ? "perhaps not the fewest" : "the fewest possible");
  }
  report(best ? 1 : 0, !search.stopped());
}
