/*
 * explain.c
 *	  Why a plan leaves a shipment out.
 *
 * A carrier's stage is how far a shipment gets with it: first through the hard
 * rules on its own, then beside the plan's load. The highest stage is the
 * explanation. Where every carrier is an option, they are the leaves of a tree
 * whose nodes hold the best of each property below them, so that a search
 * skips whole lanes and days that cannot come closer.
 */
#include <limits.h>

#include "caa/assign_explain.h"

#define LEAF_CARRIERS 4
#define MASK_BITS 64

/* How many more nodes may be searched for room, once an optional shipment is known to fit alone. */
#define PATIENCE 400

/* A stage up to ASSIGN_RULE_VOLUME is the AssignRule that fails. These follow. */
enum
{
	STAGE_NO_SIZE_LEFT = ASSIGN_RULE_VOLUME + 1,
	STAGE_NO_WEIGHT_LEFT,
	STAGE_NO_VOLUME_LEFT,
	STAGE_PLANNED_CONFLICT,
	STAGE_FITS
};

typedef struct Room
{
	Quantity size;
	Quantity weight;
	Quantity volume;
} Room;

typedef struct PlaceRange
{
	int low;
	int high;
} PlaceRange;

/* A carrier at least as good as any in a range. */
typedef struct Envelope
{
	PlaceRange origins;
	PlaceRange destinations;
	int64_t departs_at;
	int64_t arrives_at;
	uint64_t features; /* by number modulo MASK_BITS */
	uint64_t barred;   /* of the first MASK_BITS goods, those that none may take */
	Room free;
	Room left;
} Envelope;

typedef struct Explainer
{
	Worker *worker;
	const AssignProblem *problem;
	Room *left;       /* by carrier, under the plan */
	NameSet *planned; /* likewise: the goods of its shipments */

	SortEntry *order;    /* the carriers, with like ones together */
	Envelope *envelopes; /* node 1 is the root, and node n has children 2n and 2n + 1 */

	/* the search for one shipment */
	int shipment;
	int stage;
	int carrier;
	int patience;
} Explainer;

/* ---- What the plan leaves ---- */

static void
measure_room(Explainer *explainer, const int *plan)
{
	const AssignProblem *problem = explainer->problem;
	Room *left = ARENA_RAW(explainer->worker->arena, Room, problem->carrier_count);

	for (int c = 0; c < problem->carrier_count; c++)
	{
		const AssignCarrier *carrier = &problem->carriers[c];

		left[c] = (Room){carrier->available, carrier->max_weight, carrier->max_volume};
		worker_spend(explainer->worker, 3);
	}
	for (int s = 0; s < problem->shipment_count; s++)
	{
		AssignOption option;

		worker_spend(explainer->worker, 10);
		if (plan[s] == ASSIGN_NONE || problem->shipments[s].booked)
			continue;
		assign_find_option(problem, s, plan[s], &option);
		left[plan[s]].size -= option.size;
		left[plan[s]].weight -= problem->shipments[s].weight;
		left[plan[s]].volume -= problem->shipments[s].volume;
	}
	explainer->left = left;
}

static void
collect_goods(Explainer *explainer, const int *plan)
{
	const AssignProblem *problem = explainer->problem;
	Arena *arena = explainer->worker->arena;
	SortEntry *pairs;
	size_t total = 0;
	int count = 0;
	int *names;

	for (int s = 0; s < problem->shipment_count; s++)
		total += problem->shipments[s].goods.count;
	pairs = ARENA_RAW(arena, SortEntry, total);
	names = ARENA_RAW(arena, int, total);
	for (int s = 0; s < problem->shipment_count; s++)
	{
		NameSet goods = problem->shipments[s].goods;

		for (int i = 0; i < goods.count && plan[s] != ASSIGN_NONE; i++)
			pairs[count++] = (SortEntry){(int64_t) plan[s] << 32 | goods.names[i], goods.names[i]};
		worker_spend(explainer->worker, 1 + goods.count);
	}
	sort_entries(explainer->worker, pairs, count);

	explainer->planned = ARENA_NEW(arena, NameSet, problem->carrier_count);
	for (int i = 0; i < count; i++)
	{
		NameSet *set = &explainer->planned[pairs[i].key >> 32];

		if (i > 0 && pairs[i].key == pairs[i - 1].key)
			continue;
		if (set->count++ == 0)
			set->names = names;
		*names++ = pairs[i].index;
	}
}

/* ---- One carrier ---- */

/* 0 if it fits; otherwise 1, 2 or 3 for size, weight or volume. */
static int
shortage(const AssignShipment *shipment, Quantity size, Room room)
{
	if (size > room.size)
		return 1;
	if (shipment->weight > room.weight)
		return 2;
	return shipment->volume > room.volume ? 3 : 0;
}

static int
stage_beside_plan(const AssignShipment *shipment, Quantity size, Room left)
{
	int lack = shortage(shipment, size, left);

	return lack > 0 ? STAGE_NO_SIZE_LEFT + lack - 1 : STAGE_FITS;
}

