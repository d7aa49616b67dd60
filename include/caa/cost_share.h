/*
 * cost_share.h
 *	  Divides a cost among rows by their sizes, or equally if all are 0.
 */
#ifndef CAA_COST_SHARE_H
#define CAA_COST_SHARE_H

#include <math.h>

#include "caa/base.h"

/* Starts as zeros. Every row joins before the first takes its share. */
typedef struct CostShare
{
	Quantity size;
	int count;

	/* how far the cost has been shared out */
	Quantity size_done;
	int count_done;
	Quantity cost_done;
} CostShare;

static inline void
cost_share_join(CostShare *share, Quantity size)
{
	share->size += size;
	share->count++;
}

/* Rounding the running total rather than each share makes the shares add up exactly. */
static inline Quantity
cost_share_next(CostShare *share, Quantity size, Quantity cost)
{
	Quantity before = share->cost_done;
	double part;

	share->size_done += size;
	share->count_done++;
	part = share->size > 0 ? (double) share->size_done / (double) share->size
						   : (double) share->count_done / share->count;
	share->cost_done = part == 1 ? cost : MIN_OF(cost, (Quantity) rint(part * (double) cost));
	return share->cost_done - before;
}

#endif /* CAA_COST_SHARE_H */
