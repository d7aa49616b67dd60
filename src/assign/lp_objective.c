/*
 * lp_objective.c
 *	  The objectives of the exported model, each made linear without loss.
 */
#include <math.h>

#include "lp.h"

/* ---- Carriers in use ---- */

static void
add_used(AssignLp *lp, int c)
{
	LpCarrier *carrier = &lp->carriers[c];

	carrier->used = lp_variable(lp->model, LP_BINARY, LP_NAME("used", c + 1));
	for (const LpPair *pair = carrier->pairs; pair && carrier->pins == NULL; pair = pair->next)
	{
		lp_row(lp->model, LP_NAME("uses", pair->shipment + 1, c + 1));
		lp_term(lp->model, pair->variable, 1);
		lp_term(lp->model, carrier->used, -1);
		lp_row_end(lp->model, LP_AT_MOST, 0);
	}
	lp_row(lp->model, LP_NAME("in_use", c + 1));
	lp_term(lp->model, carrier->used, 1);
	if (carrier->pins != NULL)
	{
		lp_row_end(lp->model, LP_EQUAL, 1);
		return;
	}
	for (const LpPair *pair = carrier->pairs; pair != NULL; pair = pair->next)
		lp_term(lp->model, pair->variable, -1);
	lp_row_end(lp->model, LP_AT_MOST, 0);

	/* Implied, but without it a solver's bound on the fixed costs is very weak. */
	if (carrier->asked[LP_SIZE] > carrier->room[LP_SIZE])
	{
		lp_row(lp->model, LP_NAME("size_in_use", c + 1));
		assign_lp_load(lp, c, LP_SIZE);
		lp_term(lp->model, carrier->used,
				-assign_lp_units(carrier, LP_SIZE, carrier->room[LP_SIZE]));
		lp_row_end(lp->model, LP_AT_MOST, 0);
	}
}

/* Calls "visit" for each pair, pins included. */
static void
each_pair(AssignLp *lp, void (*visit)(AssignLp *, const LpPair *, double), double arg)
{
	for (int c = 0; c < lp->problem->carrier_count; c++)
	{
		for (const LpPair *pair = lp->carriers[c].pins; pair != NULL; pair = pair->next)
			visit(lp, pair, arg);
		for (const LpPair *pair = lp->carriers[c].pairs; pair != NULL; pair = pair->next)
			visit(lp, pair, arg);
	}
}

static double
change_penalty(AssignLp *lp, int s, int carrier)
{
	const AssignProblem *problem = lp->problem;
	bool moves = carrier != problem->shipments[s].current && assign_may_stay(problem, s);

	worker_spend(lp->lead, 20);
	return moves ? problem->goal.change_penalty : 0;
}

/* ---- Fill ---- */

/* The loads that a carrier can reach, each with a variable. Exactly one of those is 1. */
typedef struct Levels
{
	Quantity *loads; /* ascending */
	int count;
	int first_variable;
} Levels;

/* Merges the loads with themselves plus "size". Returns the new count. */
static int
merge_loads(const Levels *levels, Quantity size, Quantity room, Quantity *merged)
{
	int count = 0;
	int without = 0;

	for (int with = 0; with < levels->count && levels->loads[with] + size <= room; with++)
	{
		Quantity load = levels->loads[with] + size;

		while (without < levels->count && levels->loads[without] < load)
			merged[count++] = levels->loads[without++];
		if (without == levels->count || levels->loads[without] > load)
			merged[count++] = load;
	}
	while (without < levels->count)
		merged[count++] = levels->loads[without++];
	return count;
}