static void
try_option(Explainer *explainer, const AssignOption *option)
{
	const AssignProblem *problem = explainer->problem;
	const AssignShipment *shipment = &problem->shipments[explainer->shipment];
	int stage = (int) assign_broken_rule(problem, explainer->shipment, option);

	if (stage == ASSIGN_RULE_NONE)
		stage = stage_beside_plan(shipment, option->size, explainer->left[option->carrier]);
	if (stage == STAGE_FITS && explainer->planned != NULL &&
		assign_goods_conflict(problem, shipment->goods, explainer->planned[option->carrier]))
		stage = STAGE_PLANNED_CONFLICT;
	if (stage > explainer->stage)
	{
		explainer->stage = stage;
		explainer->carrier = option->carrier;
	}
	worker_spend(explainer->worker, 20);
}

/* ---- The tree of carriers ---- */

static uint64_t
feature_mask(NameSet features)
{
	uint64_t mask = 0;

	for (int i = 0; i < features.count; i++)
		mask |= UINT64_C(1) << features.names[i] % MASK_BITS;
	return mask;
}

static uint64_t
goods_mask(NameSet goods)
{
	uint64_t mask = 0;

	for (int i = 0; i < goods.count && goods.names[i] < MASK_BITS; i++)
		mask |= UINT64_C(1) << goods.names[i];
	return mask;
}

static uint64_t
barred_mask(const AssignProblem *problem, NameSet on_board)
{
	uint64_t mask = 0;

	for (int i = 0; i < on_board.count && problem->conflicts != NULL; i++)
		mask |= goods_mask(problem->conflicts[on_board.names[i]]);
	return mask;
}

static PlaceRange
place_range(int place)
{
	return place == ASSIGN_ANYWHERE ? (PlaceRange){0, INT_MAX} : (PlaceRange){place, place};
}

static Envelope
envelope_of(const Explainer *explainer, int c)
{
	const AssignCarrier *carrier = &explainer->problem->carriers[c];

	return (Envelope){.origins = place_range(carrier->origin),
					  .destinations = place_range(carrier->destination),
					  .departs_at = carrier->departs_at,
					  .arrives_at = carrier->arrives_at,
					  .features = feature_mask(carrier->features),
					  .barred = barred_mask(explainer->problem, carrier->goods),
					  .free = {carrier->available, carrier->max_weight, carrier->max_volume},
					  .left = explainer->left[c]};
}

static PlaceRange
wider(PlaceRange a, PlaceRange b)
{
	return (PlaceRange){MIN_OF(a.low, b.low), MAX_OF(a.high, b.high)};
}

static Room
roomier(Room a, Room b)
{
	return (Room){MAX_OF(a.size, b.size), MAX_OF(a.weight, b.weight), MAX_OF(a.volume, b.volume)};
}

static Envelope
merge(Envelope a, Envelope b)
{
	return (Envelope){.origins = wider(a.origins, b.origins),
					  .destinations = wider(a.destinations, b.destinations),
					  .departs_at = MAX_OF(a.departs_at, b.departs_at),
					  .arrives_at = MIN_OF(a.arrives_at, b.arrives_at),
					  .features = a.features | b.features,
					  .barred = a.barred & b.barred,
					  .free = roomier(a.free, b.free),
					  .left = roomier(a.left, b.left)};
}

static Envelope
build_node(Explainer *explainer, size_t node, int first, int count)
{
	int half = count / 2;
	Envelope envelope;

	if (count > LEAF_CARRIERS)
	{
		envelope = build_node(explainer, 2 * node, first, half);
		envelope = merge(envelope, build_node(explainer, 2 * node + 1, first + half, count - half));
	}
	else
	{
		envelope = envelope_of(explainer, explainer->order[first].index);
		for (int i = 1; i < count; i++)
			envelope = merge(envelope, envelope_of(explainer, explainer->order[first + i].index));
	}
	worker_spend(explainer->worker, 50);
	explainer->envelopes[node] = envelope;
	return envelope;
}

/* By lane, then equipment and cargo, then departure: the least significant key is sorted first. */
static void
build_tree(Explainer *explainer)
{
	const AssignProblem *problem = explainer->problem;
	Worker *worker = explainer->worker;
	int count = problem->carrier_count;
	SortEntry *order = ARENA_RAW(worker->arena, SortEntry, count);
	size_t leaves = 1;

	for (int c = 0; c < count; c++)
		order[c] = (SortEntry){problem->carriers[c].departs_at, c};
	sort_entries(worker, order, count);
	for (int i = 0; i < count; i++)
	{
		Envelope own = envelope_of(explainer, order[i].index);

		order[i].key = (int64_t) (random_mix(own.features, own.barred) >> 1);
		worker_spend(worker, 20);
	}
	sort_entries(worker, order, count);
	for (int i = 0; i < count; i++)
	{
		const AssignCarrier *carrier = &problem->carriers[order[i].index];

		order[i].key = (int64_t) carrier->origin * (INT64_C(1) << 32) + carrier->destination;
	}
	sort_entries(worker, order, count);

	while (leaves * LEAF_CARRIERS < (size_t) count)
		leaves *= 2;
	explainer->order = order;
	explainer->envelopes = ARENA_RAW(worker->arena, Envelope, 2 * leaves);
	build_node(explainer, 1, 0, count);
}

