/*
 * floor_test.c
 *	  The floor packer, held against a grid of cells.
 */
#include "caa/floor.h"

#include "support.h"

#define MAX_SIDE 12
#define ATTEMPTS 25

/* Whether the piece is on the floor and has no cell of the first "count" in the packer's hand. */
static bool
is_free(const FloorPacker *packer, int count, Floor floor, Piece piece)
{
	for (int64_t x = piece.x; x < piece.x + piece.length; x++)
		for (int64_t y = piece.y; y < piece.y + piece.width; y++)
		{
			if (x < 0 || y < 0 || x >= floor.length || y >= floor.width)
				return false;
			for (const Piece *other = packer->pieces; other < packer->pieces + count; other++)
				if (x >= other->x && x < other->x + other->length && y >= other->y &&
					y < other->y + other->width)
					return false;
		}
	return true;
}

static bool
fits_somewhere(const FloorPacker *packer, Floor floor, Piece piece)
{
	for (int turn = piece_turns(&piece); turn > 0; turn--, piece = piece_turned(piece))
		for (piece.x = 0; piece.x < floor.length; piece.x++)
			for (piece.y = 0; piece.y < floor.width; piece.y++)
				if (is_free(packer, packer->count, floor, piece))
					return true;
	return false;
}

static void
assert_valid(const FloorPacker *packer, Floor floor)
{
	for (int i = 0; i < packer->count; i++)
	{
		assert_true(is_free(packer, i, floor, packer->pieces[i]));
		assert_true(packer->pieces[i].rotatable || !packer->pieces[i].rotated);
	}
}

static void
assert_within_shares(const FloorPacker *packer, Floor floor)
{
	for (int scales = 0; scales < FLOOR_SCALES * FLOOR_SCALES; scales++)
	{
		double sum = 0;

		for (int i = 0; i < packer->count; i++)
			sum += floor_share(floor, &packer->pieces[i], scales / FLOOR_SCALES,
							   scales % FLOOR_SCALES);
		assert_true(sum <= AREA_TOLERANCE);
	}
}

static void
fill_main(Worker *worker, void *arg)
{
	Random *random = arg;
	FloorPacker packer = floor_packer(worker, ATTEMPTS);
	Floor floor;

	floor.length = 1 + random_below(random, MAX_SIDE);
	floor.width = 1 + random_below(random, MAX_SIDE);
	floor_prepare_search(&packer, ATTEMPTS);
	for (int i = 0; i < ATTEMPTS; i++)
	{
		Piece piece = {.rotatable = i % 3 > 0};
		bool fits;

		piece.length = 1 + random_below(random, MAX_SIDE / 2);
		piece.width = 1 + random_below(random, MAX_SIDE / 2);
		fits = fits_somewhere(&packer, floor, piece);
		if (i % 2 == 0 || !floor_place_at_corner(&packer, floor, &piece))
			assert_int_equal(floor_place_in_gap(&packer, floor, &piece), fits);
		packer.pieces[packer.count++] = piece;
		if (!fits && !floor_arrange(&packer, floor, random))
			packer.count--;
		assert_valid(&packer, floor);
	}
	floor_push_forward(&packer);
	assert_valid(&packer, floor);
	assert_within_shares(&packer, floor);
}

static void
check_filling(uint64_t seed)
{
	Random random = random_stream(seed, 0);

	run_plainly(fill_main, &random);
}

static void
layouts_are_valid_and_no_gap_is_missed(void **state)
{
	(void) state;
	for_each_seed(200, check_filling);
}

/* No straight cut parts a pinwheel. Pallets in millimetres leave a strip that is of no use. */
static void
tight_main(Worker *worker, void *arg)
{
	FloorPacker packer = floor_packer(worker, 34);
	Random random = random_stream(1, 0);

	(void) arg;
	floor_prepare_search(&packer, 34);
	while (packer.count < 4)
		packer.pieces[packer.count++] = (Piece){.length = 3, .width = 2, .rotatable = true};
	assert_true(floor_arrange(&packer, (Floor){5, 5}, &random));
	assert_valid(&packer, (Floor){5, 5});

	for (packer.count = 0; packer.count < 34; packer.count++)
		packer.pieces[packer.count] = (Piece){.length = 1200, .width = 800, .rotatable = true};
	assert_false(floor_arrange(&packer, (Floor){13599, 2450}, &random));
	assert_true(floor_arrange(&packer, (Floor){13600, 2450}, &random));
}

static void
tight_loads_are_found(void **state)
{
	(void) state;
	run_plainly(tight_main, NULL);
}

int
main(void)
{
	const struct CMUnitTest tests[] = {SEEDED_TEST(layouts_are_valid_and_no_gap_is_missed),
									   cmocka_unit_test(tight_loads_are_found)};

	return RUN_TESTS(tests);
}