static Levels
reachable_loads(AssignLp *lp, const LpCarrier *carrier)
{
	Arena *arena = lp->lead->arena;
	Levels levels = {.loads = ARENA_NEW(arena, Quantity, 2), .count = 1};
	Quantity *spare = ARENA_RAW(arena, Quantity, 2);
	int capacity = 2;

	for (const LpPair *pair = carrier->pairs; pair != NULL; pair = pair->next)
	{
		Quantity *merged;

		if (2 * levels.count > capacity)
		{
			capacity = 4 * levels.count;
			levels.loads = ARENA_GROW(arena, Quantity, levels.loads, levels.count, capacity);
			spare = ARENA_RAW(arena, Quantity, capacity);
		}
		merged = spare;
		spare = levels.loads;
		levels.count = merge_loads(&levels, pair->demand[LP_SIZE], carrier->room[LP_SIZE], merged);
		levels.loads = merged;
		lp_expect(lp->model, 3 * (int64_t) levels.count);
		worker_spend(lp->lead, levels.count);
	}
	return levels;
}

/* A carrier that the mean leaves out while unused has no level then. */
static Levels
add_levels(AssignLp *lp, int c)
{
	const LpCarrier *carrier = &lp->carriers[c];
	Levels levels = reachable_loads(lp, carrier);
	bool over_used = lp->problem->goal.fill_over_used;

	lp_row(lp->model, LP_NAME("one_level", c + 1));
	for (int k = 0; k < levels.count; k++)
	{
		int variable = lp_variable(lp->model, LP_BINARY, LP_NAME("level", c + 1, k + 1));

		levels.first_variable = variable - k;
		lp_term(lp->model, variable, 1);
	}
	if (over_used)
		lp_term(lp->model, carrier->used, -1);
	lp_row_end(lp->model, LP_EQUAL, over_used ? 0 : 1);
	if (levels.count == 1)
		return levels;

	lp_row(lp->model, LP_NAME("load", c + 1));
	assign_lp_load(lp, c, LP_SIZE);
	for (int k = 0; k < levels.count; k++)
		lp_term(lp->model, levels.first_variable + k,
				-assign_lp_units(carrier, LP_SIZE, levels.loads[k]));
	lp_row_end(lp->model, LP_EQUAL, 0);
	return levels;
}

static double
fill_at(const AssignLp *lp, int c, Quantity load)
{
	Quantity capacity = lp->problem->carriers[c].capacity;
	Quantity on_board = capacity - lp->carriers[c].room[LP_SIZE] + load;

	return portable_pow((double) on_board / (double) capacity, lp->problem->goal.fill_exponent);
}

/* Returns a variable that holds the carrier's term of the mean, and raises *most to its limit. */
static int
add_carrier_fill(AssignLp *lp, int c, double *most)
{
	ArenaMark mark = arena_mark(lp->lead->arena);
	Levels levels = add_levels(lp, c);
	int fill = lp_variable(lp->model, LP_CONTINUOUS, LP_NAME("fill", c + 1));

	lp_row(lp->model, LP_NAME("fill_of", c + 1));
	lp_term(lp->model, fill, 1);
	for (int k = 0; k < levels.count; k++)
		lp_term(lp->model, levels.first_variable + k, -fill_at(lp, c, levels.loads[k]));
	lp_row_end(lp->model, LP_EQUAL, 0);
	*most = fmax(*most, fill_at(lp, c, levels.loads[levels.count - 1]));
	arena_release(lp->lead->arena, mark);
	return fill;
}

/*
 * A mean over the used carriers is a quotient, so it is split by its divisor:
 * count_K says that K carriers are used, and only then may mean_K be positive.
 */
