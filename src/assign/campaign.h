/*
 * campaign.h
 *	  The state of method auto, and its steps.
 */
#ifndef CAA_CAMPAIGN_H
#define CAA_CAMPAIGN_H

#include "incumbent.h"
#include "polish.h"

typedef struct Campaign
{
	Worker *lead;
	Incumbent *incumbent;
	const Model *model;
	Random random;

	Draft best;
	double value;           /* of "best" */
	double bound;           /* on the value */
	bool published;         /* the incumbent has been offered "best" */
	double published_value; /* of the incumbent's own plan */
	Quantity hopeless;      /* the priority of the shipments that no carrier can take */
	int64_t published_at;   /* in work */
	bool settled;           /* the model has no plan that is better by more than the solve's gap */

	int loaded; /* about how many trucks a plan loads */

	Guide guide;
	bool lists_loads;   /* they are short enough for a market */
	double temperature; /* at which the guide's prices were found */
	double hottest;     /* that is of any use */
	double dive_temperature;
	double *dive_price;

	Polisher polisher;
} Campaign;

/* ---- campaign.c ---- */

extern Campaign *campaign_create(Worker *lead, Incumbent *incumbent, const Model *model);

/* Takes note of a plan, or of a bound. Either may settle the campaign. */
extern void campaign_offer(Campaign *campaign, const Draft *draft, double value);
extern void campaign_tighten(Campaign *campaign, double bound);

/* Hands the best plan to the incumbent now, if that has been put off. */
extern void campaign_publish(Campaign *campaign);

/* The gap in value at which the campaign is settled. */
extern double campaign_tolerance(const Campaign *campaign);

/* Polishes the polisher's draft until its trucks' patience is used up. Returns its value. */
extern double campaign_polish(Campaign *campaign, Effort effort);

/* ---- pricing.c ---- */

/* Sets the guide, the temperatures and a first bound. */
extern void campaign_price_room(Campaign *campaign);

/* Where all loads can be listed, does that instead, and cools until the prices are exact. */
extern bool campaign_price_all_loads(Campaign *campaign, Market *market);

/* Later dives will start from this market's prices and temperature. */
extern void campaign_keep_dive_prices(Campaign *campaign, const Market *market);

/* A market at the campaign's prices, on top of the lead's arena. */
extern Market campaign_market(Campaign *campaign);

/* Cools until the temperature costs at most this share of the gap, and updates the guide. */
extern bool campaign_anneal(Campaign *campaign, Market *market, double share);

/* Lists every load that a better plan could hold, and searches them, within an allowance. */
extern void campaign_prove(Campaign *campaign, const Market *market, int64_t allowance);

/* ---- memetic.c ---- */

/* Makes the polisher's draft a new plan from the prices. "market" may be NULL. */
extern void campaign_dive(Campaign *campaign, const Market *market, double caprice);

extern void campaign_evolve(Campaign *campaign);

#endif /* CAA_CAMPAIGN_H */
