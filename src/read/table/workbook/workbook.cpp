// Finds the parts of a workbook, and the sheet that is meant.
#include "read/table/workbook/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <map>
#include <utility>

#include "support/error.hpp"
#include "support/unicode.hpp"

namespace oddsmith::table {
namespace {

/// For a part that says all in its attributes.
class TagReader : public XmlReader {
 public:
  using Handler = std::function<void(std::string_view, XmlAttributes)>;
  TagReader(const Archive& archive, const Limits& limits, Handler handler)
      : XmlReader(archive.name(), "FileError", false, limits), handler_(std::move(handler)) {}

 private:
  void start(std::string_view tag, XmlAttributes attributes) override { handler_(tag, attributes); }

  Handler handler_;
};

struct Relationship {
  std::string kind;
  std::string part;
};
using Relationships = std::map<std::string, Relationship>;

/// Those of the whole archive for an empty `part`.
Relationships relationships_of(Archive& archive, const std::filesystem::path& part,
                               const Limits& limits) {
  Relationships found;
  TagReader reader(archive, limits, [&](std::string_view tag, XmlAttributes attributes) {
    if (tag != "Relationship") return;
    const std::string_view type = attributes["Type"];
    found[std::string(attributes["Id"])] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (part.parent_path() / attributes["Target"]).lexically_normal().relative_path()};
  });
  const std::string list = part.parent_path() / "_rels" / (part.filename().string() + ".rels");
  if (archive.has(list)) archive.parse(list, reader);
  return found;
}

std::string part_of_kind(const Relationships& all, std::string_view kind) {
  for (const auto& [id, each] : all) {
    if (each.kind == kind) return each.part;
  }
  return "";
}

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& name, const Limits& limits)
      : archive_(bytes, name), limits_(limits) {
    const std::string main = part_of_kind(relationships_of(archive_, "", limits), "officeDocument");
    Relationships parts = relationships_of(archive_, main, limits);
    TagReader reader(archive_, limits, [&](std::string_view tag, XmlAttributes attributes) {
      if (tag == "workbookPr")
        tables_.counts_from_1904 =
            attributes["date1904"] == "1" || attributes["date1904"] == "true";
      if (tag != "sheet") return;
      const Relationship& target = parts[std::string(attributes.prefixed("id"))];
      if (target.kind != "worksheet") return;
      sheets_.push_back(
          {composed(attributes["name"]), target.part, attributes["state"].ends_with("idden")});
    });
    if (main.ends_with(".xml")) archive_.parse(main, reader);
    if (sheets_.empty()) {
      throw archive_.error(
          "this archive is no .xlsx workbook; unpack it, or save the sheet as .xlsx or CSV");
    }
    if (sheets_.size() > 1000)
      throw archive_.error("this workbook has more than the limit of 1,000 sheets; copy one out");
    if (const std::string part = part_of_kind(parts, "sharedStrings"); archive_.has(part))
      tables_.strings = read_shared_strings(archive_, part, limits);
    if (const std::string part = part_of_kind(parts, "styles"); archive_.has(part))
      tables_.styles = read_styles(archive_, part, limits);
  }

  Source read(const SheetChoice& choice) {
    const std::string wanted = composed(choice.name);
    if (const Tab* named = find(wanted.empty() ? choice.usual : wanted)) {
      if (!wanted.empty() || !named->is_hidden) return read(*named);
    }
    for (std::size_t i = 0; i < sheets_.size(); ++i) {
      if (wanted == std::to_string(i + 1)) return read(sheets_[i]);
    }
    if (!wanted.empty()) throw unclear("there is no sheet " + shown(wanted), choice);
    Source found;
    for (const Tab& sheet : sheets_) {
      Source source = sheet.is_hidden ? Source{} : read(sheet);
      if (source.text.empty()) continue;
      if (!found.text.empty()) throw unclear("it is not clear which sheet is meant", choice);
      found = std::move(source);
    }
    if (found.text.empty()) throw unclear("no visible sheet holds a value", choice);
    return found;
  }

 private:
  struct Tab {
    std::string name;
    std::string part;
    bool is_hidden;
  };

  [[nodiscard]] const Tab* find(std::string_view name) const {
    const auto found = std::ranges::find_if(sheets_, [&](const Tab& sheet) {
      return !name.empty() && lower_case(trimmed(sheet.name)) == lower_case(trimmed(name));
    });
    return found == sheets_.end() ? nullptr : &*found;
  }

  Source read(const Tab& sheet) {
    const std::string name = archive_.name() + (sheets_.size() > 1 ? "#" + sheet.name : "");
    return {name, read_cells(archive_, sheet.part, name, tables_, limits_)};
  }

  [[nodiscard]] Error unclear(const std::string& cause, const SheetChoice& choice) const {
    std::string names;
    for (std::size_t i = 0; i < std::min<std::size_t>(sheets_.size(), 40); ++i)
      names += (i > 0 ? ", " : "") + shown(sheets_[i].name);
    return archive_.error(fmt::format(
        "{}; the sheets are {}; {}", cause, names,
        choice.has_flag ? "pass " FLAG("--sheet NAME")
                        : "name one as in " + shown(archive_.name() + "#" + sheets_.back().name)));
  }

  Archive archive_;
  const Limits& limits_;
  std::vector<Tab> sheets_;
  CellTables tables_;
};

}  // namespace

Source read_workbook(std::string_view bytes, const std::string& name, const SheetChoice& choice,
                     const Limits& limits) {
  return Workbook(bytes, name, limits).read(choice);
}

}  // namespace oddsmith::table