static void
add_mean_over_used(AssignLp *lp, const int *fills, int count, double most, double weight)
{
	LpModel *model = lp->model;
	int *counts = ARENA_RAW(lp->lead->arena, int, count + 1);
	int *means = ARENA_RAW(lp->lead->arena, int, count + 1);

	for (int k = 1; k <= count; k++)
	{
		counts[k] = lp_variable(model, LP_BINARY, LP_NAME("count", k));
		means[k] = lp_variable(model, LP_CONTINUOUS, LP_NAME("mean", k));
		lp_objective(model, means[k], weight);
		lp_row(model, LP_NAME("mean_if", k));
		lp_term(model, means[k], 1);
		lp_term(model, counts[k], -most);
		lp_row_end(model, LP_AT_MOST, 0);
	}
	lp_row(model, LP_NAME("one_count", 0));
	for (int k = 1; k <= count; k++)
		lp_term(model, counts[k], 1);
	lp_row_end(model, LP_AT_MOST, 1);

	lp_row(model, LP_NAME("counted", 0));
	for (int k = 1; k <= count; k++)
		lp_term(model, counts[k], k);
	for (int c = 0; c < lp->problem->carrier_count; c++)
		if (lp->problem->carriers[c].capacity > 0)
			lp_term(model, lp->carriers[c].used, -1);
	lp_row_end(model, LP_EQUAL, 0);

	lp_row(model, LP_NAME("averaged", 0));
	for (int k = 1; k <= count; k++)
	{
		lp_term(model, means[k], k);
		lp_term(model, fills[k - 1], -1);
	}
	lp_row_end(model, LP_EQUAL, 0);
}

static void
add_fill(AssignLp *lp, double weight)
{
	const AssignProblem *problem = lp->problem;
	int *fills = ARENA_RAW(lp->lead->arena, int, problem->carrier_count);
	int count = 0;
	double most = 0;

	lp_comment(lp->model, "level_C_K = 1: carrier C takes the K-th smallest load open to it.");
	for (int c = 0; c < problem->carrier_count; c++)
	{
		if (problem->carriers[c].capacity == 0)
			continue;
		if (problem->goal.fill_over_used)
			add_used(lp, c);
		fills[count++] = add_carrier_fill(lp, c, &most);
	}
	if (problem->goal.fill_over_used)
	{
		add_mean_over_used(lp, fills, count, most, weight);
		assign_lp_forbid_idle_room(lp);
	}
	else
		for (int i = 0; i < count; i++)
			lp_objective(lp->model, fills[i], weight / count);
}

/* ---- Preference and change ---- */

static void
reward_rank(AssignLp *lp, const LpPair *pair, double scale)
{
	const AssignGoal *goal = &lp->problem->goal;
	double gain = goal->unassigned_penalty - assign_rank_penalty(goal, pair->option.rank);

	lp_objective(lp->model, pair->variable,
				 scale * gain * (double) lp->problem->shipments[pair->shipment].size);
}

static void
charge_move(AssignLp *lp, const LpPair *pair, double scale)
{
	lp_objective(lp->model, pair->variable,
				 -scale * change_penalty(lp, pair->shipment, pair->option.carrier) *
					 (double) lp->problem->shipments[pair->shipment].size);
}

static void
add_preference(AssignLp *lp, double weight)
{
	const AssignProblem *problem = lp->problem;
	double worst = 0;

	for (int s = 0; s < problem->shipment_count; s++)
		worst += problem->goal.unassigned_penalty * (double) problem->shipments[s].size;
	if (worst == 0)
	{
		lp_objective(lp->model, lp_one(lp->model), weight);
		return;
	}
	each_pair(lp, reward_rank, weight / worst);
	each_pair(lp, charge_move, 1 / worst);
	for (int s = 0; s < problem->shipment_count; s++)
		if (lp->left_out[s] != ASSIGN_NONE)
			lp_objective(lp->model, lp->left_out[s],
						 -change_penalty(lp, s, ASSIGN_NONE) * (double) problem->shipments[s].size /
							 worst);
}

/* ---- Cost ---- */

static void
charge_option(AssignLp *lp, const LpPair *pair, double sign)
{
	lp_term(lp->model, pair->variable,
			sign * (pair->option.cost + change_penalty(lp, pair->shipment, pair->option.carrier)));
}

