/*
 * pricing.c
 *	  The campaign's prices and bounds: by rents, by a market that is cooled,
 *	  and by a search of all the loads that are left.
 */
#include <string.h>

#include "campaign.h"

/* Temperatures, as shares of the model's cost scale. */
#define HOTTEST_RENT 0.1
#define COLDEST_RENT 0.002
#define HOTTEST_MARKET 0.05

#define RENT_SWEEPS 15

/* A market is opened if trucks carry no more than this on average, of no more candidates. */
#define LONGEST_LISTED_LOAD 100
#define MOST_CANDIDATES 20000
#define ALWAYS_LISTED 60

#define LOADS_PER_TRUCK 16
#define MARKET_SWEEPS 8
#define MOST_ROUNDS 150

/* Prices that move this many temperatures in a round are as fast as the pool can follow. */
#define STEADY_DRIFT 2.0

#define WORK_PER_PROOF_LOAD 1500
#define MOST_PROOF_LOADS 1000000

/* With no more arcs to a fleet than this, all loads can probably be listed. */
#define MEAN_SPARSE_ARCS 8
#define MOST_SPARSE_ARCS 32
#define ALL_LOADS 20000

/* Judged by the shipments that the rents leave room for, each on its best arc. */
static bool
loads_are_short(Campaign *campaign)
{
	const Model *model = campaign->model;
	double truckloads = 0;
	int shipments = 0;

	for (int s = 0; s < model->shipment_count; s++)
		if (campaign->guide.price[s] > 0)
		{
			const Arc *arc = &model->arcs[guide_best_arc(&campaign->guide, model, s)];

			truckloads += room_share(model->fleets[arc->fleet].room, arc_demand(model, arc));
			shipments++;
		}
	worker_spend(campaign->lead, 1 + 5 * (int64_t) model->arc_count);
	campaign->loaded = MAX_OF(campaign->loaded, (int) fmin(truckloads, model->truck_count));
	for (int f = 0; f < model->fleet_count; f++)
		if (fleet_arc_count(model, f) > MOST_CANDIDATES)
			return false;
	return shipments <= LONGEST_LISTED_LOAD * campaign->loaded ||
		   model->shipment_count <= ALWAYS_LISTED;
}

static double
largest_gain(const Model *model)
{
	double largest = model->cost_scale;

	for (int a = 0; a < model->arc_count; a++)
		largest = MAX_OF(largest, model->arcs[a].gain);
	return largest;
}

/*
 * If not everything can be placed, rents must rise to the bonus for placing,
 * which they reach only from a temperature of that order.
 */
static void
try_hot_rents(Campaign *campaign, double coldest)
{
	const Model *model = campaign->model;
	Guide hot = guide_create(campaign->lead->arena, model);
	double largest = largest_gain(model);

	price_room(campaign->lead, model, HOTTEST_RENT * largest, coldest, 2 * RENT_SWEEPS, &hot);
	if (hot.bound < campaign->guide.bound - 0.1 * (campaign->guide.bound - campaign->value) &&
		hot.bound < campaign->guide.bound - 10 * model->cost_scale)
	{
		memcpy(campaign->guide.price, hot.price, model->shipment_count * sizeof(double));
		memcpy(campaign->guide.profit, hot.profit, model->fleet_count * sizeof(double));
		memcpy(campaign->guide.regret, hot.regret, model->arc_count * sizeof(double));
		campaign->guide.bound = hot.bound;
		campaign->hottest = HOTTEST_MARKET * largest;
	}
}

void
campaign_price_room(Campaign *campaign)
{
	const Model *model = campaign->model;
	double coldest = COLDEST_RENT * model->cost_scale;

	price_room(campaign->lead, model, HOTTEST_RENT * model->cost_scale, coldest, RENT_SWEEPS,
			   &campaign->guide);
	campaign->hottest = HOTTEST_MARKET * model->cost_scale;
	if (model->level_value < INFINITY &&
		campaign->incumbent->result->score.shortfall > campaign->hopeless)
		try_hot_rents(campaign, coldest);
	campaign->lists_loads = loads_are_short(campaign);
	campaign->temperature = campaign->hottest * 0.06;
	campaign_tighten(campaign, campaign->guide.bound);
}

Market
campaign_market(Campaign *campaign)
{
	return market_open(campaign->lead, campaign->model, campaign->guide.price,
					   campaign->temperature, random_stream(random_next(&campaign->random), 0));
}

/* What a better plan and a better bound could still gain, as far as this temperature can tell. */
static double
open_gap(const Campaign *campaign)
{
	return fmin(campaign->bound - campaign->value, 2 * campaign->hottest * campaign->loaded);
}

