#!/usr/bin/env bash
# Drives the real window on the present X display with mouse and keys. Prints what the viewer
# reports after each gesture, and leaves pictures of the window in the working folder.
# Usage: drive_window.sh PRODUCT
set -euo pipefail

mkfifo reports
leadline view "$1" --size 1000x600 >reports &
viewer=$!
trap 'kill "$viewer" 2>/dev/null || true' EXIT
exec 3<reports
window=$(timeout 60 xdotool search --sync --onlyvisible --name Leadline)
xdotool windowfocus --sync "$window"

# Usage: report NAME KEY
report() {
  local line
  xdotool key "$2"
  read -r -t 60 line <&3
  echo "$1 $line"
}

# Each answer comes after one more frame, so this waits for the picture to catch up.
let_frames_pass() {
  for _ in {1..12}; do report - p >/dev/null; done
}

point_at() { xdotool mousemove --window "$window" "$@"; }

# Usage: drag BUTTON X1 Y1 X2 Y2
drag() {
  point_at "$2" "$3"
  let_frames_pass
  xdotool mousedown "$1"
  let_frames_pass
  point_at "$4" "$5"
  let_frames_pass
  xdotool mouseup "$1"
  let_frames_pass
}

picture() { xwd -silent -id "$window" | xwdtopnm -quiet | pnmtopng >"$1.png"; }

report start p
picture start
drag 1 600 300 700 330
report orbited p

xdotool key r t
point_at 640 220
let_frames_pass
report top p
report before_zoom i
xdotool click --repeat 5 --delay 1 4
let_frames_pass
report zoomed p
report after_zoom i
drag 3 640 220 540 260
report after_pan i

xdotool keydown shift
drag 1 400 200 800 300
xdotool keyup shift
let_frames_pass
picture profile

xdotool key Escape r
report reset p
xdotool key q
wait "$viewer"
