#!/usr/bin/env bash
# Usage: test/with-server.sh COMMAND [ARGUMENT...]
#
# Rebuilds caa and runs the command, from the repository's root, with PGHOST and its kin set to a
# fresh private server that has the extension. The server and its data end with the command.
set -euo pipefail
cd "$(dirname "$0")/.."
source test/server.sh

stage_server
start_server main
psql -Xq --command='CREATE EXTENSION caa'
"${@:-psql}"
