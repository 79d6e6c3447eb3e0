#include "read/table/text.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "read/table/workbook/workbook.hpp"
#include "support/error.hpp"
#include "support/source.hpp"

namespace oddsmith::table {

Source read_text(const std::string& path, const Limits& limits, SheetChoice sheet) {
  const std::string lower = lower_case(path);
  const std::size_t mark = std::min(lower.find(".xlsx#"), lower.find(".xlsm#"));
  std::string file = path;
  if (std::error_code fault; mark != std::string::npos && !std::filesystem::exists(path, fault)) {
    if (!sheet.name.empty())
      throw usage_error("the path names a sheet, and so does " FLAG("--sheet") "; keep one");
    file.resize(mark + 5);
    sheet.name = path.substr(mark + 6);
  }
  const std::string name = source_name(file);
  std::string bytes = read_bytes(file, limits);
  if (is_gzip(bytes)) bytes = gunzip(bytes, name, limits);
  if (bytes.starts_with("PK\x03\x04")) return read_workbook(bytes, name, sheet, limits);
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw input_error("FileError",
                      "this is an .xls workbook, or one with a password; save it as .xlsx without "
                      "one, or the sheet as CSV",
                      {name, 1, 1});
  }
  if (!sheet.name.empty()) {
    throw input_error("FileError", "a sheet is named, but this is no .xlsx workbook; name none",
                      {name, 1, 1});
  }
  return decode_source(name, std::move(bytes), limits);
}

std::string unpacked_ending(std::string_view path) {
  std::filesystem::path name = lower_case(path);
  if (name.extension() == ".gz") name = name.stem();
  const std::string ending = name.extension();
  return ending.empty() ? ending : ending.substr(1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& each : lower) each = static_cast<char>(std::tolower(static_cast<unsigned char>(each)));
  return lower;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view no_break = "\xC2\xA0";
  const auto blank = [](char each) { return each == ' ' || each == '\t'; };
  while (!text.empty() && (blank(text.front()) || text.starts_with(no_break))) {
    text.remove_prefix(blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (blank(text.back()) || text.ends_with(no_break))) {
    text.remove_suffix(blank(text.back()) ? 1 : 2);
  }
  return text;
}

std::string folded(std::string_view name) {
  std::string key;
  for (const unsigned char each : trimmed(name)) {
    if (each >= 0x80 || std::isalnum(each) != 0) key += static_cast<char>(std::tolower(each));
  }
  return key;
}

std::string shown(std::string_view text) {
  std::string out = "'";
  for (const unsigned char each : text) {
    if (out.size() > 60 && (each & 0xC0U) != 0x80) return out + "...'";
    out += each < 0x20 || each == 0x7F ? '?' : static_cast<char>(each);
  }
  return out + "'";
}

}  // namespace oddsmith::table
