/*
 * market.c
 *	  Column generation: each fleet's knapsack offers its best loads at the
 *	  going prices, and the prices are then adjusted to the pool.
 */
#include <limits.h>
#include <math.h>

#include "market.h"

/* In temperatures. Beyond the window a load has no weight to speak of. */
#define WINDOW 40
#define REACH 6

#define ARCS_PER_TASK 1000
#define SEARCH_PER_LOAD 3000

/*
 * The best loads of a large fleet all hold the same few cheapest shipments, yet
 * its trucks need loads for all of them. So they are also dealt out in hands of
 * this many truckloads, and each hand is searched alone.
 */
#define HAND_TRUCKLOADS 12
#define SMALLEST_HAND 24
#define LOADS_PER_CARD 2

/* One fleet's loads for the next pool. */
typedef struct Stock
{
	KnapsackLoad *loads;
	int count;
	int members;
	double ceiling; /* as in a Shortlist */
	double floor;
} Stock;

typedef struct Restocking
{
	const Market *market;
	Stocking stocking;
	uint64_t seed;
	int tasks;
	Stock *stocks;
} Restocking;

/* Loads as they are gathered for one fleet, perhaps more than once. */
typedef struct Gathering
{
	Worker *worker;
	KnapsackLoad *loads;
	int count;
	int capacity;
	double best;
} Gathering;

/* NULL if a shipment's size depends on its fleet, for then there is no one price level. */
static double *
shipment_bulks(Worker *worker, const Model *model)
{
	double *bulk = ARENA_NEW(worker->arena, double, model->shipment_count);
	double total = 0;

	worker_spend(worker, 1 + 2 * (int64_t) model->arc_count);
	for (int s = 0; s < model->shipment_count; s++)
	{
		for (int a = model->arc_start[s]; a < model->arc_start[s + 1]; a++)
		{
			if (model->arcs[a].size != model->arcs[model->arc_start[s]].size)
				return NULL;
			bulk[s] = (double) model->arcs[a].size;
		}
		total += bulk[s];
	}
	for (int s = 0; total > 0 && s < model->shipment_count; s++)
		bulk[s] *= model->shipment_count / total;
	return bulk;
}

Market
market_open(Worker *worker, const Model *model, const double *price, double temperature,
			Random random)
{
	Arena *arena = worker->arena;
	Market market = {.model = model,
					 .price = ARENA_COPY(arena, double, price, model->shipment_count),
					 .bulk = shipment_bulks(worker, model),
					 .temperature = temperature,
					 .random = random,
					 .trucks = ARENA_RAW(arena, int, model->fleet_count),
					 .taken = ARENA_NEW(arena, bool, model->shipment_count)};

	for (int f = 0; f < model->fleet_count; f++)
		market.trucks[f] = MIN_OF(model->fleets[f].count, fleet_arc_count(model, f));
	market.below_pool = arena_mark(arena);
	return market;
}

Market
market_branch(Worker *worker, const Market *market, Random random)
{
	Market branch = market_open(worker, market->model, market->price, market->temperature, random);

	branch.pool = market->pool;
	branch.share = market->share;
	branch.complete = market->complete;
	return branch;
}

Stocking
market_stocking(const Market *market, int most)
{
	if (market->complete)
		return (Stocking){.window = INFINITY, .most = INT_MAX / 4, .exhaustive = true};
	return (Stocking){.window = WINDOW * market->temperature, .most = most};
}

static void
gather(Gathering *gathering, KnapsackLoad load)
{
	if (gathering->count == gathering->capacity)
	{
		gathering->capacity = 4 * gathering->capacity + 32;
		gathering->loads = ARENA_GROW(gathering->worker->arena, KnapsackLoad, gathering->loads,
									  gathering->count, gathering->capacity);
	}
	gathering->loads[gathering->count++] = load;
	gathering->best = MAX_OF(gathering->best, load.profit);
}

static void
gather_old_loads(Gathering *gathering, const Market *market, int fleet)
{
	const Pool *pool = &market->pool;

	if (pool->fleet_count == 0)
		return;
	for_each_load (k, pool, fleet)
	{
		KnapsackLoad load = {pool->value[k], &pool->members[pool->load_start[k]],
							 pool_load_length(pool, k)};
		bool taken = load.count == 0;

		for_each_member (s, pool, k)
		{
			load.profit -= market->price[*s];
			taken |= market->taken[*s];
		}
		if (!taken)
			gather(gathering, load);
		worker_spend(gathering->worker, 6 + load.count);
	}
}

