/*
 * consolidate_oracle.h
 *	  Random consolidation problems, and the plainest possible judge and solver.
 */
#ifndef CAA_TEST_CONSOLIDATE_ORACLE_H
#define CAA_TEST_CONSOLIDATE_ORACLE_H

#include "caa/consolidate.h"

#include "support.h"

#define CARGO_ITEMS 90
#define CARGO_ROUTES 3
#define CARGO_TYPES 6

typedef struct Cargo
{
	ConsolidateProblem problem;
	ConsolidateItem items[CARGO_ITEMS];
	ContainerType types[CARGO_TYPES];
	Delivery deliveries[2 * CARGO_ITEMS * CARGO_ROUTES];
	bool is_fluid; /* every item has size 1 and no weight */
} Cargo;

/* Here the shortfall counts every shipment that is left out. */
typedef struct Worth
{
	Quantity shortfall;
	double cost;
} Worth;

/* From test_calloc(). */
extern Cargo *cargo_create(uint64_t seed, int most_items);

/* Returns whether the plan is valid. */
extern bool cargo_judge(const Cargo *cargo, const Stowage *plan, Worth *worth);

/* Whether a shipment of one item is left out, though a container in use or in stock has room. */
extern bool cargo_has_room_for_more(const Cargo *cargo, const Stowage *plan);

extern Worth cargo_optimum(const Cargo *cargo);
extern bool worth_beats(Worth worth, Worth other);

#endif /* CAA_TEST_CONSOLIDATE_ORACLE_H */
