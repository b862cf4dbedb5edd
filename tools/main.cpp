#include <csignal>

#include "formats/io/output_file.h"
#include "tools/command_line.h"

namespace {

void clean_up_and_die(int signal) {
  leadline::remove_unfinished_outputs();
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

}  // namespace

int main(int argc, char** argv) {
  handle_signals();
  return leadline::run_command_line({argv, static_cast<size_t>(argc)});
}
