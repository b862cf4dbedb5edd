#pragma once

#include <functional>
#include <string>

namespace leadline {

/// Such as "leadline 0.1.0".
std::string software_name();

/// Runs a program's work, so that a signal leaves no unfinished output and an exception becomes a
/// message. Returns the exit code: 0, or 2 for a UsageError, or 1 for any other failure.
int run_program(const std::function<void()>& work);

}  // namespace leadline
