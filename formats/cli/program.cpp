#include "formats/cli/program.h"

#include <csignal>
#include <cstdio>
#include <new>

#include "formats/io/errors.h"
#include "formats/io/output_file.h"

namespace leadline {
namespace {

void clean_up_and_die(int signal) {
  remove_unfinished_outputs();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // Under nohup, or in the background, some are ignored on purpose.
    if (std::signal(signal, clean_up_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGPIPE, clean_up_and_die);
  // A limit on file size is then an error like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

int report_failure(const char* message, int exit_code) {
  std::fprintf(stderr, "leadline: %s\n", message);
  return exit_code;
}

}  // namespace

std::string software_name() { return "leadline " LEADLINE_VERSION; }

int run_program(const std::function<void()>& work) {
  handle_signals();
  try {
    work();
    return 0;
  } catch (const UsageError& error) {
    return report_failure(error.what(), 2);
  } catch (const std::bad_alloc&) {
    return report_failure("out of memory", 1);
  } catch (const std::exception& error) {
    return report_failure(error.what(), 1);
  }
}

}  // namespace leadline
