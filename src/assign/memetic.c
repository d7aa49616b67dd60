/*
 * memetic.c
 *	  The population of method auto.
 *
 * Dives found it. A crossover closes every arc that neither parent uses, and
 * then solves large regions of the mother anew, which so take whole stretches
 * of loads from the father wherever they are better and can be made to fit.
 * Each newcomer is polished before it competes.
 */
#include <string.h>

#include "campaign.h"

#define POPULATION 4
#define FRUITLESS_GENERATIONS 300

typedef struct Breeder
{
	Campaign *campaign;
	double best;
	int64_t improved_in; /* a generation */
	int64_t started_at;  /* in work */
	int64_t proof_due_at;
} Breeder;

/* Each shipment still left out takes its best arc that has room. */
static void
round_by_regret(Campaign *campaign, double caprice)
{
	Worker *lead = campaign->lead;
	const Model *model = campaign->model;
	const double *regret = campaign->guide.regret;
	Draft *draft = &campaign->polisher.draft;
	SortEntry *order = ARENA_RAW(lead->arena, SortEntry, model->arc_count);
	int count = 0;

	for (int i = 0; i < model->arc_count; i++)
	{
		int a = model->fleet_arcs[i];
		const Arc *arc = &model->arcs[a];
		const Fleet *fleet = &model->fleets[arc->fleet];

		if (draft->truck[arc->shipment] == ASSIGN_NONE &&
			(fleet->count > 1 || draft_admits(draft, a, fleet->first_truck)))
			order[count++] = (SortEntry){sort_key(regret[a] + caprice * campaign->temperature *
																  random_unit(&campaign->random)),
										 a};
		worker_spend(lead, 5);
	}
	sort_entries(lead, order, count);
	for (int i = 0; i < count; i++)
	{
		int arc = order[i].index;
		int s = model->arcs[arc].shipment;
		int truck =
			draft->truck[s] == ASSIGN_NONE ? draft_first_truck(lead, draft, arc) : ASSIGN_NONE;

		if (truck != ASSIGN_NONE &&
			(model->arcs[arc].gain > 0 || draft_gain(draft, arc, truck) > 0))
			draft_place(draft, arc, truck);
	}
}

void
campaign_dive(Campaign *campaign, const Market *market, double caprice)
{
	Worker *lead = campaign->lead;
	ArenaMark mark = arena_mark(lead->arena);
	Random random = random_stream(random_next(&campaign->random), 0);
	Draft *draft = &campaign->polisher.draft;

	draft_reset(lead, draft, NULL);
	if (campaign->lists_loads)
	{
		Market diving = market != NULL ? market_branch(lead, market, random)
									   : market_open(lead, campaign->model, campaign->dive_price,
													 campaign->dive_temperature, random);

		if (diving.complete)
			market_round(lead, &diving, draft);
		else
			market_dive(lead, &diving, caprice, draft);
	}
	arena_release(lead->arena, mark);
	round_by_regret(campaign, caprice);
	arena_release(lead->arena, mark);
}

static double
polish(Campaign *campaign, Effort effort, double least_slack)
{
	polisher_rouse(campaign->lead, &campaign->polisher, effort.patience, least_slack);
	return campaign_polish(campaign, effort);
}

static Effort
usual_effort(Random *random, int64_t generation)
{
	double growth = fmin(1 + 0.05 * (double) generation, 2);
	double scale = 1 + (growth - 1) * random_unit(random);

	return (Effort){(int) (60 * scale), (int) (100 * scale), (int64_t) (2 * 1e6 * scale * scale),
					2};
}

static double
keep(Campaign *campaign, void *genes, double value)
{
	memcpy(genes, campaign->polisher.draft.truck, campaign->model->shipment_count * sizeof(int));

	/* Rounded, so that a plan whose terms were summed in another order still counts as a copy. */
	return rint(value / (64 * campaign->model->noise));
}

static double
newcomer(Campaign *campaign, Random *random, void *genes)
{
	campaign_dive(campaign, NULL, 0.5);
	return keep(campaign, genes, polish(campaign, usual_effort(random, 0), -INFINITY));
}

/* The first is the best plan so far. Where time is short, the others are best made later. */
static double
found(Worker *lead, void *context, int number, Random *random, void *genes)
{
	Campaign *campaign = ((Breeder *) context)->campaign;

	draft_reset(lead, &campaign->polisher.draft, campaign->best.truck);
	if (number > 0)
	{
		keep(campaign, genes, 0);
		return -INFINITY;
	}
	return keep(campaign, genes, polish(campaign, usual_effort(random, 0), -INFINITY));
}

