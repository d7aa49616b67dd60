/*
 * agreements.c
 *	  A hash table of agreements by shipper, company and lane.
 */
#include "agreements.h"

/* Which places an agreement leaves open. Lower is more specific. */
#define OPEN_DESTINATION 1
#define OPEN_ORIGIN 2
#define SHAPES 4

typedef struct Slot
{
	TransportAgreement agreement;
	bool taken;
} Slot;

struct Agreements
{
	Slot *slots;
	size_t mask;
	bool has_shape[SHAPES]; /* spares the look-ups that cannot succeed */
};

static int
shape_of(int origin, int destination)
{
	return (origin == ASSIGN_ANYWHERE ? OPEN_ORIGIN : 0) |
		   (destination == ASSIGN_ANYWHERE ? OPEN_DESTINATION : 0);
}

static uint64_t
join(int high, int low)
{
	return (uint64_t) (uint32_t) high << 32 | (uint32_t) low;
}

/* The slot that holds this key, or the free one where it belongs. */
static Slot *
find_slot(const Agreements *agreements, int shipper, int company, int origin, int destination)
{
	for (size_t at = random_mix(join(shipper, company), join(origin, destination));; at++)
	{
		Slot *slot = &agreements->slots[at & agreements->mask];
		const TransportAgreement *held = &slot->agreement;

		if (!slot->taken || (held->shipper == shipper && held->company == company &&
							 held->origin == origin && held->destination == destination))
			return slot;
	}
}

/* Repeats give the same terms in whichever order they come. */
static void
merge_repeat(TransportTerms *terms, const TransportTerms *repeat)
{
	if (terms->price == TRANSPORT_UNSTATED ||
		(repeat->price != TRANSPORT_UNSTATED && repeat->price < terms->price))
		terms->price = repeat->price;
	terms->reference_count = MAX_OF(terms->reference_count, repeat->reference_count);
	terms->blocked |= repeat->blocked;
}

const Agreements *
agreements_index(Worker *worker, const TransportAgreement *rows, int count)
{
	Agreements *agreements = ARENA_NEW(worker->arena, Agreements, 1);

	while (agreements->mask < 2 * (size_t) count)
		agreements->mask = 2 * agreements->mask + 1;
	agreements->slots = ARENA_NEW(worker->arena, Slot, agreements->mask + 1);
	for (int i = 0; i < count; i++)
	{
		const TransportAgreement *row = &rows[i];
		Slot *slot =
			find_slot(agreements, row->shipper, row->company, row->origin, row->destination);

		if (slot->taken)
			merge_repeat(&slot->agreement.terms, &row->terms);
		else
			*slot = (Slot){*row, true};
		agreements->has_shape[shape_of(row->origin, row->destination)] = true;
		worker_spend(worker, 30);
	}
	return agreements;
}

TransportTerms
agreements_terms(const Agreements *agreements, int shipper, int company, int origin,
				 int destination)
{
	TransportTerms terms = {TRANSPORT_UNSTATED, TRANSPORT_UNSTATED, false};
	int unknown = shape_of(origin, destination);

	if (shipper == TRANSPORT_NOBODY || company == TRANSPORT_NOBODY)
		return terms;
	for (int shape = 0; shape < SHAPES; shape++)
	{
		const Slot *slot;

		if (!agreements->has_shape[shape] || (shape & unknown) != unknown)
			continue;
		slot =
			find_slot(agreements, shipper, company, shape & OPEN_ORIGIN ? ASSIGN_ANYWHERE : origin,
					  shape & OPEN_DESTINATION ? ASSIGN_ANYWHERE : destination);
		if (!slot->taken)
			continue;
		if (terms.price == TRANSPORT_UNSTATED)
			terms.price = slot->agreement.terms.price;
		if (terms.reference_count == TRANSPORT_UNSTATED)
			terms.reference_count = slot->agreement.terms.reference_count;
		terms.blocked |= slot->agreement.terms.blocked;
	}
	return terms;
}
