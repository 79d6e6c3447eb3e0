#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>

#include "oracle/enumeration.hpp"
#include "read/logic/load_options.hpp"

/// Shorthands for tests that read as program text and expected results.
namespace oddsmith::logic::testing {

using Probabilities = std::map<std::string, double>;

inline Loaded load_text(const std::string& text, const Request& request,
                        const LoadOptions& options = {}) {
  const Source source{"test.pl", text};
  return load({&source, 1}, request, Limits{}, options);
}

inline Request request_for(Task task) {
  Request request;
  request.task = task;
  request.environment.infer = [](const Model& model) {
    return oracle::evaluate(model, {}).queries;
  };
  return request;
}

inline Model model_of(const std::string& text, Task task = Task::solve,
                      const LoadOptions& options = {}) {
  return load_text(text, request_for(task), options).model;
}

/// The probability of each query, with every decision false unless a strategy is given.
inline Probabilities probabilities(const Model& model, Strategy strategy = {}) {
  strategy.resize(model.formula.decisions().size());
  const oracle::Evaluation evaluation = oracle::evaluate(model, strategy);
  Probabilities result;
  for (std::size_t i = 0; i < evaluation.queries.size(); ++i) {
    result[model.queries[i].name] = evaluation.queries[i];
  }
  return result;
}

inline void expect_near(const Probabilities& found, const Probabilities& expected) {
  EXPECT_EQ(found.size(), expected.size()) << ::testing::PrintToString(found);
  for (const auto& [name, value] : expected) {
    ASSERT_TRUE(found.contains(name)) << name << " in " << ::testing::PrintToString(found);
    EXPECT_NEAR(found.at(name), value, 1e-9) << name;
  }
}

inline void expect_infers(const std::string& text, const Probabilities& expected) {
  SCOPED_TRACE(text.substr(0, 500));
  expect_near(probabilities(model_of(text, Task::infer)), expected);
}

/// `Kind line:column message` of the error that loading gives, or "no error".
inline std::string error_of(const std::string& text, const Request& request = {},
                            const LoadOptions& options = {}) {
  try {
    static_cast<void>(load_text(text, request, options));
  } catch (const Error& error) {
    return error.kind() + " " + std::to_string(error.where().line) + ":" +
           std::to_string(error.where().column) + " " + error.message();
  }
  return "no error";
}

inline void expect_error(const std::string& text, const std::string& start,
                         const std::string& part = "", const LoadOptions& options = {}) {
  const std::string found = error_of(text, {}, options);
  EXPECT_TRUE(found.starts_with(start) && found.find(part) != std::string::npos)
      << text.substr(0, 500) << "\ngave: " << found;
}

}  // namespace oddsmith::logic::testing
