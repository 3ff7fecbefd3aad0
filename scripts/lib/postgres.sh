# shellcheck shell=bash
# Finds PostgreSQL's server programs, and runs a server that lasts as long as the calling script.

# Debian keeps the server programs off the PATH, in a folder for each major version.
postgres_programs() {
  local initdb
  initdb=$(command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -n 1)
  [[ -n $initdb ]] && dirname "$(realpath "$initdb")"
}

# PostgreSQL refuses to run as root.
run_postgres_program() {
  local program
  program=$(postgres_programs)/$1
  shift
  if ((EUID == 0)); then
    (cd / && runuser -u nobody -- "$program" "$@")
  else
    "$program" "$@"
  fi
}

# Writes no checkpoint, so the next start recovers as after a crash.
halt_throwaway_postgres() {
  if [[ -f $postgres_dir/data/postmaster.pid ]]; then
    run_postgres_program pg_ctl stop --silent --pgdata "$postgres_dir/data" --mode immediate
  fi
}

resume_throwaway_postgres() {
  if ! run_postgres_program pg_ctl start --silent --wait --pgdata "$postgres_dir/data" \
    --log "$postgres_dir/log" \
    --options "-h 127.0.0.1 -p $postgres_port -k $postgres_dir -c fsync=off -c max_connections=300"; then
    cat "$postgres_dir/log" >&2
    return 1
  fi
}

stop_throwaway_postgres() {
  halt_throwaway_postgres
  rm -rf "$postgres_dir"
}

# Chooses the port and the folder of a server that ends with the calling script.
place_throwaway_postgres() {
  postgres_port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })')
  # Not TMPDIR: the unprivileged user may be unable to reach root's.
  postgres_dir=$(mktemp -d /tmp/countersign-postgres.XXXXXX)
  trap stop_throwaway_postgres EXIT
  if ((EUID == 0)); then
    chown nobody "$postgres_dir"
  fi
}

# Exports DATABASE_URL.
start_throwaway_postgres() {
  local password
  password=$(node -p 'crypto.randomUUID()')
  place_throwaway_postgres
  (umask 022 && echo "$password" >"$postgres_dir/password")

  run_postgres_program initdb --pgdata "$postgres_dir/data" --username postgres --no-sync \
    --auth password --pwfile "$postgres_dir/password" --encoding UTF8 --locale C >/dev/null
  resume_throwaway_postgres || return
  export DATABASE_URL=postgres://postgres:$password@127.0.0.1:$postgres_port/postgres
}

# Starts a streaming standby of the throwaway server whose URL is given, and exports its own as DATABASE_URL.
start_throwaway_standby() {
  place_throwaway_postgres
  run_postgres_program pg_basebackup --dbname "$1" --pgdata "$postgres_dir/data" \
    --write-recovery-conf --checkpoint fast --no-sync || return
  resume_throwaway_postgres || return
  export DATABASE_URL=${1%:*}:$postgres_port/postgres
}
