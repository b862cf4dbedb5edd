#include "formats/crs/wkt_text.h"

#include <algorithm>
#include <cctype>
#include <charconv>

namespace leadline {
namespace {

bool opens(char c) { return c == '[' || c == '('; }
bool closes(char c) { return c == ']' || c == ')'; }
bool in_keyword(char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; }

bool same_keyword(std::string_view text, std::string_view keyword) {
  return std::ranges::equal(text, keyword,
                            [](unsigned char a, unsigned char b) { return std::toupper(a) == b; });
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view kPadding = " \t\r\n\"";
  const size_t first = text.find_first_not_of(kPadding);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kPadding) + 1 - first);
}

/// The position of the first comma or closing bracket from `start` that is in no quote or child.
size_t end_of_field(std::string_view text, size_t start) {
  bool quoted = false;
  int depth = 0;
  for (size_t i = start; i < text.size(); ++i) {
    if (text[i] == '"') quoted = !quoted;
    if (quoted) continue;
    if (depth == 0 && (text[i] == ',' || closes(text[i]))) return i;
    if (opens(text[i])) ++depth;
    if (closes(text[i])) --depth;
  }
  return text.size();
}

/// The node at the start of `text`, whose bracket is at `open`. Empty if it is never closed.
std::string_view whole_node(std::string_view text, size_t open) {
  size_t end = open;
  do {
    end = end_of_field(text, end + 1);
  } while (end < text.size() && text[end] == ',');
  return end < text.size() ? text.substr(0, end + 1) : std::string_view();
}

}  // namespace

std::string_view find_wkt_node(std::string_view wkt,
                               std::initializer_list<std::string_view> keywords) {
  bool quoted = false;
  size_t word = 0;
  for (size_t i = 0; i < wkt.size(); ++i) {
    if (wkt[i] == '"') quoted = !quoted;
    if (quoted || !in_keyword(wkt[i])) {
      if (!quoted && opens(wkt[i])) {
        const auto matches = [&](std::string_view keyword) {
          return same_keyword(trimmed(wkt.substr(word, i - word)), keyword);
        };
        if (std::ranges::any_of(keywords, matches)) return whole_node(wkt.substr(word), i - word);
      }
    } else if (i == 0 || !in_keyword(wkt[i - 1])) {
      word = i;
    }
  }
  return {};
}

std::vector<std::string_view> wkt_fields(std::string_view node) {
  std::vector<std::string_view> fields;
  size_t separator = node.find_first_of("[(");
  while (separator < node.size() && !closes(node[separator])) {
    const size_t end = end_of_field(node, separator + 1);
    fields.push_back(trimmed(node.substr(separator + 1, end - separator - 1)));
    separator = end;
  }
  return fields;
}

int wkt_epsg(std::string_view node) {
  for (const std::string_view field : wkt_fields(node)) {
    if (find_wkt_node(field, {"AUTHORITY", "ID"}) != field) continue;
    const std::vector<std::string_view> id = wkt_fields(field);
    if (id.size() < 2 || !same_keyword(id[0], "EPSG")) continue;
    int code = 0;
    std::from_chars(id[1].data(), id[1].data() + id[1].size(), code);
    return code;
  }
  return 0;
}

std::string plain_name(std::string_view name) {
  std::string plain;
  for (const unsigned char c : name) {
    if (std::isalnum(c) != 0) plain += static_cast<char>(std::tolower(c));
  }
  return plain;
}

std::string printable_name(std::string_view name) {
  std::string printable(name);
  std::ranges::replace_if(printable, [](char c) { return c < ' ' || c > '~' || c == '"'; }, '?');
  return printable;
}

}  // namespace leadline
