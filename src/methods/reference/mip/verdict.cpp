#include "methods/reference/mip/solver.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace oddsmith::mip {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Removes and returns what comes before the next of `ends`. A piece that nothing ends may have
/// been cut short, and is returned as empty.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  text.remove_prefix(std::min(text.find_first_not_of(ends), text.size()));
  const std::size_t end = text.find_first_of(ends);
  const std::string_view piece = text.substr(0, end == nowhere ? 0 : end);
  text.remove_prefix(std::min(end, text.size()));
  return piece;
}

std::string_view take_line(std::string_view& text) { return take_until(text, "\r\n"); }
std::string_view take_word(std::string_view& text) { return take_until(text, " \t\r\n)"); }

template <class Number>
std::optional<Number> whole_word_as(std::string_view word) {
  Number number = 0;
  const char* end = word.data() + word.size();
  const auto [reached, failure] = std::from_chars(word.data(), end, number);
  return failure == std::errc() && reached == end ? std::optional(number) : std::nullopt;
}

/// Solvers write `inf` or 1e50 where they have no number.
std::optional<double> take_number(std::string_view& text) {
  const std::optional<double> number = whole_word_as<double>(take_word(text));
  return number && std::abs(*number) < 1e40 ? number : std::nullopt;
}

std::optional<double> number_after_last(std::string_view text, std::string_view label) {
  const std::size_t at = text.rfind(label);
  if (at == nowhere) return std::nullopt;
  text.remove_prefix(at + label.size());
  return take_number(text);
}

/// Both solvers list a variable as its name and then its value. CBC leaves out zeros, and puts a
/// number, and at times `**`, before the name. HiGHS goes on with rows and dual values.
std::optional<std::vector<double>> read_values(std::string_view listing, std::size_t count) {
  if (!listing.ends_with('\n')) return std::nullopt;
  std::vector<double> values(count);
  for (std::string_view word = take_word(listing); !word.empty() && word != "Rows";
       word = take_word(listing)) {
    if (word[0] != 'x') continue;
    const std::size_t index = whole_word_as<std::size_t>(word.substr(1)).value_or(count);
    const std::optional<double> value = take_number(listing);
    if (index >= count || !value) return std::nullopt;
    values[index] = *value;
  }
  return values;
}

std::optional<Verdict> proof_of(std::optional<std::vector<double>> values,
                                std::optional<double> objective) {
  if (!values || !objective) return std::nullopt;
  return Verdict{.values = std::move(values), .bound = objective};
}

}  // namespace

std::optional<Verdict> read_cbc(std::string_view solution, std::string_view log,
                                std::size_t count) {
  std::string_view listing = solution;
  const std::string_view status = take_line(listing);
  if (status.starts_with("Infeasible") || status.starts_with("Integer infeasible"))
    return Verdict{.infeasible = true};
  if (status.starts_with("Optimal"))
    return proof_of(read_values(listing, count), number_after_last(solution, "objective value"));

  Verdict verdict;
  if (status.starts_with("Stopped on time")) {
    verdict = {.bound = number_after_last(log, "(best possible"), .stop = Stop::time};
  } else if (status.starts_with("Stopped on iterations")) {  // Time ran out within an LP.
    verdict.stop = Stop::time;
  } else if (status.starts_with("Stopped on ctrl-c")) {
    verdict.stop = Stop::interrupt;
  } else {
    return std::nullopt;
  }
  if (status.find("no integer solution") == nowhere) verdict.values = read_values(listing, count);
  return verdict;
}

std::optional<Verdict> read_highs(std::string_view solution, std::string_view log,
                                  std::size_t count) {
  if (take_line(solution) != "Model status") return std::nullopt;
  const std::string_view status = take_line(solution);
  if (status == "Infeasible" || status == "Primal infeasible or unbounded")
    return Verdict{.infeasible = true};

  Verdict verdict;
  std::optional<double> objective;
  if (take_line(solution) == "# Primal solution values" && take_line(solution) != "None" &&
      take_word(solution) == "Objective") {
    objective = take_number(solution);
    verdict.values = read_values(solution, count);
  }
  if (status == "Optimal") return proof_of(std::move(verdict.values), objective);
  if (status == "Time limit reached") {
    verdict.stop = Stop::time;
    verdict.bound = number_after_last(log, "Dual bound");
  } else if (status == "Memory limit reached") {
    verdict.stop = Stop::memory;
  } else if (status.starts_with("Interrupted")) {
    verdict.stop = Stop::interrupt;
  } else {
    return std::nullopt;
  }
  return verdict;
}

}  // namespace oddsmith::mip
