#include "read/table/dialect.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <string>

#include "read/table/splitter.hpp"
#include "read/table/text.hpp"

namespace oddsmith::table {
namespace {

constexpr std::size_t sampled_rows = 200;

struct Trial {
  Dialect dialect;
  double evenness = 0;  // The share of rows that have the usual number of cells, if that is over 1.
  bool only_in_numbers = true;  // Whether every separator stands between two digits.
  bool only_numbers = true;
};

bool is_digit(char each) { return std::isdigit(static_cast<unsigned char>(each)) != 0; }

void inspect(std::string_view line, Trial& trial) {
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] != trial.dialect.separator) continue;
    trial.only_in_numbers &=
        i > 0 && i + 1 < line.size() && is_digit(line[i - 1]) && is_digit(line[i + 1]);
  }
  trial.only_numbers &= line.find_first_not_of("0123456789.eE+- \t") == std::string_view::npos;
}

Trial try_separator(std::string_view text, char separator) {
  Trial trial{{separator, 1}};
  std::map<std::size_t, std::size_t> rows_by_size;
  std::size_t rows = 0;
  std::size_t last_filled = 1;
  double strays = 0;
  for (Splitter splitter(text, separator); !splitter.at_end() && rows < sampled_rows;) {
    const std::string_view line = trimmed(splitter.peek());
    if (line.empty() || reads_as_comment(line) || is_separator_hint(line)) {
      splitter.skip_line();
      continue;
    }
    inspect(line, trial);
    splitter.split();
    const auto cells = splitter.cells();
    for (std::size_t i = last_filled; i < cells.size(); ++i) {
      if (!cells[i].empty()) last_filled = i + 1;
    }
    ++rows_by_size[cells.size()];
    strays += splitter.quotes() == Splitter::Quotes::sound ? 0 : 1;
    ++rows;
  }
  std::size_t most = 0;
  for (const auto& [size, count] : rows_by_size) {
    if (count < most) continue;
    most = count;
    trial.dialect.width = std::min(size, last_filled);
    trial.evenness = size > 1 ? static_cast<double>(count) / static_cast<double>(rows) : 0;
  }
  // Rows of several lengths still speak for a separator that is in every one of them.
  if (rows > 0 && rows_by_size.begin()->first > 1) trial.evenness = std::max(trial.evenness, 0.9);
  // The wrong separator cuts quoted cells apart.
  if (rows > 0) trial.evenness *= 1 - strays / static_cast<double>(rows) / 4;
  return trial;
}

}  // namespace

bool is_separator_hint(std::string_view line) {
  return line.size() == 5 && line.starts_with("sep=");
}

bool reads_as_comment(std::string_view line) {
  if (line.starts_with("```")) return true;  // The fence of a table copied from Markdown.
  return (line.starts_with('#') || line.starts_with('%')) &&
         (line.size() == 1 || line[1] == ' ' || line[1] == line[0]);
}

Dialect detect_dialect(std::string_view text, bool allow_blanks) {
  const std::string_view first = text.substr(0, text.find('\n'));
  if (is_separator_hint(first)) return try_separator(text, first[4]).dialect;
  Trial best = try_separator(text, '\t');
  for (const char separator : {';', ',', '|'}) {
    const Trial trial = try_separator(text, separator);
    if (trial.evenness > best.evenness) best = trial;
  }
  if (allow_blanks) {
    const Trial trial = try_separator(text, blanks);
    const bool decimal_commas = best.dialect.separator == ',' && best.only_in_numbers;
    const bool as_good = trial.evenness >= best.evenness;
    if (best.evenness < 0.5 ? as_good : as_good && (decimal_commas || trial.only_numbers)) {
      return trial.dialect;
    }
  }
  return best.evenness > 0 ? best.dialect : try_separator(text, ',').dialect;
}

}  // namespace oddsmith::table
