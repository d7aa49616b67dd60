/*
 * auto.c
 *	  Method auto: price, dive, mend, try to prove, and then evolve.
 */
#include <string.h>

#include "campaign.h"

#define FIRST_PROOF_WORK 10000000
#define FIRST_PROOF_WORK_PER_ARC 1000

#define LINEARISATIONS 8
#define WORK_PER_LINEARISATION 20000000
#define WORK_PER_LINEARISED_ARC 30000

/* Small regions, around the trucks that have most of the slack. */
static void
mend(Campaign *campaign)
{
	Effort effort = {40, 50, 500000, 1};
	Polisher *polisher = &campaign->polisher;
	double gap = campaign->bound - draft_value(campaign->lead, &polisher->draft);

	polisher_rouse(campaign->lead, polisher, effort.patience, 1 * gap / campaign->loaded);
	campaign_polish(campaign, effort);
}

static void
try_first_proof(Campaign *campaign, const Market *market)
{
	int64_t arcs = campaign->model->arc_count;

	campaign_prove(campaign, market, FIRST_PROOF_WORK + FIRST_PROOF_WORK_PER_ARC * arcs);
}

/* Where options are few, this is usually the whole search. Returns false if they are not. */
static bool
open_with_all_loads(Campaign *campaign)
{
	Draft *draft = &campaign->polisher.draft;
	Market market;

	if (!campaign_price_all_loads(campaign, &market))
		return false;
	campaign_dive(campaign, &market, 0);
	campaign_offer(campaign, draft, draft_value(campaign->lead, draft));
	try_first_proof(campaign, &market);
	return true;
}

static void
open_with_market(Campaign *campaign)
{
	Market market = campaign_market(campaign);
	double gap = INFINITY;

	campaign->lists_loads = campaign_anneal(campaign, &market, 0.015);
	campaign_keep_dive_prices(campaign, &market);
	if (campaign->settled || !campaign->lists_loads)
		return;
	campaign_dive(campaign, &market, 0);
	mend(campaign);
	while (!campaign->settled && campaign->bound - campaign->value < 0.3 * gap)
	{
		gap = campaign->bound - campaign->value;
		campaign_anneal(campaign, &market, 0.2);
		draft_reset(campaign->lead, &campaign->polisher.draft, campaign->best.truck);
		mend(campaign);
	}
	try_first_proof(campaign, &market);
}

static void
open_with_rents(Campaign *campaign)
{
	campaign_price_room(campaign);
	if (!campaign->settled && campaign->lists_loads)
		open_with_market(campaign);
	if (!campaign->settled && !campaign->lists_loads)
	{
		campaign_dive(campaign, NULL, 0);
		mend(campaign);
	}
}

/* Returns whether the model's optimum was reached and its two levels were too close. */
static bool
run_campaign(Worker *lead, Incumbent *incumbent, double level_range)
{
	ArenaMark mark = arena_mark(lead->arena);
	ModelTerms terms = {level_range, incumbent->result};
	const Model *model = model_create(lead, incumbent->problem, &terms);
	Campaign *campaign = campaign_create(lead, incumbent, model);
	ArenaMark opening = arena_mark(lead->arena);
	bool levels_blurred;

	if (!open_with_all_loads(campaign))
		open_with_rents(campaign);
	arena_release(lead->arena, opening);
	if (!campaign->settled)
		campaign_evolve(campaign);
	campaign_publish(campaign);
	levels_blurred =
		model->level_value <= 0 && incumbent->result->score.shortfall > campaign->hopeless;
	arena_release(lead->arena, mark);
	return levels_blurred;
}

static void
run_linearised(Worker *lead, void *incumbent)
{
	run_campaign(lead, incumbent, MODEL_NARROW_LEVELS);
}

/*
 * A mean over used trucks is linearised anew around each better plan, as in
 * Dinkelbach's method. The model knows nothing of the rule that no shipment may
 * stay out needlessly, so the genetic algorithm, which does, has the last word.
 */
static void
improve_mean_over_used(Worker *lead, Incumbent *incumbent)
{
	int64_t ration = WORK_PER_LINEARISATION +
					 WORK_PER_LINEARISED_ARC * (int64_t) incumbent->problem->shipment_count;
	GaSettings settings = ga_defaults();
	double before = -INFINITY;

	for (int round = 0; round < LINEARISATIONS && incumbent->result->score.objective > before;
		 round++)
	{
		before = incumbent->result->score.objective;
		worker_ration(lead, ration << round, run_linearised, incumbent);
	}
	improve_by_ga(lead, incumbent, &settings);
}

void
improve_by_auto(Worker *lead, Incumbent *incumbent)
{
	if (goal_averages_used(&incumbent->problem->goal))
		improve_mean_over_used(lead, incumbent);
	else if (run_campaign(lead, incumbent, MODEL_NARROW_LEVELS))
		run_campaign(lead, incumbent, MODEL_WIDE_LEVELS);
}
