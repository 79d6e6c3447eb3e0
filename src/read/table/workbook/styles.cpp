// The number formats that change what a cell means: percentages, dates and leading zeros.
#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <map>

#include "read/table/workbook/workbook.hpp"

namespace oddsmith::table {
namespace {

NumberStyle style_of_code(std::string_view code) {
  using Kind = NumberStyle::Kind;
  if (code.size() <= 20 && code.find_first_not_of('0') == std::string_view::npos)
    return {Kind::plain, static_cast<int>(code.size())};
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char each = code[at];
    if (each == '%') return {Kind::percent};
    if (std::string_view("dmyDMY").find(each) != std::string_view::npos) return {Kind::date};
    if (each == '\\' || each == '_' || each == '*') ++at;
    if (each == '"' || each == '[')
      at = std::min(code.find(each == '[' ? ']' : '"', at + 1), code.size());
  }
  return {};
}

class StyleReader : public XmlReader {
 public:
  StyleReader(const Archive& archive, const Limits& limits)
      : XmlReader(archive.name(), "FileError", false, limits) {
    for (const char* id : {"9", "10"}) formats_[id] = {NumberStyle::Kind::percent};
    for (const char* id : {"14", "15", "16", "17", "22"}) formats_[id] = {NumberStyle::Kind::date};
  }

  std::vector<NumberStyle> styles;

 private:
  void start(std::string_view tag, XmlAttributes attributes) override {
    const std::string id(attributes["numFmtId"]);
    if (tag == "numFmt") formats_[id] = style_of_code(attributes["formatCode"]);
    if (tag == "cellXfs") in_cell_styles_ = true;
    if (tag == "xf" && in_cell_styles_) styles.push_back(formats_[id]);
  }
  void end(std::string_view tag) override {
    if (tag == "cellXfs") in_cell_styles_ = false;
  }

  std::map<std::string, NumberStyle> formats_;
  bool in_cell_styles_ = false;
};

}  // namespace

std::vector<NumberStyle> read_styles(Archive& archive, const std::string& part,
                                     const Limits& limits) {
  StyleReader reader(archive, limits);
  archive.parse(part, reader);
  return std::move(reader.styles);
}

std::string styled_number(double value, NumberStyle style, bool counts_from_1904) {
  constexpr double last_day = 2'958'465;  // Of the year 9999.
  if (style.kind == NumberStyle::Kind::date && value >= 1 && value <= last_day) {
    namespace time = std::chrono;
    const time::sys_days start =
        counts_from_1904 ? time::year(1904) / 1 / 1 : time::year(1899) / 12 / 30;
    const time::year_month_day date = start + time::days(static_cast<int>(value));
    return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  }
  if (style.kind == NumberStyle::Kind::percent && std::abs(value) >= 1e-6 && std::abs(value) < 1e12)
    return fmt::format("{:.15g}%", 100 * value);
  if (style.kind == NumberStyle::Kind::percent && std::abs(value) < 1)
    return fmt::format("{:.20f}%", 100 * value);
  if (value >= 0 && value < 1e15 && value == std::trunc(value))
    return fmt::format("{:0{}}", static_cast<std::uint64_t>(value), std::max(style.digits, 1));
  return fmt::format("{}", value);
}

}  // namespace oddsmith::table