static bool
covers(PlaceRange range, int place)
{
	return place == ASSIGN_ANYWHERE || (place >= range.low && place <= range.high);
}

/* No carrier below the node has a higher stage. */
static int
best_stage_below(const Explainer *explainer, size_t node)
{
	const AssignShipment *shipment = &explainer->problem->shipments[explainer->shipment];
	const Envelope *envelope = &explainer->envelopes[node];
	int lack;

	if (!covers(envelope->origins, shipment->origin))
		return ASSIGN_RULE_ORIGIN;
	if (!covers(envelope->destinations, shipment->destination))
		return ASSIGN_RULE_DESTINATION;
	if (envelope->departs_at < shipment->ready_at)
		return ASSIGN_RULE_READY;
	if (envelope->arrives_at > shipment->due_at)
		return ASSIGN_RULE_DUE;
	if ((feature_mask(shipment->needs) & ~envelope->features) != 0)
		return ASSIGN_RULE_NEEDS;
	if ((goods_mask(shipment->goods) & envelope->barred) != 0)
		return ASSIGN_RULE_CONFLICT;
	lack = shortage(shipment, shipment->size, envelope->free);
	if (lack > 0)
		return ASSIGN_RULE_SIZE + lack - 1;
	return stage_beside_plan(shipment, shipment->size, envelope->left);
}

static void
search_node(Explainer *explainer, size_t node, int first, int count, int hope)
{
	int half = count / 2;
	int left_hope;
	int right_hope;

	if (hope <= explainer->stage ||
		(explainer->stage >= STAGE_NO_SIZE_LEFT && explainer->patience-- <= 0))
		return;
	if (count <= LEAF_CARRIERS)
	{
		AssignOption option = {.size = explainer->problem->shipments[explainer->shipment].size};

		for (int i = 0; i < count; i++)
		{
			option.carrier = explainer->order[first + i].index;
			try_option(explainer, &option);
		}
		return;
	}
	worker_spend(explainer->worker, 20);
	left_hope = best_stage_below(explainer, 2 * node);
	right_hope = best_stage_below(explainer, 2 * node + 1);
	if (right_hope > left_hope)
		search_node(explainer, 2 * node + 1, first + half, count - half, right_hope);
	search_node(explainer, 2 * node, first, half, left_hope);
	if (right_hope <= left_hope)
		search_node(explainer, 2 * node + 1, first + half, count - half, right_hope);
}

/* ---- One shipment ---- */

static void
find_closest(Explainer *explainer, int s)
{
	const AssignProblem *problem = explainer->problem;

	explainer->shipment = s;
	explainer->stage = ASSIGN_RULE_NONE;
	explainer->carrier = ASSIGN_NONE;
	if (problem->option_start != NULL)
	{
		for (int i = problem->option_start[s]; i < problem->option_start[s + 1]; i++)
			try_option(explainer, &problem->options[i]);
	}
	else if (problem->carrier_count > 0)
	{
		/* No method leaves any other shipment out while there is room, so none is looked for. */
		explainer->patience =
			problem->shipments[s].optional && problem->goal.objective == ASSIGN_COST ? PATIENCE : 0;
		if (explainer->envelopes == NULL)
			build_tree(explainer);
		search_node(explainer, 1, 0, problem->carrier_count, best_stage_below(explainer, 1));
	}
}

static AssignExplanation
explanation_of(int stage, int carrier)
{
	if (stage == STAGE_FITS)
		return (AssignExplanation){ASSIGN_NOT_WORTH_IT, ASSIGN_RULE_NONE, carrier};
	if (stage == STAGE_PLANNED_CONFLICT)
		return (AssignExplanation){ASSIGN_CROWDED_OUT, ASSIGN_RULE_CONFLICT, carrier};
	if (stage >= STAGE_NO_SIZE_LEFT)
		return (AssignExplanation){ASSIGN_CROWDED_OUT,
								   (AssignRule) (ASSIGN_RULE_SIZE + stage - STAGE_NO_SIZE_LEFT),
								   carrier};
	return (AssignExplanation){stage >= ASSIGN_RULE_SIZE ? ASSIGN_TOO_LARGE : ASSIGN_NO_OPTION,
							   (AssignRule) stage, carrier};
}

void
assign_explain(Worker *worker, const AssignProblem *problem, const int *plan,
			   AssignExplanation *explanations)
{
	ArenaMark mark = arena_mark(worker->arena);
	Explainer explainer = {.worker = worker, .problem = problem};

	measure_room(&explainer, plan);
	if (problem->conflicts != NULL)
		collect_goods(&explainer, plan);
	for (int s = 0; s < problem->shipment_count; s++)
	{
		worker_spend(worker, 1);
		if (plan[s] != ASSIGN_NONE)
			continue;
		find_closest(&explainer, s);
		explanations[s] = explanation_of(explainer.stage, explainer.carrier);
	}
	arena_release(worker->arena, mark);
}
