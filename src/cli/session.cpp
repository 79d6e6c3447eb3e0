#include "cli/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <exception>
#include <utility>

#include "api/config.hpp"
#include "api/tasks.hpp"
#include "cli/stopping.hpp"
#include "report/json.hpp"
#include "report/text.hpp"
#include "solve/methods/methods.hpp"
#include "support/memory.hpp"
#include "support/option_text.hpp"
#include "support/output_file.hpp"
#include "support/source.hpp"

namespace oddsmith::cli {

std::vector<Flag> Session::common_flags() {
  Flag set{"--set", "KEY=VALUE", "Set one of `oddsmith options`", [this](const std::string& pair) {
             const std::size_t equals = pair.find('=');
             if (equals == std::string::npos)
               throw usage_error(fmt::format("--set takes KEY=VALUE, not '{}'", pair));
             options.settings[pair.substr(0, equals)] = pair.substr(equals + 1);
           }};
  set.is_repeated = true;
  return {
      switch_flag("--json", "Print the result, or the error, as JSON", json),
      number_flag<std::int64_t>("--budget", "K", "Make at most K decisions true", options.budget),
      number_flag<double>("--time-limit", "SECONDS", "Stop then, with the best so far",
                          options.time_limit),
      {"-t,--timeout", "SECONDS", "As --time-limit, but 0 is none",
       [this](const std::string& text) {
         const auto seconds = parse_amount<double>("--timeout", text);
         if (seconds > 0) options.time_limit = seconds;
       }},
      number_flag<double>("--gap", "G", "Stop once within this share of the bound, such as 0.01",
                          options.gap),
      {"--memory-limit", "SIZE", "Likewise at a size such as 3G",
       [this](const std::string& text) {
         options.memory_limit = parse_bytes("--memory-limit", text);
       }},
      number_flag<std::size_t>("--threads", "N", "Use N threads (default: all)", options.threads),
      list_flag("-L,--library-path", "FOLDER", "Look there for a program's own libraries",
                options.library_folders),
      {"--seed", "N", "Seed the randomised steps",
       [this](const std::string& text) {
         seed = options.seed = parse_amount<std::uint64_t>("--seed", text);
       }},
      {"--method", "NAME", method_summaries(),
       [this](const std::string& name) {
         options.method = name;
         method_given_ = true;
       }},
      std::move(set),
      {"--config", "FILE.toml", "Take the method and options that no flag sets from a file",
       [this](const std::string& path) {
         enforce_limits();  // Their flags are above, and so have been stored.
         Config config = read_config(read_source(path, reading_limits()));
         options.settings.merge(config.settings);
         if (config.method && !method_given_) options.method = *config.method;
       }},
      text_flag("-o,--output", "FILE", "Write the result to a file", output),
      switch_flag("--quiet", "Show no progress and no warnings", quiet),
  };
}

double Session::seconds_left() const {
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
  return std::max(0.0, options.time_limit.value_or(INFINITY) - spent.count());
}

Limits Session::reading_limits() const {
  return Limits({.seconds = seconds_left(),
                 .bytes = options.memory_limit.value_or(0),
                 .interrupt = options.interrupt});
}

void Session::enforce_limits() const {
  watchdog::arm({options.time_limit.value_or(INFINITY), seconds_left(),
                 options.memory_limit ? *options.memory_limit : default_memory_limit(), json});
}

void Session::restart_clock() {
  start_ = std::chrono::steady_clock::now();
  interrupt::set_printing(false);
  enforce_limits();
}

Options Session::remaining() const {
  Options rest = options;
  if (rest.time_limit) rest.time_limit = seconds_left();
  return rest;
}

void Session::claim_output() {
  if (writes_file()) files.add_output("--output", output);
}

void Session::claim_report(const std::string& path) {
  if (!path.empty()) files.add_output("--report", path);
  report_ = path;
}

std::vector<Source> Session::read(std::span<const std::string> paths) {
  require_one_standard_input(paths);
  std::vector<Source> sources;
  const Limits limits = reading_limits();
  for (const std::string& path : paths) sources.push_back(read_model(path, limits));
  start();
  return sources;
}

void Session::start() {
  options.interrupt = interrupt::grant_grace();
  console_.attach(options, quiet);
}

void Session::begin_output() {
  watchdog::stand_down();
  interrupt::set_printing(true);
}

void Session::emit(std::string text) {
  begin_output();
  if (!writes_file()) return console_.print(text);
  collected_ = collected_.empty() ? std::move(text) : std::move(collected_) + text;
}

void Session::emit_text(std::string text) {
  emit(json ? report::text_json(text) : std::move(text));
}

void Session::emit_result(const Result& result) {
  emit(json ? report::result_json(result) : report::result_table(result));
  if (result.status == Status::unknown) raise_status(out_of_limit);
}

void Session::write_report(const std::function<std::string()>& draw) {
  if (report_.empty()) return;
  write_output();
  write_file(report_, draw());
}

void Session::write_output() {
  // A failure must not replace an earlier output file by a part of a result.
  if (writes_file() && status_ == answered) write_file(std::exchange(output, ""), collected_);
}

void Session::guarded(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    fail(error, error.cause() == Error::Cause::input   ? bad_input
                : error.cause() == Error::Cause::usage ? bad_usage
                                                       : out_of_limit);
  } catch (const std::bad_alloc&) {
    fail(LimitReached(Stop::memory), out_of_limit);
  } catch (const std::exception& fault) {
    const std::string message =
        fmt::format("{}; this is a fault in oddsmith, please report it", fault.what());
    fail(Error(Error::Cause::input, "InternalError", message), our_fault);
  }
}

int Session::finish() {
  watchdog::stand_down();
  guarded([&] { write_output(); });
  return status_;
}

void Session::fail(const Error& error, ExitStatus status) {
  begin_output();
  if (!Console::cut_short_by_user()) console_.note(error.what());
  if (json) {
    std::fputs(report::error_json(error).c_str(), stdout);
    std::fflush(stdout);
  }
  raise_status(status);
}

void require_one_standard_input(std::span<const std::string> paths) {
  if (std::ranges::count(paths, "-") > 1)
    throw usage_error("standard input (-) can be read only once");
}

}  // namespace oddsmith::cli
