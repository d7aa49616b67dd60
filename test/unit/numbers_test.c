/*
 * numbers_test.c
 *	  Arithmetic, random numbers and sorting.
 */
#include <float.h>
#include <math.h>

#include "support.h"

static void
common_units(void **state)
{
	assert_int_equal(quantity_common_unit(400000, 13600000), 400000);
	assert_int_equal(quantity_common_unit(6510000, 6500000), 10000);
	assert_int_equal(quantity_common_unit(0, 7), 7);
	assert_int_equal(quantity_common_unit(7, 0), 7);
	assert_int_equal(quantity_common_unit(QUANTITY_MAX, QUANTITY_MAX - 1), 1);
}

static void
exp_and_log_agree_with_libm(void **state)
{
	Random random = random_stream(1, 0);

	for (int i = 0; i < 100000; i++)
	{
		double x = (2 * random_unit(&random) - 1) * (i % 2 == 0 ? 700 : 1);
		double share = random_unit(&random);

		assert_near(portable_exp(x), exp(x), 2e-15 * exp(x));
		assert_near(portable_log(exp(x)), log(exp(x)), 2e-15 * fabs(x));
		assert_near(portable_pow(share, 1.19), pow(share, 1.19), 2e-15);
	}
}

static void
exp_and_pow_at_their_edges(void **state)
{
	assert_near(portable_exp(0), 1, 0);
	assert_near(portable_log(1), 0, 0);
	assert_near(portable_pow(0, 1.19), 0, 0);
	assert_near(portable_pow(1, 1.19), 1, 0);
	assert_near(portable_pow(0.3, 1), 0.3, 0);
	assert_near(portable_exp(-INFINITY), 0, 1e-300);
	assert_true(isfinite(portable_exp(INFINITY)) && portable_exp(INFINITY) > 1e300);
}

static void
vector_exp_gives_the_same_bits(void **state)
{
	double values[1003];

	for (int i = 0; i < LENGTH_OF(values); i++)
		values[i] = 1.7 * (i - 500);
	portable_exp_all(values, LENGTH_OF(values));
	for (int i = 0; i < LENGTH_OF(values); i++)
		assert_near(values[i], portable_exp(1.7 * (i - 500)), 0);
}

static void
random_streams_repeat_and_differ(void **state)
{
	Random reference = {0};
	Random streams[] = {random_stream(1, 2), random_stream(1, 2), random_stream(2, 1),
						random_stream(1, 3)};

	/* SplitMix64's first output. If this changes, so does every replay. */
	assert_int_equal(random_next(&reference), UINT64_C(0xE220A8397B1DCDAF));
	for (int i = 0; i < 100; i++)
	{
		uint64_t word = random_next(&streams[0]);

		assert_int_equal(word, random_next(&streams[1]));
		assert_int_not_equal(word, random_next(&streams[2]));
		assert_int_not_equal(word, random_next(&streams[3]));
	}
}

/* Each count is 10,000 give or take 100, so the ranges are five deviations wide. */
static void
random_draws_are_even(void **state)
{
	Random random = random_stream(3, 0);
	int below[6] = {0};
	int unit[6] = {0};
	int orders[6] = {0};

	for (int i = 0; i < 60000; i++)
	{
		int values[] = {0, 1, 2};

		below[random_below(&random, 6)]++;
		unit[(int) (6 * random_unit(&random))]++;
		random_shuffle(&random, values, 3);
		assert_int_equal(1 << values[0] | 1 << values[1] | 1 << values[2], 7);
		orders[2 * values[0] + (values[1] > values[2])]++;
	}
	for (int i = 0; i < 6; i++)
	{
		assert_in_range(below[i], 9500, 10500);
		assert_in_range(unit[i], 9500, 10500);
		assert_in_range(orders[i], 9500, 10500);
	}
}

static void
sort_keys_order_as_numbers_do(void **state)
{
	const double numbers[] = {-INFINITY, -DBL_MAX, -2, -1, -DBL_MIN, 0, DBL_MIN, 1, 2, INFINITY};

	for (int i = 1; i < LENGTH_OF(numbers); i++)
		assert_true(sort_key(numbers[i - 1]) < sort_key(numbers[i]));
	assert_int_equal(sort_key(-0.0), sort_key(0.0));
}

static void
sort_all_lengths(Worker *lead, void *arg)
{
	Random random = random_stream(4, 0);

	for (int count = 0; count < 20000; count += 1 + count / 4)
	{
		SortEntry *entries = ARENA_RAW(lead->arena, SortEntry, count);
		int64_t *keys = ARENA_RAW(lead->arena, int64_t, count);

		for (int i = 0; i < count; i++)
		{
			keys[i] = (random_below(&random, 15) - 7) * (INT64_MAX / 7);
			entries[i] = (SortEntry){keys[i], i};
		}
		sort_entries(lead, entries, count);
		for (int i = 0; i < count; i++)
			assert_int_equal(entries[i].key, keys[entries[i].index]);
		for (int i = 1; i < count; i++)
			assert_true(entries[i - 1].key == entries[i].key
							? entries[i - 1].index < entries[i].index
							: entries[i - 1].key < entries[i].key);
	}
}

static void
sorting_is_stable(void **state)
{
	run_plainly(sort_all_lengths, NULL);
}

static void
gaps_are_relative_to_the_larger(void **state)
{
	assert_near(relative_gap(0, 0), 0, 0);
	assert_near(relative_gap(3, 4), 0.25, 0);
	assert_near(relative_gap(-4, -3), 0.25, 0);
	assert_true(isnan(relative_gap(1, NAN)));
}

int
main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(common_units),
		cmocka_unit_test(exp_and_log_agree_with_libm),
		cmocka_unit_test(exp_and_pow_at_their_edges),
		cmocka_unit_test(vector_exp_gives_the_same_bits),
		cmocka_unit_test(random_streams_repeat_and_differ),
		cmocka_unit_test(random_draws_are_even),
		cmocka_unit_test(sort_keys_order_as_numbers_do),
		cmocka_unit_test(sorting_is_stable),
		cmocka_unit_test(gaps_are_relative_to_the_larger),
	};

	return RUN_TESTS(tests);
}