static void
gather_draft_loads(Gathering *gathering, const Market *market, const Draft *draft, int f)
{
	const Fleet *fleet = &market->model->fleets[f];

	for (int t = fleet->first_truck; t < fleet->first_truck + fleet->count; t++)
	{
		KnapsackLoad load = {draft_truck_value(draft, t), NULL, 0};
		int *names;

		for_each_on_truck (s, draft, t)
			load.count++;
		if (load.count == 0)
			continue;
		load.names = names = ARENA_RAW(gathering->worker->arena, int, load.count);
		for_each_on_truck (s, draft, t)
		{
			load.profit -= market->price[s];
			*names++ = s;
		}
		gather(gathering, load);
	}
}

static Knapsack
fleet_knapsack(Worker *worker, const Market *market, int f)
{
	const Model *model = market->model;
	const Fleet *fleet = &model->fleets[f];
	Knapsack knapsack = {ARENA_RAW(worker->arena, KnapsackItem, fleet_arc_count(model, f)),
						 0,
						 fleet->room,
						 model->size_step,
						 &fleet->fill,
						 fleet->opening,
						 &model->conflicts};

	for (int i = model->fleet_arc_start[f]; i < model->fleet_arc_start[f + 1]; i++)
	{
		const Arc *arc = &model->arcs[model->fleet_arcs[i]];
		int s = arc->shipment;

		knapsack.items[knapsack.count] = (KnapsackItem){
			arc_demand(model, arc), arc->gain - market->price[s], model->shipments[s].kind, s};
		knapsack.count += !market->taken[s];
	}
	worker_spend(worker, 20 + 6 * (int64_t) fleet_arc_count(model, f));
	return knapsack;
}

static Shortlist
gather_best_loads(Gathering *gathering, Knapsack *knapsack, Shortlist list)
{
	list.allowance = SEARCH_PER_LOAD * (int64_t) (list.most + knapsack->count);
	knapsack_shortlist(gathering->worker, knapsack, &list);
	for (int i = 0; i < list.count; i++)
		gather(gathering, list.loads[i]);
	return list;
}

static int
hand_size(const Knapsack *knapsack)
{
	Room room = knapsack->room;
	double truckloads = 0;

	for (int i = 0; i < knapsack->count; i++)
	{
		Room demand = knapsack->items[i].demand;

		truckloads += room_share(room, demand);
	}
	return (int) fmax(SMALLEST_HAND, fmin(HAND_TRUCKLOADS / truckloads, 1) * knapsack->count);
}

static void
gather_hands(Gathering *gathering, const Knapsack *whole, double window, Random *random)
{
	Arena *arena = gathering->worker->arena;
	int hands = MAX_OF(1, whole->count / hand_size(whole));
	int *deck = ARENA_RAW(arena, int, whole->count);
	Knapsack hand = *whole;

	hand.items = ARENA_RAW(arena, KnapsackItem, whole->count / hands + 1);
	permutation_identity(deck, whole->count);
	random_shuffle(random, deck, whole->count);
	for (int dealt = 0; dealt < hands; dealt++)
	{
		hand.count = 0;
		for (int i = dealt; i < whole->count; i += hands)
			hand.items[hand.count++] = whole->items[deck[i]];
		gather_best_loads(gathering, &hand,
						  (Shortlist){LOADS_PER_CARD * hand.count, window, 0, -INFINITY});
	}
}

/* Whether this is the first load with these shipments. "seen" is an open hash table. */
static bool
is_new(uint64_t *seen, size_t mask, const KnapsackLoad *load)
{
	uint64_t hash = 0;
	size_t slot;

	for (int i = 0; i < load->count; i++)
	{
		uint64_t word = (load->names[i] + UINT64_C(1)) * UINT64_C(0x9E3779B97F4A7C15);

		hash += (word ^ (word >> 29)) * (word >> 32 | 1);
	}
	hash |= 1;
	for (slot = (hash >> 32) & mask; seen[slot] != 0; slot = (slot + 1) & mask)
		if (seen[slot] == hash)
			return false;
	seen[slot] = hash;
	return true;
}

static void
stock_load(Worker *worker, Stock *stock, KnapsackLoad load)
{
	load.names = ARENA_COPY(worker->outbox, int, load.names, load.count);
	stock->loads[stock->count++] = load;
	stock->members += load.count;
}

