#pragma once

#include <algorithm>
#include <limits>

#include "api/job.hpp"

namespace oddsmith {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

[[nodiscard]] inline double seconds_left(const Job& job) {
  return std::max(0.0, job.options().time_limit.value_or(unlimited) - job.limits().elapsed());
}

/// One step of a job, with a time limit of its own and perhaps other defaults for some options.
class Step {
 public:
  Step(const Job& whole, double seconds, std::map<std::string, std::string> defaults = {})
      : options_(options_of(whole, seconds, std::move(defaults))), job_(options_) {}

  [[nodiscard]] const Job& job() const { return job_; }

 private:
  static Options options_of(const Job& whole, double seconds,
                            std::map<std::string, std::string> defaults) {
    Options options = whole.options();
    options.time_limit = std::clamp(seconds, 0.0, seconds_left(whole));
    options.settings.merge(defaults);
    if (options.on_progress) {
      options.on_progress = [&whole](Progress progress) {
        progress.seconds = whole.limits().elapsed();
        whole.options().on_progress(progress);
      };
    }
    return options;
  }

  Options options_;
  Job job_;
};

}  // namespace oddsmith
