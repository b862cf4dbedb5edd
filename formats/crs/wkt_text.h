#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

// WKT as mere text. Survey files mix its dialects in ways that no strict parser accepts, so they
// are cut into pieces first.

namespace leadline {

/// The first whole `KEYWORD[...]` with one of these upper-case keywords, at any depth, or nothing.
std::string_view find_wkt_node(std::string_view wkt,
                               std::initializer_list<std::string_view> keywords);

/// What a node holds between its brackets, split at its own commas, without quotes.
std::vector<std::string_view> wkt_fields(std::string_view node);

/// The EPSG code of the node itself, not of its children, or 0.
int wkt_epsg(std::string_view node);

/// Only the letters and digits, in lower case, for comparing names.
std::string plain_name(std::string_view name);

/// Printable ASCII without quotes, which is safe in WKT, JSON and a terminal.
std::string printable_name(std::string_view name);

}  // namespace leadline
