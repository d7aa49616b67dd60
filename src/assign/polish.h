/*
 * polish.h
 *	  Large neighbourhood search: solve one region after another anew.
 */
#ifndef CAA_POLISH_H
#define CAA_POLISH_H

#include "market.h"
#include "region.h"
#include "tree.h"

/* How hard one region is worked on. */
typedef struct Effort
{
	int size;          /* shipments set free */
	int loads;         /* listed for each truck */
	int64_t allowance; /* for its tree */
	int patience;      /* that a gain gives back to its trucks */
} Effort;

typedef struct Polisher
{
	Draft draft;
	const Guide *guide; /* an arc of infinite regret is closed */
	double hottest;
	Random random;
	Surveyor *surveyors; /* by thread */
	int *patience;       /* by truck: regions that may still fail around it */
} Polisher;

/* With an empty draft and no guide. */
extern Polisher polisher_create(Worker *lead, const Model *model, uint64_t seed);

/* Gives patience to the trucks with this much slack, and to those that such a shipment waits for.
 */
extern void polisher_rouse(Worker *lead, Polisher *polisher, int patience, double least_slack);

/* Solves one batch of regions. Returns the gain, or -1 if no truck has any patience left. */
extern double polish_batch(Worker *lead, Polisher *polisher, Effort effort);

/* Searches a market's pool, which holds the draft's loads, for a better draft. Returns a bound. */
extern double search_pool(Worker *worker, const Market *market, const TreeLimits *limits,
						  bool take_equal, Draft *draft);

#endif /* CAA_POLISH_H */
