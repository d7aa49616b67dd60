# What the TAP tests share: a server with a problem to solve, and statements in the background.
package CaaTest;

use strict;
use warnings;

use Carp qw(croak);
use Exporter qw(import);
use IPC::Run;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;

our @EXPORT_OK =
  qw(start_node endless_solve start_session finish_session wait_for_session thread_count_sql);

# Tables "loads" and "trucks" hold a problem on which endless_solve() searches until it is stopped.
sub start_node
{
	my ($name, @options) = @_;
	my $node = PostgreSQL::Test::Cluster->new($name);

	$node->init(@options);
	$node->append_conf('postgresql.conf', 'log_statement = none');
	$node->start;
	$node->safe_psql(
		'postgres', q{
		CREATE EXTENSION caa;
		CREATE TABLE loads AS SELECT i AS id, 0.4 * (1 + i * 7 % 20) AS size FROM generate_series(1, 300) i;
		CREATE TABLE trucks AS SELECT i AS id, 13.6 AS capacity FROM generate_series(1, 90) i;});
	return $node;
}

# A call of caa.assign. The argument is further members of its settings, each after a comma.
sub endless_solve
{
	my ($settings) = @_;

	$settings //= '';
	return qq{caa.assign('loads', 'trucks', method => 'ga', time_limit => '10 min',
		settings => '{"convergence_generations": 1e9, "threads": 2 $settings}')};
}

# A query for the number of the backend's threads, on Linux.
sub thread_count_sql
{
	return q{SELECT count(*) FROM pg_ls_dir('/proc/self/task')};
}

# Runs a script in psql, which goes on after errors. Returns once the backend's pid is known.
sub start_session
{
	my ($node, $script) = @_;
	my $session = { node => $node, in => "SELECT pg_backend_pid();\n", out => '', err => '' };

	$session->{run} = IPC::Run::start(
		[ 'psql', '-XAtq', '--dbname', $node->connstr('postgres') ],
		\$session->{in}, \$session->{out}, \$session->{err},
		IPC::Run::timeout($PostgreSQL::Test::Utils::timeout_default));
	$session->{run}->pump until $session->{out} =~ /\n/x;
	$session->{pid} = $session->{out} + 0;
	$session->{out} = '';
	$session->{in} = "$script\n";
	$session->{run}->pump_nb while length $session->{in};
	return $session;
}

# Waits until a condition holds for the session's row of pg_stat_activity.
sub wait_for_session
{
	my ($session, $condition) = @_;

	$session->{node}->poll_query_until('postgres',
		"SELECT $condition FROM pg_stat_activity WHERE pid = $session->{pid}")
	  or croak "the session never reached: $condition";
	return;
}

# Runs a last script, and returns all that the session wrote to its output and to its errors.
sub finish_session
{
	my ($session, $script) = @_;

	$session->{in} .= "$script\n" if defined $script;
	$session->{run}->finish;
	return ($session->{out}, $session->{err});
}

1;
