# Checks that the folders of core/ and ext/ include one another in one order only: a file may
# include its own folder and those before it in `order`. core/ includes nothing of SQLite's.

function folder(path) {
  sub(/\/[^\/]*$/, "", path)
  return path
}

function complain(problem) {
  print FILENAME ":" FNR ": " problem
  failed = 1
}

BEGIN {
  count = split(order, folders)
  for (i = 1; i <= count; i++) {
    place[folders[i]] = i
  }
}

FNR == 1 && !(folder(FILENAME) in place) {
  complain("its folder is not among the layers; add it to LAYERS")
}

/^#include "/ && folder(FILENAME) in place {
  split($0, quoted, "\"")
  included = folder(quoted[2])
  if (!(included in place) || place[included] > place[folder(FILENAME)]) {
    complain(folder(FILENAME) " may not include " quoted[2])
  }
}

/^#include <sqlite3/ && FILENAME ~ /^core\// {
  complain("core/ may not include SQLite")
}

END {
  exit failed
}
