#include "formats/table/positions.h"

#include <fmt/core.h>

#include "formats/crs/parse.h"
#include "formats/crs/reproject.h"
#include "formats/io/errors.h"

namespace leadline {
namespace {

RowReport visit_positions(const Table& table, bool skip_bad, const PointColumns& columns,
                          const std::function<void(const Vec3&, const Row&)>& visit) {
  return table.visit_rows(skip_bad, [&](const Row& row) -> std::optional<RowFault> {
    std::array<Number, 2> xy;
    if (auto fault = read_position(table, columns, row, xy)) return fault;
    visit({xy[0].value, xy[1].value, 0}, row);
    return std::nullopt;
  });
}

}  // namespace

Positions read_positions(const Table& table, const TableOptions& options, const std::string& crs,
                         const Crs& target) {
  Positions positions;
  const PointColumns& columns = positions.columns = find_position_columns(table, options.columns);
  const RowReport report =
      visit_positions(table, options.skip_bad, columns,
                      [&](const Vec3& p, const Row&) { positions.at.push_back(p); });
  const auto warn = [&](const std::vector<std::string>& warnings) {
    for (const std::string& text : warnings)
      positions.warnings.push_back(table.name() + ": " + text);
  };
  warn(columns.warnings);
  warn(report.warnings);

  if (!crs.empty() || columns.longitude_latitude) {
    const Crs own = join(*parse_crs_flag("--crs", crs.empty() ? "EPSG:4326" : crs));
    if (columns.longitude_latitude && !own.geographic) {
      throw DataError(
          table.name(),
          fmt::format("its columns are longitude and latitude, but --crs names {}", own.name));
    }
    if (crs.empty())
      positions.notes.emplace_back(
          "Assumed that longitude and latitude are WGS 84; --crs can name another datum.");
    warn(reproject(positions.at, own, target, table.name()));
  } else if (columns.horizontal_unit && *columns.horizontal_unit != target.horizontal) {
    throw DataError(table.name(),
                    fmt::format("the unit of its x and y is the {}, but that of the product is the "
                                "{}; name the table's CRS with --crs",
                                columns.horizontal_unit->name, target.horizontal.name));
  }
  return positions;
}

void revisit_rows(const Table& table, const TableOptions& options, const Positions& positions,
                  const std::function<void(size_t, const Row&)>& visit) {
  size_t index = 0;
  visit_positions(table, options.skip_bad, positions.columns,
                  [&](const Vec3&, const Row& row) { visit(index++, row); });
}

}  // namespace leadline
