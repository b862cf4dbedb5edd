#include "tools/command_line.h"

#include <fmt/core.h>
#include <tbb/global_control.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>

#include "formats/crs/units.h"
#include "formats/io/errors.h"
#include "tools/command.h"

namespace leadline {
namespace {

constexpr const char* kSoftware = "leadline " LEADLINE_VERSION;

constexpr const char* kOverview =
    "Example:\n"
    "  leadline tin survey.laz -o survey.h5\n"
    "  leadline export survey.h5 --tolerance 10cm -o survey.ply\n\n"
    "Turns hydrographic surveys into surfaces that state their own error.\n";

std::string shell_quoted(std::string_view word) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-+=.,:/@%").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return quoted + "'";
}

// Lists a command by the last line of its description, which starts with an example.
class HelpFormatter : public CLI::Formatter {
 public:
  std::string make_subcommand(const CLI::App* command) const override {
    const std::string description = command->get_description();
    const size_t last_line = description.rfind('\n', description.size() - 2) + 1;
    return fmt::format("  {:10}{}", command->get_name(), description.substr(last_line));
  }
};

struct Entry {
  const char* name;
  std::unique_ptr<Command> command;
};

std::vector<Entry> all_commands() {
  std::vector<Entry> entries;
  entries.push_back({"tin", make_tin_command()});
  entries.push_back({"export", make_export_command()});
  entries.push_back({"sample", make_sample_command()});
  entries.push_back({"info", make_info_command()});
  entries.push_back({"verify", make_verify_command()});
  return entries;
}

int parse_and_run(std::span<const char* const> words, Invocation& invocation) {
  CLI::App app(kOverview, "leadline");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", kSoftware);
  app.require_subcommand(0, 1);

  std::optional<uint64_t> threads;
  const std::vector<Entry> entries = all_commands();
  for (const Entry& entry : entries) {
    Arguments arguments(*app.add_subcommand(entry.name)->group("Commands"));
    entry.command->declare(arguments);
    arguments.count("--threads", threads, "Use at most this many threads (default: all cores)");
    arguments.flag("-q,--quiet", invocation.console.quiet,
                   "Print only warnings and errors to stderr");
  }
  try {
    app.parse(static_cast<int>(words.size()), words.data());
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::string name =
        app.get_subcommands().empty() ? "" : app.get_subcommands()[0]->get_name() + " ";
    throw UsageError(fmt::format("{}; see `leadline {}--help`", error.what(), name));
  }

  std::optional<tbb::global_control> thread_limit;
  if (threads)
    thread_limit.emplace(tbb::global_control::max_allowed_parallelism,
                         std::min<uint64_t>(*threads, 4096));
  for (const Entry& entry : entries) {
    if (!app.got_subcommand(entry.name)) continue;
    entry.command->run(invocation);
    return 0;
  }
  throw UsageError("name a command; `leadline --help` lists them");
}

}  // namespace

void Arguments::describe(const std::string& summary, const std::string& example) {
  app_.description(fmt::format("Example:\n  {}\n\n{}\n", example, summary));
}

void Arguments::required(const std::string& name, std::string& value, const std::string& help) {
  app_.add_option(name, value, help)->required()->type_name("FILE");
}

void Arguments::required(const std::string& name, std::vector<std::string>& values,
                         const std::string& help) {
  files(name, values, help);
  app_.get_option(name)->required();
}

void Arguments::option(const std::string& name, const std::string& kind, std::string& value,
                       const std::string& help) {
  app_.add_option(name, value, help)->type_name(kind);
}

void Arguments::files(const std::string& name, std::vector<std::string>& values,
                      const std::string& help) {
  app_.add_option(name, values, help)->type_name("FILE");
}

void Arguments::length(const std::string& name, std::optional<double>& metres,
                       const std::string& help) {
  const auto parse = [&metres, name](const std::string& text) {
    try {
      metres = parse_length(text);
    } catch (const UsageError& error) {
      throw CLI::ValidationError(name, error.what());
    }
  };
  app_.add_option_function<std::string>(name, parse, help)->type_name("LENGTH");
}

void Arguments::count(const std::string& name, std::optional<uint64_t>& value,
                      const std::string& help) {
  const auto parse = [&value, name](const std::string& text) {
    const char* end = text.data() + text.size();
    if (std::from_chars(text.data(), end, value.emplace()).ptr != end || *value == 0) {
      throw CLI::ValidationError(name,
                                 fmt::format("\"{}\" is not a whole number above zero", text));
    }
  };
  app_.add_option_function<std::string>(name, parse, help)->type_name("N");
}

void Arguments::flag(const std::string& name, bool& value, const std::string& help) {
  app_.add_flag(name, value, help);
}

int run_command_line(std::span<const char* const> words) {
  Invocation invocation;
  invocation.software = kSoftware;
  invocation.command_line = "leadline";
  for (const char* word : words.subspan(1))
    invocation.command_line.append(" ").append(shell_quoted(word));
  try {
    return parse_and_run(words, invocation);
  } catch (const UsageError& error) {
    invocation.console.error(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    invocation.console.error("out of memory");
  } catch (const std::exception& error) {
    invocation.console.error(error.what());
  }
  return 1;
}

}  // namespace leadline
