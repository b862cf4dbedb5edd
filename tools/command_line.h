#pragma once

#include <span>

namespace leadline {

/// Parses the arguments, the program's name first, and runs the command. Returns the exit code:
/// 0 for success, 1 for bad data or a failed check, 2 for a wrong call.
int run_command_line(std::span<const char* const> words);

}  // namespace leadline
