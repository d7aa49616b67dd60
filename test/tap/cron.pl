# pg_cron runs caa.advise for a role with a statement_timeout, in both of its modes.
use strict;
use warnings;

use CaaTest qw(start_node);
use PostgreSQL::Test::Cluster;
use Test::More;

my $node = start_node('cron');
my $host = $node->host;

$node->append_conf(
	'postgresql.conf', qq{
	shared_preload_libraries = 'pg_cron'
	cron.database_name = 'postgres'
	cron.host = '$host'});
$node->restart;
$node->safe_psql(
	'postgres', q{
	CREATE EXTENSION pg_cron;
	CREATE ROLE adviser LOGIN;
	ALTER ROLE adviser SET statement_timeout = '1500 ms';
	ALTER ROLE adviser SET caa.timeout_reserve = '80%';
	GRANT USAGE ON SCHEMA cron TO adviser;
	GRANT SELECT ON loads, trucks TO adviser;
	CREATE SCHEMA tower AUTHORIZATION adviser;
	SET ROLE adviser;
	SELECT caa.create_store('tower', 'integer');});

# pg_cron starts jobs at the turn of a minute. "@reboot" spares the test that wait.
for my $workers (qw(off on))
{
	my $job = $node->safe_psql(
		'postgres', qq{
		DELETE FROM cron.job;
		ALTER SYSTEM SET cron.use_background_workers = $workers;
		SET ROLE adviser;
		SELECT cron.schedule('\@reboot', \$\$
			SELECT caa.advise('tower', 'workers $workers', 'public.loads', 'public.trucks',
				time_limit => '10 min', method => 'ga',
				settings => '{"convergence_generations": 1e9, "threads": 1}') \$\$)});
	my $runs = "FROM cron.job_run_details WHERE jobid = $job";

	$node->restart;
	$node->poll_query_until('postgres', "SELECT count(*) > 0 $runs AND status IN ('succeeded', 'failed')");
	is($node->safe_psql('postgres', "SELECT status, username $runs"),
		'succeeded|adviser', "background workers $workers: the job succeeds");
	is( $node->safe_psql(
			'postgres', qq{
			SELECT status, created_by, (SELECT count(*) FROM tower.advice a WHERE a.run_id = r.run_id)
			FROM tower.run r WHERE plan = 'workers $workers'}),
		'statement_timeout|adviser|300',
		"background workers $workers: the run ended in time, and is stored");
}

done_testing();
