/*
 * roulette_test.c
 *	  Selection in proportion to fitness, of parents and of survivors.
 */
#include "caa/search.h"

#include "support.h"

#define DRAWS 40000
#define SIZE 6
#define GENERATIONS 200

static void
members_are_drawn_by_their_fitness(void **state)
{
	Member members[] = {{NULL, 5}, {NULL, 2}, {NULL, 1}, {NULL, 0}, {NULL, -3}};
	int drawn[LENGTH_OF(members)] = {0};
	Random random = random_stream(1, 0);

	for (int i = 0; i < DRAWS; i++)
		drawn[select_by_fitness(&random, members, LENGTH_OF(members))]++;
	for (int i = 0; i < 3; i++)
		assert_near((double) drawn[i] / DRAWS, members[i].fitness / 8, 0.01);
	assert_int_equal(drawn[3] + drawn[4], 0);
}

typedef struct History
{
	double best_born;
	double worst_survivor;
	int setbacks; /* generations whose worst member is worse than the last one's */
} History;

static double
found(Worker *worker, void *context, int number, Random *random, void *genes)
{
	History *history = context;
	double fitness = *(double *) genes = 1 + random_unit(random);

	history->best_born = MAX_OF(history->best_born, fitness);
	return fitness;
}

static double
breed(Worker *worker, void *context, const Population *parents, Random *random, void *genes)
{
	return found(worker, context, 0, random, genes);
}

static bool
review(Worker *lead, void *context, const Population *population)
{
	History *history = context;
	const Member *members = population->members;

	assert_true(members[0].fitness == history->best_born);
	for (int i = 0; i < SIZE; i++)
	{
		assert_true(*(double *) members[i].genes == members[i].fitness);
		assert_true(i == 0 || members[i].fitness < members[i - 1].fitness);
	}
	history->setbacks += members[SIZE - 1].fitness < history->worst_survivor;
	history->worst_survivor = members[SIZE - 1].fitness;
	return population->generation < GENERATIONS;
}

static void
evolve_by_roulette(Worker *lead, void *history)
{
	evolve(lead, &(Evolution){.size = SIZE,
							  .elite = SIZE,
							  .children = SIZE,
							  .gene_bytes = sizeof(double),
							  .roulette = true,
							  .context = history,
							  .found = found,
							  .breed = breed,
							  .review = review});
}

static void
the_best_survives_and_the_rest_take_their_chance(void **state)
{
	History history = {0};

	run_plainly(evolve_by_roulette, &history);
	assert_true(history.setbacks > GENERATIONS / 10);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(members_are_drawn_by_their_fitness),
		cmocka_unit_test(the_best_survives_and_the_rest_take_their_chance),
	};

	return RUN_TESTS(tests);
}