/* The first "required" loads stay whatever their profit. */
static void
stock_gathered(const Gathering *gathering, int required, double floor, Stock *stock)
{
	Worker *worker = gathering->worker;
	size_t slots = 4;
	uint64_t *seen;

	while (slots < 2 * (size_t) gathering->count)
		slots *= 2;
	seen = ARENA_NEW(worker->arena, uint64_t, slots);
	stock->loads = ARENA_RAW(worker->outbox, KnapsackLoad, gathering->count + 1);
	stock_load(worker, stock, (KnapsackLoad){0, NULL, 0});
	for (int i = 0; i < gathering->count; i++)
	{
		const KnapsackLoad *load = &gathering->loads[i];

		if ((i < required || load->profit >= floor) && is_new(seen, slots - 1, load))
			stock_load(worker, stock, *load);
		worker_spend(worker, 10 + 2 * (int64_t) load->count);
	}
}

static int
count_above(const Gathering *gathering, double floor)
{
	int count = 0;

	for (int i = 0; i < gathering->count; i++)
		count += gathering->loads[i].profit >= floor;
	return count;
}

/* The profit above which there are about "most" gathered loads, if that is above "floor". */
static double
crowded_floor(const Gathering *gathering, double floor, int64_t most)
{
	double high = gathering->best;

	if (gathering->count <= most || floor == -INFINITY || count_above(gathering, floor) <= most)
		return floor;
	for (int step = 0; step < 6; step++)
	{
		double middle = 0.5 * (floor + high);

		*(count_above(gathering, middle) > most ? &floor : &high) = middle;
	}
	worker_spend(gathering->worker, 4 * (int64_t) gathering->count);
	return floor;
}

static void
restock_fleet(Worker *worker, const Restocking *restocking, int f)
{
	const Market *market = restocking->market;
	Stocking stocking = restocking->stocking;
	Stock *stock = &restocking->stocks[f];
	int trucks = market->trucks[f];
	Gathering gathering = {.worker = worker};
	double window = stocking.window;
	double floor;
	int required;

	/* Many trucks give weight to a load that one would not look at. */
	if (trucks > 1 && !stocking.exhaustive)
		window += 1 * market->temperature * portable_log(trucks);
	if (stocking.draft != NULL)
		gather_draft_loads(&gathering, market, stocking.draft, f);
	required = gathering.count;
	gather_old_loads(&gathering, market, f);
	stock->ceiling = gathering.best;
	stock->floor = -INFINITY;
	if (!market->complete)
	{
		Knapsack knapsack = fleet_knapsack(worker, market, f);
		Random random = random_stream(restocking->seed, f);
		int most = stocking.most * (stocking.exhaustive ? trucks : MIN_OF(trucks, 4));
		Shortlist list;

		if (trucks > 1 && !stocking.exhaustive)
			gather_hands(&gathering, &knapsack, window, &random);
		floor = crowded_floor(&gathering, gathering.best - window, most);
		list = gather_best_loads(&gathering, &knapsack,
								 (Shortlist){most, window, gathering.best, floor});
		stock->ceiling = list.ceiling;
		stock->floor = list.floor;
	}
	floor = crowded_floor(&gathering, gathering.best - window, 3 * stocking.most * trucks);
	stock->floor = MAX_OF(stock->floor, floor);
	stock_gathered(&gathering, required, floor, stock);
}

static void
restock_task(Worker *worker, int task, void *arg)
{
	const Restocking *restocking = arg;
	int64_t fleets = restocking->market->model->fleet_count;
	int end = (int) (fleets * (task + 1) / restocking->tasks);

	for (int f = (int) (fleets * task / restocking->tasks); f < end; f++)
	{
		ArenaMark mark = arena_mark(worker->arena);

		if (restocking->market->trucks[f] > 0)
			restock_fleet(worker, restocking, f);
		arena_release(worker->arena, mark);
	}
}

static void
build_pool(Worker *worker, Market *market, const Stock *stocks)
{
	const Model *model = market->model;
	Pool *pool = &market->pool;
	int loads = 0;
	int members = 0;

	for (int f = 0; f < model->fleet_count; f++)
	{
		loads += stocks[f].count;
		members += stocks[f].members;
	}
	arena_release(worker->arena, market->below_pool);
	*pool = pool_create(worker->arena, model->shipment_count, model->fleet_count, loads, members);
	for (int f = 0; f < model->fleet_count; f++)
	{
		pool_add_fleet(pool, market->trucks[f]);
		for (const KnapsackLoad *load = stocks[f].loads; load < stocks[f].loads + stocks[f].count;
			 load++)
		{
			double value = load->profit;

			for (int i = 0; i < load->count; i++)
				value += market->price[load->names[i]];
			pool_add_load(pool, value);
			for (int i = 0; i < load->count; i++)
				pool_add_member(pool, load->names[i]);
		}
		worker_spend(worker, 5 + 4 * (int64_t) stocks[f].count + stocks[f].members);
	}
	pool_index(worker, pool);
	market->share = ARENA_RAW(worker->arena, double, loads);
	market->slack = ARENA_RAW(worker->arena, double, loads);
	pool_bound(worker, pool, market->price, market->slack);
}

