/*
 * transport_test.c
 *	  Transport options against a scan of every pair and every agreement.
 */
#include <limits.h>
#include <math.h>

#include "caa/transport.h"

#include "assign_instance.h"
#include "assign_oracle.h"
#include "support.h"

#define PARTIES 3
#define CRITERIA TRANSPORT_TIE_BREAK

typedef struct Trial
{
	Instance instance;
	TransportProblem problem;
	Random random;
} Trial;

/* A pair's standing on each criterion; less is better. */
typedef struct Standing
{
	double keys[CRITERIA];
	Quantity price;
	bool feasible;
} Standing;

/* From -1, which is "none" in every field, to limit - 1. */
static int
draw(Trial *trial, int limit)
{
	return random_below(&trial->random, limit + 1) - 1;
}

static void
draw_problem(Trial *trial, Arena *arena)
{
	AssignProblem *freight = &trial->instance.problem;
	int count = 10 * (draw(trial, 4) + 1);
	TransportShipment *shipments = ARENA_RAW(arena, TransportShipment, freight->shipment_count);
	TransportCarrier *carriers = ARENA_RAW(arena, TransportCarrier, freight->carrier_count);
	TransportAgreement *agreements = ARENA_RAW(arena, TransportAgreement, count);

	freight->option_start = NULL;
	freight->conflicts = NULL;
	for (int s = 0; s < freight->shipment_count; s++)
	{
		trial->instance.shipments[s].booked = false;
		shipments[s] = (TransportShipment){s, draw(trial, PARTIES)};
	}
	for (int c = 0; c < freight->carrier_count; c++)
	{
		carriers[c] = (TransportCarrier){.id_hash = c, .company = draw(trial, PARTIES)};
		carriers[c].scheduled = draw(trial, 1) == 0;
		carriers[c].kpi = draw(trial, 2) < 0 ? -INFINITY : draw(trial, 1);
	}
	for (int i = 0; i < count; i++)
	{
		agreements[i].shipper = draw(trial, PARTIES - 1) + 1;
		agreements[i].company = draw(trial, PARTIES - 1) + 1;
		agreements[i].origin = draw(trial, 2) < 0 ? ASSIGN_ANYWHERE : draw(trial, INSTANCE_PLACES);
		agreements[i].destination =
			draw(trial, 2) < 0 ? ASSIGN_ANYWHERE : draw(trial, INSTANCE_PLACES);
		agreements[i].terms.price = draw(trial, 2);
		agreements[i].terms.reference_count = draw(trial, 3);
		agreements[i].terms.blocked = draw(trial, 9) == 0;
	}
	trial->problem =
		(TransportProblem){freight, shipments, carriers, agreements, count, INT_MAX, 1};
	if (draw(trial, 2) >= 0)
		trial->problem.max_options = 2 + draw(trial, 10);
}

static bool
covers(int agreed, int shipment, int carrier)
{
	return agreed == ASSIGN_ANYWHERE || agreed == (shipment >= 0 ? shipment : carrier);
}

static Standing
standing(const TransportProblem *problem, int s, int c)
{
	const AssignShipment *shipment = &problem->freight->shipments[s];
	const AssignCarrier *carrier = &problem->freight->carriers[c];
	const TransportCarrier *service = &problem->carriers[c];
	bool feasible = oracle_may_join(problem->freight, NULL, s, c);
	int64_t price = INT64_MAX; /* each 100 x vagueness + a figure, so that the least wins */
	int64_t references = INT64_MAX;

	for (int i = 0; feasible && i < problem->agreement_count; i++)
	{
		const TransportAgreement *row = &problem->agreements[i];
		int vagueness = 200 * (row->origin < 0) + 100 * (row->destination < 0);

		if (row->shipper != problem->shipments[s].shipper || row->company != service->company ||
			!covers(row->origin, shipment->origin, carrier->origin) ||
			!covers(row->destination, shipment->destination, carrier->destination))
			continue;
		feasible = !row->terms.blocked;
		if (row->terms.price >= 0)
			price = MIN_OF(price, vagueness + row->terms.price);
		if (row->terms.reference_count >= 0)
			references = MIN_OF(references, vagueness + 99 - row->terms.reference_count);
	}
	price = price == INT64_MAX ? TRANSPORT_UNSTATED : price % 100;
	references = references == INT64_MAX ? 99 : references % 100;
	return (Standing){{price < 0, (double) price, !service->scheduled, -service->kpi,
					   (double) references, (double) carrier->departs_at},
					  price,
					  feasible};
}