bool
campaign_anneal(Campaign *campaign, Market *market, double share)
{
	Worker *lead = campaign->lead;
	double blur = INFINITY;
	double hottest = market->temperature;
	double least = INFINITY;
	int fruitless = 0;

	for (int round = 0; round < MOST_ROUNDS && !campaign->settled; round++)
	{
		double before = market->bound;
		double enough;
		double cooling;

		market_restock(lead, market, market_stocking(market, LOADS_PER_TRUCK));
		if (campaign->bound >= campaign->guide.bound && market->rounds == 0)
			hottest = market->temperature =
				fmax(market->temperature,
					 fmin(campaign->hottest,
						  1 * (campaign->guide.bound - market->bound) / campaign->loaded));
		campaign_tighten(campaign, market->bound);
		enough = share * open_gap(campaign);
		fruitless = market->bound < least ? 0 : fruitless + 1;
		least = fmin(least, market->bound);
		if (fruitless > 12 || (blur <= enough && fabs(before - market->bound) <= 0.5 * enough))
			break;
		blur = market_haggle(lead, market, MARKET_SWEEPS);
		cooling = fmax(0.5, fmin(sqrt(market->drift / STEADY_DRIFT), 1.2));
		if (blur > 0.5 * enough || cooling > 1)
			market->temperature =
				fmax(fmin(market->temperature * cooling, fmin(2 * hottest, campaign->hottest)),
					 campaign->model->noise);
	}
	if (least - campaign->bound <
		0.002 * campaign->model->cost_scale * campaign->loaded + campaign->model->value_step)
	{
		campaign->temperature = market->temperature;
		market_advise(lead, market, &campaign->guide);
		return true;
	}
	return false;
}

/*
 * Searches the loads within a window of slack, with those of the best plan. A
 * plan with any other falls short of the market's bound by more than the window.
 * Returns whether the window was listed and searched to the end.
 */
static bool
search_window(Campaign *campaign, const Market *market, double window, int64_t allowance)
{
	Worker *lead = campaign->lead;
	const Model *model = campaign->model;
	Draft *draft = &campaign->polisher.draft;
	ArenaMark mark = arena_mark(lead->arena);
	Market narrow = market_branch(lead, market, random_stream(0, 0));
	int64_t most = MIN_OF(allowance / WORK_PER_PROOF_LOAD, MOST_PROOF_LOADS) / campaign->loaded;
	TreeLimits limits = {allowance, model->value_step, model->noise,
						 0.5 * campaign_tolerance(campaign) / model->truck_count,
						 random_next(&campaign->random)};
	double bound = INFINITY;

	draft_reset(lead, draft, campaign->best.truck);
	market_restock(lead, &narrow,
				   (Stocking){window,
							  (int) MAX_OF(most, market->complete ? ALL_LOADS : LOADS_PER_TRUCK),
							  true, draft});
	if (narrow.complete_within > 0.3 * window)
	{
		bound = search_pool(lead, &narrow, &limits, false, draft);
		campaign_offer(campaign, draft, draft_value(lead, draft));
		campaign_tighten(campaign, fmax(bound, narrow.bound - narrow.complete_within));
	}
	arena_release(lead->arena, mark);
	return bound <= campaign->value + campaign_tolerance(campaign) + 2 * model->noise;
}

/* Narrow windows come first: they fall apart best, and their gains narrow the widest. */
void
campaign_prove(Campaign *campaign, const Market *market, int64_t allowance)
{
	double window = market->complete ? 10 * market->temperature : INFINITY;

	while (!campaign->settled)
	{
		double widest = market->bound - campaign->value - 0.9 * campaign_tolerance(campaign) +
						4 * campaign->model->noise;

		if (!search_window(campaign, market, fmin(window, widest), allowance) || window >= widest)
			break;
		window *= 8;
	}
	campaign_publish(campaign);
}

static bool
has_few_loads(const Model *model)
{
	for (int f = 0; f < model->fleet_count; f++)
		if (fleet_arc_count(model, f) > MOST_SPARSE_ARCS)
			return false;
	return model->arc_count <= MEAN_SPARSE_ARCS * model->fleet_count;
}

bool
campaign_price_all_loads(Campaign *campaign, Market *market)
{
	Worker *lead = campaign->lead;
	const Model *model = campaign->model;
	double blur = INFINITY;

	if (!has_few_loads(model))
		return false;
	for (int s = 0; s < model->shipment_count; s++)
		campaign->guide.price[s] = 0.8 * fmax(model->arcs[model->arc_start[s]].gain, 0);
	campaign->temperature = 0.1 * largest_gain(model);
	*market = campaign_market(campaign);
	market_restock(lead, market, (Stocking){INFINITY, ALL_LOADS, true, NULL});
	if (!market->complete)
		return false;
	campaign->lists_loads = true;
	campaign->hottest = campaign->temperature;
	for (int round = 0;
		 round < MOST_ROUNDS && blur > 1 * fmax(campaign_tolerance(campaign), 1e3 * model->noise);
		 round++)
	{
		market->temperature *= round > 0 ? 0.5 : 1;
		blur = market_haggle(lead, market, 8);
		if (market->temperature > 0.003 * model->cost_scale || round == 0)
			campaign_keep_dive_prices(campaign, market);
	}
	campaign->temperature = market->temperature;
	market_advise(lead, market, &campaign->guide);
	campaign_tighten(campaign, market->bound);
	return true;
}

void
campaign_keep_dive_prices(Campaign *campaign, const Market *market)
{
	for (int s = 0; s < campaign->model->shipment_count; s++)
		campaign->dive_price[s] = market->price[s];
	campaign->dive_temperature = market->temperature;
}