/* More than the costs of any two plans differ, as a power of ten. */
static double
cost_ceiling(const AssignLp *lp)
{
	const AssignProblem *problem = lp->problem;
	double *dearest = ARENA_NEW(lp->lead->arena, double, problem->shipment_count);
	double *cheapest = ARENA_NEW(lp->lead->arena, double, problem->shipment_count);
	double spread = 0;
	double ceiling = 1;

	for (int c = 0; c < problem->carrier_count; c++)
	{
		spread += fabs(problem->carriers[c].fixed_cost);
		for (const LpPair *pair = lp->carriers[c].pairs; pair != NULL; pair = pair->next)
		{
			dearest[pair->shipment] = fmax(dearest[pair->shipment], pair->option.cost);
			cheapest[pair->shipment] = fmin(cheapest[pair->shipment], pair->option.cost);
		}
	}
	for (int s = 0; s < problem->shipment_count; s++)
		spread += dearest[s] - cheapest[s] + fabs(problem->shipments[s].unassigned_cost) +
				  problem->goal.change_penalty;
	while (ceiling <= spread && ceiling < 1e300)
		ceiling *= 10;
	return ceiling;
}

/* What cannot be placed in any plan is left out of the first level, as a constant. */
static Quantity
priority(const AssignLp *lp, int s)
{
	return lp->has_choice[s] ? assign_priority(&lp->problem->shipments[s]) : 0;
}

/*
 * The first level, in the smallest whole numbers that order plans as the
 * priorities do. Shipments of size 0 count one millionth each; if together they
 * stay below the others' common unit, that unit need only outweigh them all.
 */
static void
add_shortfall(AssignLp *lp)
{
	int shortfall = lp_variable(lp->model, LP_CONTINUOUS, LP_NAME("shortfall", 0));
	double ceiling = cost_ceiling(lp);
	Quantity unit = 0;
	Quantity specks = 0;

	for (int s = 0; s < lp->problem->shipment_count; s++)
	{
		if (priority(lp, s) == 1)
			specks++;
		else
			unit = quantity_common_unit(unit, priority(lp, s));
	}
	lp_row(lp->model, LP_NAME("left_out", 0));
	lp_term(lp->model, shortfall, -1);
	for (int s = 0; s < lp->problem->shipment_count; s++)
	{
		Quantity loss = priority(lp, s);

		if (loss > 1 && specks < unit)
			loss = loss / unit * (specks + 1);
		lp_term(lp->model, lp->left_out[s], (double) loss);
	}
	lp_row_end(lp->model, LP_EQUAL, 0);
	lp_objective(lp->model, shortfall, ceiling);
	lp_comment(lp->model, "A unit of shortfall (size left out) costs %g: more than any saving.",
			   ceiling);
}

static void
add_cost(AssignLp *lp)
{
	const AssignProblem *problem = lp->problem;
	int cost = lp_variable(lp->model, LP_FREE, LP_NAME("cost", 0));

	for (int c = 0; c < problem->carrier_count; c++)
		if (problem->carriers[c].fixed_cost != 0)
			add_used(lp, c);
	lp_row(lp->model, LP_NAME("total_cost", 0));
	lp_term(lp->model, cost, -1);
	each_pair(lp, charge_option, 1);
	for (int c = 0; c < problem->carrier_count; c++)
		lp_term(lp->model, lp->carriers[c].used, problem->carriers[c].fixed_cost);
	for (int s = 0; s < problem->shipment_count; s++)
		if (lp->left_out[s] != ASSIGN_NONE)
			lp_term(lp->model, lp->left_out[s],
					problem->shipments[s].unassigned_cost + change_penalty(lp, s, ASSIGN_NONE));
	lp_row_end(lp->model, LP_EQUAL, 0);
	lp_objective(lp->model, cost, 1);
	add_shortfall(lp);
}

void
assign_lp_objective(AssignLp *lp)
{
	const AssignGoal *goal = &lp->problem->goal;

	switch (goal->objective)
	{
		case ASSIGN_BALANCED:
			if (goal->fill_weight > 0)
				add_fill(lp, goal->fill_weight);
			add_preference(lp, goal->preference_weight);
			break;
		case ASSIGN_FILL:
			add_fill(lp, 1);
			add_preference(lp, 0);
			break;
		case ASSIGN_PREFERENCE:
			add_preference(lp, 1);
			break;
		case ASSIGN_COST:
			add_cost(lp);
			break;
	}
}