static void
open_arcs_of(const Campaign *campaign, const int *trucks, Guide *guide)
{
	const Model *model = campaign->model;

	for (int s = 0; s < model->shipment_count; s++)
		if (trucks[s] != ASSIGN_NONE)
		{
			int arc = model_find_arc(model, s, model->truck_fleet[trucks[s]]);

			guide->regret[arc] = campaign->guide.regret[arc];
			worker_spend(campaign->lead, 10);
		}
}

static void
cross(Campaign *campaign, const int *mother, const int *father)
{
	Worker *lead = campaign->lead;
	const Model *model = campaign->model;
	ArenaMark mark = arena_mark(lead->arena);
	Guide guide = campaign->guide;
	Effort effort = {250, 50, 3 * 1e6, 2};
	double value;

	guide.regret = ARENA_RAW(lead->arena, double, model->arc_count);
	for (int a = 0; a < model->arc_count; a++)
		guide.regret[a] = campaign->guide.regret[a] < 0 * campaign->dive_temperature
							  ? campaign->guide.regret[a]
							  : INFINITY;
	open_arcs_of(campaign, mother, &guide);
	open_arcs_of(campaign, father, &guide);
	draft_reset(lead, &campaign->polisher.draft, mother);
	value = draft_value(lead, &campaign->polisher.draft);
	campaign->polisher.guide = &guide;
	value = polish(campaign, effort, -INFINITY) - value;
	campaign->polisher.guide = &campaign->guide;
	arena_release(lead->arena, mark);
}

static double
breed(Worker *lead, void *context, const Population *parents, Random *random, void *genes)
{
	Campaign *campaign = ((Breeder *) context)->campaign;
	const Member *members = parents->members;
	bool has_vacancy = members[parents->size - 1].fitness == -INFINITY;
	int mother;
	int father;
	double value;

	if (campaign->settled)
		return -INFINITY;
	select_pair_by_rank(random, parents->size, 1, &mother, &father);
	if (has_vacancy || random_unit(random) < 0.5)
	{
		double fitness = newcomer(campaign, random, genes);
		if (has_vacancy && parents->generation % 2 == 0 && 0)
			return fitness;
		if (has_vacancy)
			mother = 0;
		if (0 ? fitness < members[mother].fitness : fitness > members[mother].fitness)
			cross(campaign, genes, members[mother].genes);
		else
			cross(campaign, members[mother].genes, genes);
	}
	else
		cross(campaign, members[MIN_OF(mother, father)].genes,
			  members[MAX_OF(mother, father)].genes);
	value = polish(campaign, usual_effort(random, parents->generation), -INFINITY);
	return keep(campaign, genes, value);
}

/* Whenever the work done has doubled, a part of it again goes to the bound. */
static void
work_on_bound(Breeder *breeder)
{
	Campaign *campaign = breeder->campaign;
	Worker *lead = campaign->lead;
	int64_t spent = worker_work(lead) - breeder->started_at;
	ArenaMark mark = arena_mark(lead->arena);
	Market market;

	if (!campaign->lists_loads || spent < breeder->proof_due_at)
		return;
	market = campaign_market(campaign);
	campaign_anneal(campaign, &market, 0.1);
	if (!campaign->settled && market.pool.fleet_count > 0)
		campaign_prove(campaign, &market, spent / 3);
	arena_release(lead->arena, mark);
	breeder->proof_due_at = 2 * (worker_work(lead) - breeder->started_at);
}

static bool
review(Worker *lead, void *context, const Population *population)
{
	Breeder *breeder = context;
	Campaign *campaign = breeder->campaign;

	(void) lead;
	if (!campaign->settled)
		work_on_bound(breeder);
	if (campaign->value > breeder->best)
	{
		breeder->best = campaign->value;
		breeder->improved_in = population->generation;
	}
	return !campaign->settled &&
		   population->generation - breeder->improved_in < FRUITLESS_GENERATIONS;
}

void
campaign_evolve(Campaign *campaign)
{
	Breeder breeder = {campaign, campaign->value, 0, worker_work(campaign->lead), 0};
	Evolution evolution = {.size = POPULATION,
						   .elite = POPULATION,
						   .children = 1,
						   .gene_bytes = campaign->model->shipment_count * sizeof(int),
						   .distinct = true,
						   .seed = random_next(&campaign->random),
						   .context = &breeder,
						   .found = found,
						   .breed = breed,
						   .review = review};

	evolve(campaign->lead, &evolution);
}
