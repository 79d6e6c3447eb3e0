#include <cmath>

#include "api/program.hpp"
#include "oddsmith/oddsmith.h"
#include "report/json.hpp"
#include "support/option_text.hpp"

struct oddsmith_program {
  oddsmith::Program program;
  oddsmith::Options defaults;
};

struct oddsmith_result {
  oddsmith::Result result;
  std::string json;
};

struct oddsmith_error {
  std::string kind;
  std::string message;
  int line;
};

namespace oddsmith {
namespace {

Options options_of(const char* const* words, Options options = {}) {
  for (; words != nullptr && words[0] != nullptr; words += 2) {
    const std::string name = words[0];
    const std::string called = "the option " + name;
    if (words[1] == nullptr) throw usage_error(called + " has no value");
    const std::string value = words[1];
    if (name == "budget") {
      options.budget = parse_amount<std::int64_t>(called, value);
    } else if (name == "time-limit") {
      options.time_limit = parse_amount<double>(called, value);
    } else if (name == "gap") {
      options.gap = parse_amount<double>(called, value);
    } else if (name == "memory-limit") {
      options.memory_limit = parse_bytes(called, value);
    } else if (name == "threads") {
      options.threads = parse_amount<std::size_t>(called, value);
    } else if (name == "seed") {
      options.seed = parse_amount<std::uint64_t>(called, value);
    } else if (name == "method") {
      options.method = value;
    } else {
      options.settings[name] = value;
    }
  }
  return options;
}

template <class Pointee>
Pointee* present(Pointee* pointer, const std::string& name) {
  if (pointer == nullptr) throw usage_error("the " + name + " is NULL");
  return pointer;
}

/// Stands in where not even an error can be allocated. Its texts fit into the strings themselves.
oddsmith_error* out_of_memory() {
  static oddsmith_error error{"MemoryLimit", "out of memory", 0};
  return &error;
}

oddsmith_error* current_error() noexcept {
  try {
    try {
      throw;
    } catch (const Error& error) {
      return new oddsmith_error{error.kind(), error.what(), error.where().line};
    } catch (const std::bad_alloc&) {
      return out_of_memory();
    } catch (const std::exception& fault) {
      return new oddsmith_error{"InternalError", fault.what(), 0};
    } catch (...) {
      return new oddsmith_error{"InternalError", "an unknown exception", 0};
    }
  } catch (...) {
    return out_of_memory();
  }
}

template <class Work>
auto guarded(oddsmith_error** error, Work work) noexcept -> decltype(work()) {
  if (error != nullptr) *error = nullptr;
  try {
    return work();
  } catch (...) {
    if (error != nullptr) *error = current_error();
    return nullptr;
  }
}

}  // namespace
}  // namespace oddsmith

using oddsmith::guarded;
using oddsmith::options_of;
using oddsmith::present;

oddsmith_program* oddsmith_load_file(const char* path, const char* const* options,
                                     oddsmith_error** error) {
  return guarded(error, [&] {
    const oddsmith::Options given = options_of(options);
    return new oddsmith_program{{oddsmith::read_source(present(path, "path")), given}, given};
  });
}

oddsmith_program* oddsmith_load_text(const char* text, const char* const* options,
                                     oddsmith_error** error) {
  return guarded(error, [&] {
    const oddsmith::Options given = options_of(options);
    return new oddsmith_program{{{"<text>", present(text, "text")}, given}, given};
  });
}

oddsmith_result* oddsmith_solve(oddsmith_program* program, const char* const* options,
                                oddsmith_error** error) {
  return guarded(error, [&] {
    auto& [loaded, defaults] = *present(program, "program");
    oddsmith::Result result = loaded.solve({}, options_of(options, defaults));
    std::string json = oddsmith::report::result_json(result);
    return new oddsmith_result{std::move(result), std::move(json)};
  });
}

oddsmith_status oddsmith_result_status(const oddsmith_result* result) {
  switch (result != nullptr ? result->result.status : oddsmith::Status::unknown) {
    case oddsmith::Status::optimal:
      return ODDSMITH_OPTIMAL;
    case oddsmith::Status::feasible:
      return ODDSMITH_FEASIBLE;
    case oddsmith::Status::infeasible:
      return ODDSMITH_INFEASIBLE;
    case oddsmith::Status::unknown:
      break;
  }
  return ODDSMITH_UNKNOWN;
}

double oddsmith_result_objective(const oddsmith_result* result) {
  return result != nullptr ? result->result.objective.value_or(NAN) : NAN;
}

double oddsmith_result_bound(const oddsmith_result* result) {
  return result != nullptr ? result->result.bound.value_or(NAN) : NAN;
}

const char* oddsmith_result_decision(const oddsmith_result* result, size_t index) {
  if (result == nullptr || index >= result->result.strategy.size()) return nullptr;
  return result->result.strategy[index].c_str();
}

const char* oddsmith_result_json(const oddsmith_result* result) {
  return result != nullptr ? result->json.c_str() : "";
}

const char* oddsmith_error_kind(const oddsmith_error* error) {
  return error != nullptr ? error->kind.c_str() : "";
}

const char* oddsmith_error_message(const oddsmith_error* error) {
  return error != nullptr ? error->message.c_str() : "";
}

int oddsmith_error_line(const oddsmith_error* error) { return error != nullptr ? error->line : 0; }

void oddsmith_program_free(oddsmith_program* program) { delete program; }

void oddsmith_result_free(oddsmith_result* result) { delete result; }

void oddsmith_error_free(oddsmith_error* error) {
  if (error != oddsmith::out_of_memory()) delete error;
}
