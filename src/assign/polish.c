/*
 * polish.c
 *	  Solves batches of regions side by side.
 *
 * All regions of a batch are cut from the same plan and may overlap. Their
 * results are then applied, best first, as long as the trucks and shipments
 * that they change are untouched, so that no thread waits for another.
 */
#include <math.h>

#include "polish.h"

/* A region starts at a temperature of this share of its slack per truck. */
#define TEMPERATURE_SHARE 0.3

typedef struct Move
{
	int shipment;
	int truck;
} Move;

typedef struct Outcome
{
	int seed_truck;
	int *trucks;
	int truck_count;
	Move *moves;
	int move_count;
	double gain;
} Outcome;

typedef struct Batch
{
	const Polisher *polisher;
	Effort effort;
	uint64_t seed;
	Outcome *outcomes;
} Batch;

Polisher
polisher_create(Worker *lead, const Model *model, uint64_t seed)
{
	int threads = solve_limits(lead->solve)->threads;
	Polisher polisher = {.draft = draft_create(lead, model),
						 .random = random_stream(seed, 0),
						 .surveyors = ARENA_RAW(lead->arena, Surveyor, threads),
						 .patience = ARENA_NEW(lead->arena, int, model->truck_count)};

	for (int i = 0; i < threads; i++)
		polisher.surveyors[i] = surveyor_create(lead, model);
	return polisher;
}

void
polisher_rouse(Worker *lead, Polisher *polisher, int patience, double least_slack)
{
	const Draft *draft = &polisher->draft;
	const Model *model = draft->model;

	for (int t = 0; t < model->truck_count; t++)
	{
		polisher->patience[t] =
			truck_slack(draft, polisher->guide, t) >= least_slack ? patience : 0;
		worker_spend(lead, 20);
	}
	for (int s = 0; s < model->shipment_count; s++)
		if (draft->truck[s] == ASSIGN_NONE && polisher->guide->price[s] > fmax(least_slack, 0))
		{
			int fleet = model->arcs[guide_best_arc(polisher->guide, model, s)].fleet;

			polisher->patience[model->fleets[fleet].first_truck] = patience;
		}
}

/* Marks the draft's loads. They were stocked first, right after each fleet's empty load. */
static Selection
draft_selection(Worker *worker, const Market *market, const Draft *draft)
{
	const Model *model = market->model;
	const Pool *pool = &market->pool;
	Selection selection = {ARENA_NEW(worker->arena, bool, pool->load_count), 0, true};

	for (int f = 0; f < model->fleet_count; f++)
	{
		const Fleet *fleet = &model->fleets[f];
		int loaded = 0;

		for (int t = fleet->first_truck; t < fleet->first_truck + fleet->count; t++)
			if (draft->first[t] != ASSIGN_NONE)
			{
				selection.chosen[pool->fleet_start[f] + ++loaded] = true;
				selection.value += pool->value[pool->fleet_start[f] + loaded];
			}
		if (loaded < pool->trucks[f])
			selection.chosen[pool->fleet_start[f]] = true;
	}
	return selection;
}

double
search_pool(Worker *worker, const Market *market, const TreeLimits *limits, bool take_equal,
			Draft *draft)
{
	const Pool *pool = &market->pool;
	Selection best = draft_selection(worker, market, draft);
	double value = best.value;
	double bound;

	if (take_equal)
	{
		best.known = false;
		best.value -= fmax(limits->value_step, 4 * limits->noise);
	}
	bound = tree_search(worker, pool, market->price, market->temperature, limits, &best);
	if (!best.known || (!take_equal && best.value == value))
		return bound;
	draft_reset(worker, draft, NULL);
	for (int f = 0; f < pool->fleet_count; f++)
	{
		int truck = market->model->fleets[f].first_truck;

		for_each_load (k, pool, f)
			if (best.chosen[k] && pool_load_length(pool, k) > 0)
				market_load_truck(market, k, &truck, draft);
	}
	return bound;
}

