#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "tools/console.h"

namespace CLI {
class App;
}

namespace leadline {

/// Declares a command's arguments. CLI11 does the work, behind this so that it is compiled once.
class Arguments {
 public:
  explicit Arguments(CLI::App& app) : app_(app) {}

  /// The help starts with the example.
  void describe(const std::string& summary, const std::string& example);

  /// A name without dashes is positional.
  void required(const std::string& name, std::string& value, const std::string& help);
  void required(const std::string& name, std::vector<std::string>& values, const std::string& help);
  /// `kind` is what the help calls the value.
  void option(const std::string& name, const std::string& kind, std::string& value,
              const std::string& help);
  void files(const std::string& name, std::vector<std::string>& values, const std::string& help);
  /// Metres, from text that may carry a unit.
  void length(const std::string& name, std::optional<double>& metres, const std::string& help);
  /// A whole number above zero.
  void count(const std::string& name, std::optional<uint64_t>& value, const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);

 private:
  CLI::App& app_;
};

/// What a run of any command is given.
struct Invocation {
  Console console;
  std::string command_line;  ///< Quoted for a POSIX shell.
  std::string software;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Arguments& arguments) = 0;
  /// Throws UsageError for a wrong call, and anything else for bad data or a failed check.
  virtual void run(Invocation& invocation) = 0;
};

std::unique_ptr<Command> make_tin_command();
std::unique_ptr<Command> make_export_command();
std::unique_ptr<Command> make_sample_command();
std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_verify_command();

}  // namespace leadline
