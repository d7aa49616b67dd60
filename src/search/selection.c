/*
 * selection.c
 *	  Choosing parents from a population that is sorted, fittest first.
 */
#include "caa/search.h"

/* By rejection: the weights are linear, so at least every other draw is kept. */
int
select_by_rank(Random *random, int count, double bias)
{
	for (;;)
	{
		int member = random_below(random, count);

		if (random_unit(random) * (bias + count) < bias + count - member)
			return member;
	}
}

void
select_pair_by_rank(Random *random, int count, double bias, int *first, int *second)
{
	*first = select_by_rank(random, count, bias);
	do
		*second = select_by_rank(random, count, bias);
	while (*second == *first);
}

int
select_by_fitness(Random *random, const Member *members, int count)
{
	double total = 0;
	int member = 0;

	for (int i = 0; i < count; i++)
		total += MAX_OF(members[i].fitness, 0);
	total *= random_unit(random);
	for (; member + 1 < count && members[member + 1].fitness > 0; member++)
		if ((total -= members[member].fitness) < 0)
			break;
	return member;
}
