#!/usr/bin/env bash
# Plans the example day on two private nodes, and collects the advice on a third server.
set -euo pipefail
cd "$(dirname "$0")/../.."
test/install-packages.sh server
# shellcheck source=test/server.sh
source test/server.sh
stage_server

sql() {
	psql -Xq -v ON_ERROR_STOP=1 -P pager=off "$@"
}

declare -A hosts
for region in north south; do
	start_server "$region"
	hosts[$region]=$PGHOST
	sql -v region="$region" -f examples/load.sql -f examples/servers/region.sql \
		-f examples/servers/node.sql
done

start_server coordinator
sql -f examples/servers/coordinator.sql
for region in "${!hosts[@]}"; do
	sql -v region="$region" -v host="${hosts[$region]}" -v port="$PGPORT" -v dbname="$PGDATABASE" \
		-v time_limit=1s -f examples/servers/add_node.sql
done

sql -c '\timing on' -c 'SELECT collect_advice()' -c '\timing off' \
	-c 'SELECT region, count(*) AS shipments, count(carrier_id) AS placed
		FROM current_advice GROUP BY region ORDER BY region'
