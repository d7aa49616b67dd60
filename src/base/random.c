/*
 * random.c
 *	  Seeded random numbers: SplitMix64, whose streams cost nothing to start,
 *	  so that every task can have its own.
 */
#include "caa/base.h"

#define GOLDEN_GAMMA UINT64_C(0x9E3779B97F4A7C15)

static uint64_t
scramble(uint64_t word)
{
	word = (word ^ (word >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
	word = (word ^ (word >> 27)) * UINT64_C(0x94D049BB133111EB);
	return word ^ (word >> 31);
}

uint64_t
random_mix(uint64_t a, uint64_t b)
{
	return scramble(scramble(a + GOLDEN_GAMMA) + b);
}

Random
random_stream(uint64_t seed, uint64_t stream)
{
	return (Random){random_mix(seed, stream)};
}

uint64_t
random_next(Random *random)
{
	random->state += GOLDEN_GAMMA;
	return scramble(random->state);
}

int
random_below(Random *random, int limit)
{
	return (int) (((random_next(random) >> 32) * (uint64_t) limit) >> 32);
}

double
random_unit(Random *random)
{
	return (double) (random_next(random) >> 11) * 0x1p-53;
}

void
random_shuffle(Random *random, int *values, int count)
{
	for (int i = count - 1; i > 0; i--)
	{
		int other = random_below(random, i + 1);
		int value = values[i];

		values[i] = values[other];
		values[other] = value;
	}
}

int
random_weighted(Random *random, const double *sums, int count)
{
	double draw = sums[0] + random_unit(random) * (sums[count] - sums[0]);
	int low = 0;
	int high = count - 1;

	while (low < high)
	{
		int middle = low + (high - low) / 2;

		if (sums[middle + 1] > draw || sums[middle + 1] == sums[count])
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}
