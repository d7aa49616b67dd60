/*
 * assign_explain.h
 *	  Why a plan leaves a shipment out.
 */
#ifndef CAA_ASSIGN_EXPLAIN_H
#define CAA_ASSIGN_EXPLAIN_H

#include "caa/assign.h"

typedef enum AssignReason
{
	ASSIGN_NO_OPTION,   /* no carrier suits its lane, times, needs and goods */
	ASSIGN_TOO_LARGE,   /* some do, but none could hold it even alone */
	ASSIGN_CROWDED_OUT, /* one could, but not beside the plan's other shipments */
	ASSIGN_NOT_WORTH_IT /* one still can */
} AssignReason;

/* Of the carrier that comes closest, which is the one that passes the most rules in turn. */
typedef struct AssignExplanation
{
	AssignReason reason;
	AssignRule rule; /* ASSIGN_RULE_NONE if nothing stops it, or there is no carrier to try */
	int carrier;
} AssignExplanation;

/* Sets the entry of each shipment that the plan leaves out. */
extern void assign_explain(Worker *worker, const AssignProblem *problem, const int *plan,
						   AssignExplanation *explanations);

#endif /* CAA_ASSIGN_EXPLAIN_H */
