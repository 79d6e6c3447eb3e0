#include "methods/reference/mip/program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <limits>

namespace oddsmith::mip {
namespace {

/// Readers refuse a variable that occurs twice in a row.
std::vector<Term> merged(std::vector<Term> terms) {
  merge(terms);
  return terms;
}

/// Also leaves out terms that are lost in the rounding of the row's largest. They are what is left
/// of sums that cancel, and make GLPK scale the row so badly that it accepts a wrong solution.
std::vector<Term> row_terms(const Program& program, const Row& row) {
  std::vector<Term> terms = merged(row.terms);
  const auto reach = [&](const Term& term) {
    const Variable& variable = program.variables[term.variable];
    return std::abs(term.coefficient) *
           std::max(std::abs(variable.lower), std::abs(variable.upper));
  };
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, reach(term));
  const double noise = 4 * std::numeric_limits<double>::epsilon() * largest;
  std::erase_if(terms, [&](const Term& term) { return reach(term) < noise; });
  return terms;
}

/// One comment line for each piece of a label, since CBC cannot read long lines or words.
void write_labels(std::string& text, const Program& program, char comment) {
  constexpr std::size_t piece = 200;
  for (std::size_t index = 0; index < program.variables.size(); ++index) {
    std::string label = program.variables[index].label;
    std::ranges::replace_if(
        label, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
    for (std::size_t begin = 0, end = 0; begin < label.size(); begin = end) {
      end = std::min(begin + piece, label.size());
      while (end < label.size() && (static_cast<unsigned char>(label[end]) & 0xC0U) == 0x80U) ++end;
      text += fmt::format("{} x{} {} {}\n", comment, index, begin == 0 ? "is" : "...",
                          label.substr(begin, end - begin));
    }
  }
}

void write_terms(std::string& text, const std::vector<Term>& terms) {
  std::size_t count = 0;
  for (const auto [variable, coefficient] : terms) {
    if (++count % 6 == 0) text += "\n  ";
    fmt::format_to(std::back_inserter(text), " {} {} x{}", coefficient < 0 ? '-' : '+',
                   std::abs(coefficient), variable);
  }
}

/// The objective's terms, and a 0 for each variable in no row, which readers would not know of.
std::vector<Term> full_objective(const Program& program) {
  std::vector<Term> terms = merged(program.objective);
  std::vector<bool> used(program.variables.size());
  for (const Term& term : terms) used[term.variable] = true;
  for (const Row& row : program.rows) {
    for (const Term& term : row_terms(program, row)) used[term.variable] = true;
  }
  for (std::uint32_t variable = 0; variable < used.size(); ++variable) {
    if (!used[variable]) terms.push_back({variable, 0});
  }
  return terms;
}

}  // namespace

std::string lp_text(const Program& program, const Limits& limits) {
  Ticker ticker(limits);
  std::string text = "\\ Written by oddsmith\n";
  const auto out = std::back_inserter(text);
  write_labels(text, program, '\\');
  text += program.maximize ? "Maximize\n value:" : "Minimize\n value:";
  write_terms(text, full_objective(program));
  fmt::format_to(out, " {} {} one\nSubject To\n unit: one = 1\n", program.constant < 0 ? '-' : '+',
                 std::abs(program.constant));
  std::size_t number = 0;
  for (const Row& row : program.rows) {
    ticker.tick();
    fmt::format_to(out, " r{}:", number++);
    const std::vector<Term> terms = row_terms(program, row);
    write_terms(text, terms);
    if (terms.empty()) text += " one";
    constexpr std::array signs{">=", "<=", "="};
    fmt::format_to(out, " {} {}\n", signs[static_cast<std::size_t>(row.sense)],
                   row.side + (terms.empty() ? 1 : 0));
  }
  text += "Bounds\n";
  std::string integers;
  for (std::size_t index = 0; index < program.variables.size(); ++index) {
    ticker.tick();
    const Variable& variable = program.variables[index];
    fmt::format_to(out, " {} <= x{} <= {}\n", variable.lower, index, variable.upper);
    if (variable.integer) integers += fmt::format(" x{}\n", index);
  }
  if (!integers.empty()) text += "Generals\n" + integers;
  return text += "End\n";
}

std::string mps_text(const Program& program, const Limits& limits) {
  Ticker ticker(limits);
  const double sign = program.maximize ? -1 : 1;
  std::string text = "* Written by oddsmith\n";
  const auto out = std::back_inserter(text);
  if (program.maximize) text += "* The objective is negated, as the problem is to maximise it\n";
  write_labels(text, program, '*');
  text += "NAME oddsmith FREE\nROWS\n N value\n";

  std::vector<std::string> columns(program.variables.size());
  for (const auto [variable, coefficient] : full_objective(program))
    columns[variable] = fmt::format(" x{} value {}\n", variable, sign * coefficient + 0.0);
  std::string sides;
  std::size_t number = 0;
  for (const Row& row : program.rows) {
    ticker.tick();
    fmt::format_to(out, " {} r{}\n", "GLE"[static_cast<std::size_t>(row.sense)], number);
    for (const auto [variable, coefficient] : row_terms(program, row))
      columns[variable] += fmt::format(" x{} r{} {}\n", variable, number, coefficient);
    if (row.side != 0) sides += fmt::format(" side r{} {}\n", number, row.side);
    ++number;
  }

  fmt::format_to(out, "COLUMNS\n one value {}\n", sign * program.constant + 0.0);
  std::string bounds = " FX bound one 1\n";
  for (std::size_t index = 0; index < columns.size(); ++index) {
    ticker.tick();
    const Variable& variable = program.variables[index];
    if (variable.integer) fmt::format_to(out, " b{} 'MARKER' 'INTORG'\n", index);
    text += columns[index];
    if (variable.integer) fmt::format_to(out, " e{} 'MARKER' 'INTEND'\n", index);
    bounds += fmt::format(" LO bound x{0} {1}\n UP bound x{0} {2}\n", index, variable.lower,
                          variable.upper);
  }
  return text + "RHS\n" + sides + "BOUNDS\n" + bounds + "ENDATA\n";
}

}  // namespace oddsmith::mip
