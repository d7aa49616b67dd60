# statement_timeout, cancel and terminate, in every phase of a call.
use strict;
use warnings;

use CaaTest qw(start_node endless_solve start_session finish_session wait_for_session);
use Test::More;

my $node = start_node('interrupt');
my $solve = endless_solve();
my $searching = q{wait_event = 'Extension'};
my $small = q{SELECT count(*) FROM caa.assign('loads', 'trucks', method => 'first_fit');};

is( $node->safe_psql(
		'postgres', qq{
		SET statement_timeout = '1s';
		SET caa.timeout_reserve = '50%';
		SELECT count(*) FROM $solve;
		SELECT status FROM caa.last_solve();}),
	"300\nstatement_timeout",
	'a solve returns its plan before statement_timeout');

is( $node->safe_psql(
		'postgres', qq{
		SET statement_timeout = '2s';
		SET caa.timeout_reserve = '1500ms';
		SELECT count(*) FROM generate_series(1, 8) AS n, LATERAL caa.assign('loads', 'trucks', seed => n,
			method => 'ga', settings => '{"convergence_generations": 1e9}');}),
	'2400',
	'the calls of one statement share its timeout');

# The timer that counts is the running one, whatever the parameter says inside a function.
is( $node->safe_psql(
		'postgres', qq{
		CREATE FUNCTION patient() RETURNS bigint LANGUAGE sql SET statement_timeout = 0
			AS \$\$SELECT count(*) FROM $solve\$\$;
		SET statement_timeout = '1s';
		SET caa.timeout_reserve = '70%';
		SELECT patient();}),
	'300',
	'a function with SET does not hide the timeout');

my %phases = (
	reading => [
		q{caa.assign('SELECT generate_series(1, 9) AS id, 1 AS size', 'trucks',
			'SELECT generate_series(10, 1e15::bigint) AS shipment_id, 1 AS carrier_id')},
		q{state = 'active' AND query LIKE '%1e15%' AND clock_timestamp() > query_start + '50 ms'}
	],
	searching => [ $solve, $searching ]);

for my $phase (sort keys %phases)
{
	my ($call, $reached) = @{ $phases{$phase} };
	my $session = start_session($node, "SELECT count(*) FROM $call;");

	wait_for_session($session, $reached);
	$node->safe_psql('postgres', "SELECT pg_cancel_backend($session->{pid})");
	my ($out, $err) = finish_session($session, $small);
	like($err, qr/canceling\ statement\ due\ to\ user\ request/x, "cancel while $phase");
	is($out, "300\n", "the connection works after a cancel while $phase");

	$session = start_session($node, "SELECT count(*) FROM $call;");
	wait_for_session($session, $reached);
	is($node->safe_psql('postgres', "SELECT pg_terminate_backend($session->{pid}, 60000)"),
		't', "terminate while $phase");
	($out, $err) = finish_session($session);
	like($err, qr/terminating\ connection\ due\ to\ administrator/x, 'and the client is told');
}

# The short phases (sorting, the first plan, reasons, output) cannot be waited for, so a timeout
# is moved across a whole call, in steps of a sixteenth.
$node->safe_psql(
	'postgres', q{
	CREATE TABLE many AS SELECT md5(i::text) AS id, 1 + i % 9 AS size FROM generate_series(1, 40000) i});
my $large = q{SELECT count(*) FROM caa.assign('many', 'trucks', time_limit => '0');};
my $whole = $node->safe_psql(
	'postgres', qq{\\o /dev/null
	$large
	\\o
	SELECT extract(epoch FROM elapsed) * 1000 FROM caa.last_solve()});
my $sweep = join "\n",
  map { sprintf "SET statement_timeout = %d; $large RESET statement_timeout;", 1 + $whole * $_ / 16 }
  0 .. 16;
my ($out, $err) = finish_session(start_session($node, $sweep), "RESET statement_timeout; $small");
like($err, qr/statement\ timeout/x, 'a timeout that leaves no time for a plan is an error');
is(join('', grep { /^(?:ERROR|FATAL|WARNING)/x && !/statement\ timeout/x } split /^/mx, $err),
	'', 'and the only one, wherever it strikes');
like($out, qr/\A(?:40000\n)*300\n\z/x, 'a call returns all its rows or none');

# DROP DATABASE waits until every backend has answered a signal.
my $session = start_session($node, "SELECT count(*) FROM $solve;");
wait_for_session($session, $searching);
is($node->psql('postgres', 'CREATE DATABASE other; DROP DATABASE other;'),
	0, 'a solve does not block DROP DATABASE');
is( $node->safe_psql(
		'postgres', "SELECT state FROM pg_stat_activity WHERE pid = $session->{pid}"),
	'active',
	'nor does that end the solve');
$node->stop('fast');
finish_session($session);

my $log = PostgreSQL::Test::Utils::slurp_file($node->logfile);
like($log, qr/database\ system\ is\ shut\ down/x, 'the server shuts down during a solve');
unlike($log, qr/terminated\ by\ signal/x, 'no backend crashed');

done_testing();
