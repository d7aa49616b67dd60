/*
 * genetic.c
 *	  Method ga: a chromosome is an order of the shipments, decoded by first fit.
 */
#include "draft.h"
#include "incumbent.h"

#define SHORT_LIST 3

/*
 * The published case, where sizes are all that counts and each shipment has a
 * short list, is decoded without a branch: in a random order the processor
 * could predict none. Unused slots name a spare truck that takes nothing.
 */
typedef struct ShortList
{
	int32_t size;
	int32_t truck[SHORT_LIST];
	double gain[SHORT_LIST + 1];
} ShortList;

typedef struct Decoder
{
	Incumbent *incumbent;
	const Model *model;
	ShortList *lists; /* NULL if the case is another */
	int32_t *room;
} Decoder;

static bool
fleet_is_plain(const Fleet *fleet)
{
	return fleet->count == 1 && fleet->opening == 0 && fleet->room.size < INT32_MAX &&
		   fleet->room.weight == QUANTITY_UNLIMITED && fleet->room.volume == QUANTITY_UNLIMITED;
}

static bool
has_short_lists(const Model *model)
{
	for (int f = 0; f < model->fleet_count; f++)
		if (!fleet_is_plain(&model->fleets[f]) && fleet_arc_count(model, f) > 0)
			return false;
	for (int a = 0; a < model->arc_count; a++)
	{
		const Arc *arc = &model->arcs[a];
		int first = model->arc_start[arc->shipment];

		if (a - first >= SHORT_LIST || arc->size != model->arcs[first].size || arc->gain < 0 ||
			model->shipments[arc->shipment].kind != 0)
			return false;
	}
	return true;
}

static void
make_short_lists(Worker *worker, Decoder *decoder)
{
	const Model *model = decoder->model;
	int spare = model->fleet_count;

	decoder->lists = ARENA_NEW(worker->arena, ShortList, model->shipment_count);
	decoder->room = ARENA_RAW(worker->arena, int32_t, spare + 1);
	for (int f = 0; f < spare; f++)
		decoder->room[f] = (int32_t) model->fleets[f].room.size;
	decoder->room[spare] = -1;
	for (int s = 0; s < model->shipment_count; s++)
	{
		ShortList *list = &decoder->lists[s];
		const Arc *arcs = &model->arcs[model->arc_start[s]];
		int count = model->arc_start[s + 1] - model->arc_start[s];

		list->size = (int32_t) arcs[0].size;
		for (int i = 0; i < SHORT_LIST; i++)
		{
			list->truck[i] = i < count ? arcs[i].fleet : spare;
			list->gain[i] = i < count ? arcs[i].gain : 0;
		}
	}
}

static double
decode_short_lists(Worker *worker, const Decoder *decoder, const int *order)
{
	const Model *model = decoder->model;
	int32_t *room = ARENA_COPY(worker->arena, int32_t, decoder->room, model->fleet_count + 1);
	double value = 0;

	for (int i = 0; i < model->shipment_count; i++)
	{
		const ShortList *list = &decoder->lists[order[i]];
		int32_t size = list->size;
		int32_t first = room[list->truck[0]];
		int32_t second = room[list->truck[1]];
		int32_t third = room[list->truck[2]];
		int32_t past_first = first < size;
		int32_t past_second = past_first & (second < size);
		int32_t past_third = past_second & (third < size);

		/* Storing to all three keeps the addresses independent of the outcome. */
		room[list->truck[0]] = first - (size & (past_first - 1));
		room[list->truck[1]] = second - (size & (past_second - past_first));
		room[list->truck[2]] = third - (size & (past_third - past_second));
		value += list->gain[past_first + past_second + past_third];
	}
	for (int f = 0; f < model->fleet_count; f++)
		value += fill_reward(&model->fleets[f].fill, decoder->room[f] - room[f]);
	worker_spend(worker, 1 + 3 * (int64_t) model->shipment_count + model->fleet_count);
	return value;
}

static Draft
decode(Worker *worker, const Decoder *decoder, const int *order)
{
	const Model *model = decoder->model;
	bool may_decline = decoder->incumbent->problem->goal.objective == ASSIGN_COST;
	Draft draft = draft_create(worker, model);

	for (int i = 0; i < model->shipment_count; i++)
		for (int a = model->arc_start[order[i]]; a < model->arc_start[order[i] + 1]; a++)
		{
			int truck = draft_first_truck(worker, &draft, a);

			if (truck != ASSIGN_NONE && (!may_decline || draft_gain(&draft, a, truck) >= 0))
			{
				draft_place(&draft, a, truck);
				break;
			}
		}
	return draft;
}

/* The model only approximates a mean over used trucks, so that is scored in full. */
static double
score_in_full(Worker *worker, const AssignProblem *problem, const Draft *draft)
{
	int *plan = draft_write_plan(worker, draft, problem);

	for (int s = 0; s < problem->shipment_count; s++)
		if (problem->shipments[s].pinned != ASSIGN_NONE)
			plan[s] = problem->shipments[s].pinned;
	return assign_score(worker, problem, plan).objective;
}

static double
fitness(Worker *worker, void *context, const int *order)
{
	const Decoder *decoder = context;
	const AssignProblem *problem = decoder->incumbent->problem;
	Draft draft;

	if (decoder->lists != NULL)
		return decode_short_lists(worker, decoder, order);
	draft = decode(worker, decoder, order);
	if (goal_averages_used(&problem->goal))
		return score_in_full(worker, problem, &draft);
	return draft_value(worker, &draft);
}

static void
improved(Worker *lead, void *context, const int *order)
{
	const Decoder *decoder = context;
	Incumbent *incumbent = decoder->incumbent;
	ArenaMark mark = arena_mark(lead->arena);
	Draft draft = decode(lead, decoder, order);

	incumbent_offer(lead, incumbent, draft_write_plan(lead, &draft, incumbent->problem));
	arena_release(lead->arena, mark);
}

/* First fit's order, in the model's numbers. */
static int *
baseline_order(Worker *worker, const Incumbent *incumbent, const Model *model)
{
	int count = incumbent->problem->shipment_count;
	int *number = arena_filled(worker->arena, count, ASSIGN_NONE);
	int *order = ARENA_RAW(worker->arena, int, model->shipment_count);

	for (int s = 0; s < model->shipment_count; s++)
		number[model->shipments[s].source] = s;
	for (int i = 0, length = 0; i < count; i++)
		if (number[incumbent->order[i]] != ASSIGN_NONE)
			order[length++] = number[incumbent->order[i]];
	return order;
}

void
improve_by_ga(Worker *lead, Incumbent *incumbent, const GaSettings *settings)
{
	ModelTerms terms = {MODEL_WIDE_LEVELS, incumbent->result};
	const Model *model = model_create(lead, incumbent->problem, &terms);
	Decoder decoder = {incumbent, model, NULL, NULL};
	GaTask task = {.length = model->shipment_count,
				   .baseline_order = baseline_order(lead, incumbent, model),
				   .context = &decoder,
				   .fitness = fitness,
				   .improved = improved,
				   .evaluations = &incumbent->result->evaluations};

	if (model->shipment_count == 0)
		return;
	if (has_short_lists(model) && !goal_averages_used(&incumbent->problem->goal))
		make_short_lists(lead, &decoder);
	ga_search(lead, settings, &task);
}
