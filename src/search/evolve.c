/*
 * evolve.c
 *	  The one evolutionary loop: found, then breed and select until told to stop.
 *
 * Each member is made from a random stream of its own, so a generation is the
 * same whichever threads make it.
 */
#include <math.h>
#include <string.h>

#include "caa/search.h"

typedef struct Nursery
{
	const Evolution *evolution;
	Population population; /* its array has the children's slots behind the members */
	Member *newborn;
} Nursery;

static void
make_member(Worker *worker, int number, void *arg)
{
	Nursery *nursery = arg;
	const Evolution *evolution = nursery->evolution;
	const Population *parents = &nursery->population;
	Random random = random_stream(random_mix(evolution->seed, parents->generation), number);
	Member *member = &nursery->newborn[number];

	if (parents->generation == 0)
		member->fitness =
			evolution->found(worker, evolution->context, number, &random, member->genes);
	else
		member->fitness =
			evolution->breed(worker, evolution->context, parents, &random, member->genes);
}

static void
make_members(Worker *lead, Nursery *nursery, Member *slots, int count)
{
	nursery->newborn = slots;
	if (nursery->evolution->parallel)
		worker_parallel(lead, count, make_member, nursery);
	else
		for (int i = 0; i < count; i++)
			make_member(lead, i, nursery);
}

static void
sort_members(Worker *lead, Member *members, int count)
{
	ArenaMark mark = arena_mark(lead->arena);
	SortEntry *order = ARENA_RAW(lead->arena, SortEntry, count);
	Member *unsorted = ARENA_COPY(lead->arena, Member, members, count);

	for (int i = 0; i < count; i++)
		order[i] = (SortEntry){sort_key(-members[i].fitness), i};
	sort_entries(lead, order, count);
	for (int i = 0; i < count; i++)
		members[i] = unsorted[order[i].index];
	arena_release(lead->arena, mark);
}

/* Moves each drawn member up behind the last, which leaves those still to be drawn in order. */
static void
draw_survivors(Worker *lead, const Evolution *evolution, Population *population)
{
	int slots = evolution->size + evolution->children;
	Random random = random_stream(random_mix(evolution->seed, population->generation), slots);

	for (int i = 1; i < evolution->size; i++)
	{
		Member *rest = population->members + i;
		int drawn = select_by_fitness(&random, rest, slots - i);
		Member survivor = rest[drawn];

		memmove(rest + 1, rest, drawn * sizeof(Member));
		rest[0] = survivor;
		worker_spend(lead, 3 * (int64_t) slots);
	}
	sort_members(lead, population->members, evolution->size);
}

/* Sorts the survivors to the front, and leaves the slots of the others for the next children. */
static void
select_survivors(Worker *lead, const Evolution *evolution, Member *members)
{
	int slots = evolution->size + evolution->children;

	for (int i = evolution->elite; i < evolution->size; i++)
		members[i].fitness = -INFINITY;
	if (evolution->distinct)
		for (int child = evolution->size; child < slots; child++)
			for (int i = 0; i < child; i++)
				if (members[i].fitness == members[child].fitness)
					members[child].fitness = -INFINITY;
	sort_members(lead, members, slots);
}

void
evolve(Worker *lead, const Evolution *evolution)
{
	int slots = evolution->size + evolution->children;
	size_t stride = (evolution->gene_bytes + 63) & ~(size_t) 63;
	char *genes = arena_alloc_raw(lead->arena, slots, stride);
	Member *members = ARENA_NEW(lead->arena, Member, slots);
	Nursery nursery = {evolution, {members, evolution->size, 0}, NULL};

	for (int i = 0; i < slots; i++)
		members[i].genes = genes + i * stride;
	make_members(lead, &nursery, members, evolution->size);
	sort_members(lead, members, evolution->size);
	while (evolution->review(lead, evolution->context, &nursery.population))
	{
		nursery.population.generation++;
		make_members(lead, &nursery, members + evolution->size, evolution->children);
		select_survivors(lead, evolution, members);
		if (evolution->roulette)
			draw_survivors(lead, evolution, &nursery.population);
	}
}