static double *
region_prices(Worker *worker, const Model *model, const Guide *guide)
{
	double *price = ARENA_RAW(worker->arena, double, model->shipment_count);

	for (int s = 0; s < model->shipment_count; s++)
		price[s] = guide->price[model->shipments[s].source];
	return price;
}

static void
solve_region(Worker *worker, const Batch *batch, Draft *part, double slack, Random random)
{
	const Model *model = part->model;
	const Polisher *polisher = batch->polisher;
	double value = draft_value(worker, part);
	Market market = market_open(
		worker, model, region_prices(worker, model, polisher->guide),
		fmin(polisher->hottest, fmax(model->noise, TEMPERATURE_SHARE * slack / model->truck_count)),
		random);
	Stocking stocking = market_stocking(&market, 16);
	TreeLimits limits = {batch->effort.allowance, model->value_step, model->noise, 0,
						 random_next(&random)};

	bool take_equal = model->value_step > 0 && 1;

	stocking.draft = part;
	for (int round = 0; round < 3; round++)
	{
		market_restock(worker, &market, stocking);
		if (market.bound <
			value + model->noise + (take_equal ? -2 * model->noise : model->value_step * 0.999))
			return;
		market_haggle(worker, &market, 6);
	}
	stocking.most = batch->effort.loads;
	stocking.window = fmin(stocking.window, market.bound - value + model->noise);
	market_restock(worker, &market, stocking);
	search_pool(worker, &market, &limits, take_equal, part);
}

static void
region_task(Worker *worker, int task, void *arg)
{
	const Batch *batch = arg;
	const Polisher *polisher = batch->polisher;
	Outcome *outcome = &batch->outcomes[task];
	Random random = random_stream(batch->seed, task);
	Region region = {&polisher->draft, polisher->guide, &polisher->surveyors[worker->index]};
	const Model *model;
	Draft part;
	double slack;
	double before;

	region_grow(worker, &region, outcome->seed_truck, batch->effort.size, &random);
	slack = region_slack(&region);
	model = region_cut(worker, &region, &part);
	before = draft_value(worker, &part);
	solve_region(worker, batch, &part, slack, random);
	outcome->gain = draft_value(worker, &part) - before;
	for (int t = 0; t < model->truck_count; t++)
		outcome->trucks[outcome->truck_count++] = model->truck_source[t];
	for (int s = 0; s < model->shipment_count; s++)
	{
		int truck = part.truck[s];
		Move move = {model->shipments[s].source,
					 truck == ASSIGN_NONE ? ASSIGN_NONE : model->truck_source[truck]};

		if (move.truck != polisher->draft.truck[move.shipment])
			outcome->moves[outcome->move_count++] = move;
	}
}

static bool
is_touched(const bool *touched, int truck)
{
	return truck != ASSIGN_NONE && touched[truck];
}

static bool
apply_outcome(Draft *draft, const Outcome *outcome, bool *touched, bool *moved)
{
	const Model *model = draft->model;
	const Move *end = outcome->moves + outcome->move_count;

	for (const Move *move = outcome->moves; move < end; move++)
		if (moved[move->shipment] || is_touched(touched, move->truck) ||
			is_touched(touched, draft->truck[move->shipment]))
			return false;
	for (const Move *move = outcome->moves; move < end; move++)
	{
		moved[move->shipment] = true;
		if (draft->truck[move->shipment] == ASSIGN_NONE)
			continue;
		touched[draft->truck[move->shipment]] = true;
		draft_remove(draft, move->shipment);
	}
	for (const Move *move = outcome->moves; move < end; move++)
		if (move->truck != ASSIGN_NONE)
		{
			touched[move->truck] = true;
			draft_place(draft,
						model_find_arc(model, move->shipment, model->truck_fleet[move->truck]),
						move->truck);
		}
	return true;
}