static void
sum_up(Market *market, const Stock *stocks, double window)
{
	const Model *model = market->model;
	double shallowness = 0;
	int singles = 0;

	market->bound = 0;
	market->complete_within = INFINITY;
	for (int f = 0; f < model->fleet_count; f++)
	{
		double depth = stocks[f].ceiling - stocks[f].floor;

		if (market->trucks[f] == 0)
			continue;
		market->bound += market->trucks[f] * stocks[f].ceiling;
		market->complete_within = fmin(market->complete_within, depth);
		if (market->trucks[f] == 1)
		{
			shallowness += portable_log(fmin(fmax(depth, 1e-3 * window), 1e100) + 1e-300);
			singles++;
		}
	}
	for (int s = 0; s < model->shipment_count; s++)
		market->bound += market->taken[s] ? 0 : market->price[s];
	market->depth = singles > 0 ? portable_exp(shallowness / singles) : INFINITY;
}

void
market_restock(Worker *worker, Market *market, Stocking stocking)
{
	const Model *model = market->model;
	Restocking restocking = {market, stocking, random_next(&market->random),
							 MIN_OF(model->arc_count / ARCS_PER_TASK + 2, model->fleet_count),
							 ARENA_NEW(worker->outbox, Stock, model->fleet_count)};

	worker_parallel(worker, restocking.tasks, restock_task, &restocking);
	build_pool(worker, market, restocking.stocks);
	sum_up(market, restocking.stocks, stocking.window);
	market->complete = market->complete_within == INFINITY;
	worker_clear_outboxes(worker);
}

double
market_haggle(Worker *worker, Market *market, int sweeps)
{
	const Pool *pool = &market->pool;
	double reach = market->complete ? 25 : market->rounds++ == 0 ? 3 : REACH;
	double blur = 0;
	double bound;

	market->temperature =
		fmax(fmin(market->temperature, 0.7 * market->depth), market->model->noise);
	for (int k = 0; k < pool->load_count; k++)
		market->share[k] = market->slack[k];
	market->drift = pool_haggle(
		worker, pool,
		(Haggle){market->temperature, sweeps, reach, market->complete ? NULL : market->bulk},
		market->price, market->share);

	/* A shipment that no load holds is too dear. */
	for (int s = 0; s < pool->shipment_count; s++)
		if (pool->claim_start[s + 1] == pool->claim_start[s])
			market->price[s] =
				fmax(0, market->complete ? 0 : market->price[s] - REACH * market->temperature);
	bound = pool_bound(worker, pool, market->price, market->slack);
	if (market->complete)
		market->bound = bound;
	for (int k = 0; k < pool->load_count; k++)
		blur += market->share[k] * market->slack[k];
	return blur;
}

void
market_advise(Worker *worker, const Market *market, Guide *guide)
{
	const Model *model = market->model;
	const Pool *pool = &market->pool;

	for (int f = 0; f < model->fleet_count; f++)
		guide->profit[f] =
			pool->trucks[f] > 0 ? market->slack[pool->fleet_start[f]] : 0; /* of the empty load */
	for (int a = 0; a < model->arc_count; a++)
		guide->regret[a] = WINDOW * market->temperature;
	for (int s = 0; s < model->shipment_count; s++)
	{
		guide->price[s] = market->price[s];
		for_each_claim (claim, pool, s)
		{
			double *regret = &guide->regret[model_find_arc(model, s, claim->fleet)];

			for_each_holder (load, pool, claim)
				*regret = MIN_OF(*regret, market->slack[*load]);
			worker_spend(worker, 15 + claim->end - claim[-1].end);
		}
	}
}

void
market_load_truck(const Market *market, int load, int *truck, Draft *draft)
{
	const Model *model = market->model;

	while (draft->first[*truck] != ASSIGN_NONE)
		(*truck)++;
	for_each_member (s, &market->pool, load)
		draft_place(draft, model_find_arc(model, *s, model->truck_fleet[*truck]), *truck);
}
