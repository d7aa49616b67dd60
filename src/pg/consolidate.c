/*
 * consolidate.c
 *	  caa.consolidate and caa.consolidate_lp.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "consolidate_input.h"
#include "lp_text.h"

PG_FUNCTION_INFO_V1(caa_consolidate);
PG_FUNCTION_INFO_V1(caa_consolidate_lp);

/* A row has more columns than the driver reckons with. */
#define ROW_EFFORT 2

static const char *const methods[] = {"auto", "memetic", "greedy", NULL};

typedef struct Search
{
	const ConsolidateProblem *problem;
	ConsolidateMethod method;
	MemeticSettings memetic;
	ConsolidateResult result;
} Search;

static void
search_main(Worker *lead, void *arg)
{
	Search *search = arg;

	consolidate_solve(lead, search->problem, search->method, &search->memetic, &search->result);
}

Datum
caa_consolidate(PG_FUNCTION_ARGS)
{
	Call *call = call_begin();
	Search *search = CALL_NEW(call, Search, 1);
	ConsolidateResult *result = &search->result;
	SettingGroup groups[] = {consolidate_settings(&search->memetic), {0}};
	Driver *driver = driver_begin(call, "consolidate", methods, solver_arguments(fcinfo), groups);
	ConsolidateInput *input = consolidate_input_read(call, fcinfo, 0);

	consolidate_input_build(input);
	search->problem = &input->problem;
	search->method = (ConsolidateMethod) driver->method;
	result->plan = CALL_NEW(call, Stowage, input->problem.item_count);
	result->shipments = CALL_NEW(call, ShipmentOutcome, input->problem.shipment_count);
	driver_solve(driver, search_main, search, ROW_EFFORT * (int64) input->problem.item_count);
	call_release(call);

	consolidate_return_plan(fcinfo, input, result, &driver->summary);
	details_number(driver->details, "container_cost", result->container_cost);
	details_number(driver->details, "delivery_cost", result->delivery_cost);
	if (search->method == CONSOLIDATE_MEMETIC)
		details_number(driver->details, "generations", (double) result->generations);
	reader_describe(input->reader, driver->details);
	driver_finish(driver);
	call_end(call);
	return (Datum) 0;
}

typedef struct Export
{
	const ConsolidateProblem *problem;
	ConsolidateIds ids;
	LpFile file;
} Export;

static void
export_main(Worker *lead, void *arg)
{
	Export *export = arg;

	consolidate_lp(lead, export->problem, &export->ids, &export->file);
}

static const char **
ids_of(const ConsolidateInput *input, ConsolidateDictionary dictionary, int count)
{
	const char **ids = CALL_NEW(input->call, const char *, count);

	for (int i = 0; i < count; i++)
	{
		const text *id = consolidate_id(input, dictionary, i);

		ids[i] = id != NULL ? text_to_cstring(id) : NULL;
		CHECK_FOR_INTERRUPTS();
	}
	return ids;
}

Datum
caa_consolidate_lp(PG_FUNCTION_ARGS)
{
	Call *call = call_begin();
	MemeticSettings unused;
	SettingGroup groups[] = {consolidate_settings(&unused), {0}};
	ConsolidateInput *input;
	Export export;
	text *result;

	settings_parse(argument_settings(fcinfo), groups);
	input = consolidate_input_read(call, fcinfo, 0);
	consolidate_input_build(input);
	export.problem = &input->problem;
	export.ids = (ConsolidateIds){ids_of(input, NAMES_ITEMS, input->problem.item_count),
								  ids_of(input, NAMES_CONSIGNMENTS, input->problem.shipment_count),
								  ids_of(input, NAMES_CONTAINERS, input->problem.type_count),
								  ids_of(input, NAMES_ROUTES, input->problem.route_count)};
	call_run(call, export_main, &export);
	result = lp_text(call, &export.file,
					 "Export fewer shipments, list fewer deliveries, or give the containers a "
					 "count: each item takes a variable for each container that it could be in.");
	call_end(call);
	PG_RETURN_TEXT_P(result);
}
