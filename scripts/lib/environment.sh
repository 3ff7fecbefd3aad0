# shellcheck shell=bash
# Sourced by every script: where the tools and the build cache are.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Outside the checkout, so that a second clone reuses the compiled dependencies.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/countersign
tools=$cache/tools

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$cache/target}
export PATH=$tools/bin:$checkout/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
export PYTHONDONTWRITEBYTECODE=1 RUFF_NO_CACHE=true
# Where gcc looks first for its linker.
export COMPILER_PATH=$tools/linker

step() {
  printf '\n==> %s\n' "$*" >&2
}

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# Cargo judges freshness by file times, and would take another clone's newer build for this one's.
claim_build_cache() {
  local owner=$CARGO_TARGET_DIR/checkout
  if [[ ! -f $owner || $(<"$owner") != "$checkout" ]]; then
    touch "$checkout"/{src,crates/*,app/src,server/src}/lib.rs
    mkdir -p "$CARGO_TARGET_DIR"
    echo "$checkout" >"$owner"
  fi
}