/* The criterion on which a is ahead of b. It fails if a is behind. */
static int
deciding_criterion(const Standing *a, const Standing *b)
{
	int criterion = 0;

	while (criterion < CRITERIA && a->keys[criterion] == b->keys[criterion])
		criterion++;
	assert_true(criterion == CRITERIA || a->keys[criterion] < b->keys[criterion]);
	return criterion;
}

static void
check_list(const TransportProblem *problem, int s, TransportList list, Standing *standings)
{
	int feasible = 0;

	for (int c = 0; c < problem->freight->carrier_count; c++)
	{
		standings[c] = standing(problem, s, c);
		feasible += standings[c].feasible;
	}
	assert_int_equal(list.count, MIN_OF(feasible, problem->max_options));
	for (int i = 0; i < list.count; i++)
	{
		Standing *listed = &standings[list.options[i].carrier];
		int closest = -1;

		assert_true(listed->feasible);
		assert_int_equal(list.options[i].price, listed->price);
		listed->feasible = false;
		for (int c = 0; c < problem->freight->carrier_count; c++)
			if (standings[c].feasible)
				closest = MAX_OF(closest, deciding_criterion(listed, &standings[c]));
		if (closest < 0)
			closest = i == 0 ? TRANSPORT_ONLY : TRANSPORT_LAST;
		assert_int_equal(list.options[i].criterion, closest);
	}
}

static void
list_and_check(Worker *lead, void *arg)
{
	Trial *trial = arg;
	const AssignProblem *freight = &trial->instance.problem;
	Standing *standings = ARENA_RAW(lead->arena, Standing, freight->carrier_count);
	const TransportList *lists;

	draw_problem(trial, lead->arena);
	lists = transport_options(lead, &trial->problem);
	for (int s = 0; s < freight->shipment_count; s += 1 + freight->shipment_count / 20)
		check_list(&trial->problem, s, lists[s], standings);
}

static void
check_seed(uint64_t seed)
{
	InstanceScale scale = seed % 4 == 0 ? INSTANCE_MEDIUM : INSTANCE_TINY;
	Trial trial = {.instance = instance_create(seed, scale), .random = random_stream(seed, 9)};

	solve_destroy(run_expecting(SOLVE_CONVERGED, test_limits(2), list_and_check, &trial));
	instance_destroy(&trial.instance);
}

static void
lists_equal_those_of_a_full_scan(void **state)
{
	for_each_seed(160, check_seed);
}

/* "count" shipments and carriers, spread over lanes or else over the days of one lane. */
static int64_t
work_to_list(Worker *lead, int count, bool by_lane)
{
	AssignShipment *shipments = ARENA_NEW(lead->arena, AssignShipment, count);
	AssignCarrier *carriers = ARENA_NEW(lead->arena, AssignCarrier, count);
	AssignProblem freight = {.shipments = shipments,
							 .shipment_count = count,
							 .carriers = carriers,
							 .carrier_count = count};
	TransportProblem problem = {.freight = &freight, .max_options = 10};
	int64_t before = worker_work(lead);

	problem.shipments = ARENA_NEW(lead->arena, TransportShipment, count);
	problem.carriers = ARENA_NEW(lead->arena, TransportCarrier, count);
	for (int i = 0; i < count; i++)
	{
		shipments[i].origin = carriers[i].origin = by_lane ? i / 5 : 0;
		shipments[i].ready_at = carriers[i].departs_at = by_lane ? 0 : i / 5;
		shipments[i].due_at = carriers[i].arrives_at = carriers[i].departs_at + 1;
	}
	assert_int_equal(transport_options(lead, &problem)[count / 2].count, 5);
	return worker_work(lead) - before;
}

static void
compare_work(Worker *lead, void *arg)
{
	assert_true(work_to_list(lead, 10000, true) < 15 * work_to_list(lead, 1000, true));
	assert_true(work_to_list(lead, 10000, false) < 15 * work_to_list(lead, 1000, false));
}

static void
other_lanes_and_days_cost_nothing(void **state)
{
	run_plainly(compare_work, NULL);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		SEEDED_TEST(lists_equal_those_of_a_full_scan),
		cmocka_unit_test(other_lanes_and_days_cost_nothing),
	};

	return RUN_TESTS(tests);
}
