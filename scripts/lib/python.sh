# shellcheck shell=bash
# Python environments in the cache. The product itself needs no Python.

# python_environment NAME REQUIREMENTS: makes $cache/python/NAME, unless it is up to date.
python_environment() {
  # shellcheck disable=SC2154 # Set by environment.sh.
  local folder=$cache/python/$1
  cmp -s "$2" "$folder/installed.txt" && [[ -x $folder/bin/python ]] && return
  step "Installing the Python packages of $2"
  python3 -m venv --clear "$folder" || fail "install Python 3.10 or later with its venv module, then run this again"
  "$folder/bin/python" -m pip install --quiet --disable-pip-version-check --requirement "$2" || return
  cp "$2" "$folder/installed.txt"
}
