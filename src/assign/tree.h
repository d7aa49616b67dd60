/*
 * tree.h
 *	  Branch and bound over a pool of loads.
 */
#ifndef CAA_TREE_H
#define CAA_TREE_H

#include "pool.h"

/* The best plan known for a pool, or only a value that a plan must beat to be of use. */
typedef struct Selection
{
	bool *chosen; /* by load; empty loads need not be marked */
	double value;
	bool known; /* "chosen" is a plan, of that value */
} Selection;

typedef struct TreeLimits
{
	int64_t allowance; /* of work */
	double value_step; /* as in the model */
	double noise;
	double tolerance; /* a gain that is not worth looking for, per truck */
	uint64_t seed;
} TreeLimits;

/* Improves "best" if it can. Returns a bound on the pool's plans, at least best->value. */
extern double tree_search(Worker *worker, const Pool *pool, const double *price, double temperature,
						  const TreeLimits *limits, Selection *best);

#endif /* CAA_TREE_H */