static double
apply_outcomes(Worker *lead, Polisher *polisher, const Outcome *outcomes, int count,
			   int patience_after_gain)
{
	const Model *model = polisher->draft.model;
	SortEntry *order = ARENA_RAW(lead->arena, SortEntry, count);
	bool *touched = ARENA_NEW(lead->arena, bool, model->truck_count);
	bool *moved = ARENA_NEW(lead->arena, bool, model->shipment_count);
	double gain = 0;

	for (int i = 0; i < count; i++)
		order[i] = (SortEntry){sort_key(-outcomes[i].gain), i};
	sort_entries(lead, order, count);
	for (int i = 0; i < count; i++)
	{
		const Outcome *outcome = &outcomes[order[i].index];
		bool gained = outcome->gain > model->noise;

		if (apply_outcome(&polisher->draft, outcome, touched, moved) && gained)
			gain += outcome->gain;
		for (int t = 0; t < outcome->truck_count; t++)
		{
			int *patience = &polisher->patience[outcome->trucks[t]];

			if (gained && touched[outcome->trucks[t]])
				*patience = MAX_OF(*patience, patience_after_gain);
			else if (!gained)
				*patience -= 1;
		}
		worker_spend(lead, 10 + 20 * (int64_t) outcome->move_count);
	}
	return gain;
}

/* Trucks that are worth starting from. Of a fleet's empty trucks, one is enough. */
static int *
list_seeds(Worker *lead, const Polisher *polisher, int *count)
{
	const Draft *draft = &polisher->draft;
	const Model *model = draft->model;
	int *seeds = ARENA_RAW(lead->arena, int, model->truck_count);

	*count = 0;
	for (int f = 0; f < model->fleet_count; f++)
	{
		const Fleet *fleet = &model->fleets[f];
		bool seen_empty = false;

		for (int t = fleet->first_truck; t < fleet->first_truck + fleet->count; t++)
		{
			bool empty = draft->first[t] == ASSIGN_NONE;

			if (polisher->patience[t] > 0 && !(empty && seen_empty) &&
				fleet_arc_count(model, f) > 0)
				seeds[(*count)++] = t;
			seen_empty |= empty;
		}
	}
	worker_spend(lead, 1 + 2 * (int64_t) model->truck_count);
	return seeds;
}

static int
pick_seed(Polisher *polisher, const int *seeds, int count)
{
	double most = -INFINITY;
	int best = seeds[0];

	for (int draw = 0; draw < 3; draw++)
	{
		int truck = seeds[random_below(&polisher->random, count)];
		double slack = truck_slack(&polisher->draft, polisher->guide, truck);

		if (slack > most)
		{
			most = slack;
			best = truck;
		}
	}
	return best;
}

double
polish_batch(Worker *lead, Polisher *polisher, Effort effort)
{
	const Model *model = polisher->draft.model;
	ArenaMark mark = arena_mark(lead->arena);
	int threads = solve_limits(lead->solve)->threads;
	int seed_count;
	const int *seeds = list_seeds(lead, polisher, &seed_count);
	int tasks = MAX_OF(1 * threads, MIN_OF(model->shipment_count / effort.size / 3, 32 * threads));
	Batch batch = {polisher, effort, random_next(&polisher->random),
				   ARENA_NEW(lead->arena, Outcome, tasks)};
	double gain = -1;

	if (seed_count > 0)
	{
		for (int i = 0; i < tasks; i++)
			batch.outcomes[i] = (Outcome){.seed_truck = pick_seed(polisher, seeds, seed_count),
										  .trucks = ARENA_RAW(lead->arena, int, 2 * effort.size),
										  .moves = ARENA_RAW(lead->arena, Move, 2 * effort.size)};
		worker_parallel(lead, tasks, region_task, &batch);
		gain = apply_outcomes(lead, polisher, batch.outcomes, tasks, effort.patience);
	}
	arena_release(lead->arena, mark);
	return gain;
}
