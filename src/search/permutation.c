/*
 * permutation.c
 *	  Crossover and mutation of orderings.
 */
#include <string.h>

#include "caa/search.h"

void
permutation_identity(int *genes, int length)
{
	for (int i = 0; i < length; i++)
		genes[i] = i;
}

void
permutation_swap(Random *random, int *genes, int length)
{
	int a = random_below(random, length);
	int b = random_below(random, length);
	int gene = genes[a];

	genes[a] = genes[b];
	genes[b] = gene;
}

/* Reads ahead, because some systems let no load pass a store whose address is not yet known. */
static void
invert(const int *genes, int length, int *position)
{
	int i = 0;

	for (; i + 4 <= length; i += 4)
	{
		int ahead[] = {genes[i], genes[i + 1], genes[i + 2], genes[i + 3]};

		for (int k = 0; k < 4; k++)
			position[ahead[k]] = i + k;
	}
	for (; i < length; i++)
		position[genes[i]] = i;
}

/*
 * The child has the mother's genes between two cuts, and elsewhere the father's
 * as far as they are still free. Swapping each of her genes into a copy of him
 * gives the same child as following the mapping's chains, without a branch.
 */
void
cross_between_cuts(const int *mother, const int *father, int length, int begin, int end, int *child,
				   int *spare)
{
	int *position = spare;

	memcpy(child, father, length * sizeof(int));
	invert(father, length, position);
	for (int i = begin; i < end; i++)
	{
		int displaced = child[i];
		int vacated = position[mother[i]];

		child[vacated] = displaced;
		position[displaced] = vacated;
		child[i] = mother[i];
	}
}

void
cross_partially_mapped(Random *random, const int *mother, const int *father, int length, int *child,
					   int *spare)
{
	int cut = random_below(random, length + 1);
	int other_cut = random_below(random, length + 1);

	cross_between_cuts(mother, father, length, MIN_OF(cut, other_cut), MAX_OF(cut, other_cut),
					   child, spare);
}

/* The parents take turns to give their earliest gene that the child lacks. */
void
cross_precedence_preserving(const int *mother, const int *father, int length, int *child,
							int *spare)
{
	const int *giver = mother;
	const int *other = father;
	int *taken = spare;

	memset(taken, 0, length * sizeof(int));
	for (int i = 0; i < length; i++)
	{
		const int *next = other;

		while (taken[*giver])
			giver++;
		child[i] = *giver;
		taken[*giver] = true;
		other = giver + 1;
		giver = next;
	}
}
