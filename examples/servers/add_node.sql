-- Run on the coordinator, with the psql variables region, host, port, dbname and time_limit.
-- A statement_timeout is not passed on to a node, so its budget is an option of the connection.

\set budget '-c caa.time_limit=' :time_limit
CREATE SERVER :"region" FOREIGN DATA WRAPPER postgres_fdw
OPTIONS (host :'host', port :'port', dbname :'dbname', options :'budget',
         async_capable 'true', fetch_size '10000', connect_timeout '5');

-- Over a network, add OPTIONS (user '...', password '...').
CREATE USER MAPPING FOR CURRENT_USER SERVER :"region";

CREATE FOREIGN TABLE :"region" PARTITION OF fresh_advice FOR VALUES IN (:'region')
SERVER :"region" OPTIONS (schema_name 'public', table_name 'fresh_advice');
