/*
 * knapsack.h
 *	  The best loads of one vehicle: a knapsack over size, weight and volume,
 *	  with conflicts, and a reward that depends on how full it ends up.
 */
#ifndef CAA_KNAPSACK_H
#define CAA_KNAPSACK_H

#include "caa/base.h"

/* Room in a vehicle, or the room that something takes. */
typedef struct Room
{
	Quantity size;
	Quantity weight;
	Quantity volume;
} Room;

static inline bool
room_holds(Room room, Room demand)
{
	return demand.size <= room.size && demand.weight <= room.weight && demand.volume <= room.volume;
}

static inline Room
room_plus(Room a, Room b)
{
	return (Room){a.size + b.size, a.weight + b.weight, a.volume + b.volume};
}

static inline Room
room_minus(Room a, Room b)
{
	return (Room){a.size - b.size, a.weight - b.weight, a.volume - b.volume};
}

/* Which kinds may not share a vehicle, as a symmetric bit matrix. Kind 0 goes with all. */
typedef struct Conflicts
{
	const uint64_t *bits;
	size_t row_words;
} Conflicts;

static inline bool
kinds_conflict(const Conflicts *conflicts, int a, int b)
{
	return (conflicts->bits[a * conflicts->row_words + b / 64] >> (b % 64) & 1) != 0;
}

/* The reward weight * ((on_board + size) / capacity) ^ exponent, less its value at size 0. */
typedef struct FillReward
{
	double weight;
	double exponent;
	Quantity capacity;
	Quantity on_board;
	const double *powers; /* the power for each size up to the capacity, or NULL */
	double base;          /* the power at on_board */
} FillReward;

static inline double
fill_power(const FillReward *fill, Quantity size)
{
	if (fill->powers != NULL)
		return fill->powers[fill->on_board + size];
	return portable_pow((double) (fill->on_board + size) / (double) fill->capacity, fill->exponent);
}

static inline double
fill_reward(const FillReward *fill, Quantity size)
{
	return fill->weight == 0 ? 0 : fill->weight * (fill_power(fill, size) - fill->base);
}

#endif /* CAA_KNAPSACK_H */
