/*
 * sort.c
 *	  A merge sort. qsort() cannot be stopped, and orders ties as it likes.
 */
#include <string.h>

#include "caa/base.h"

#define SHORT_RUN 16

int64_t
sort_key(double value)
{
	int64_t bits;

	memcpy(&bits, &value, sizeof(bits));
	return bits < 0 ? INT64_MIN - bits : bits;
}

static void
insertion_sort(SortEntry *entries, int count)
{
	for (int i = 1; i < count; i++)
	{
		SortEntry entry = entries[i];
		int slot = i;

		for (; slot > 0 && entries[slot - 1].key > entry.key; slot--)
			entries[slot] = entries[slot - 1];
		entries[slot] = entry;
	}
}

static void
merge_sort(Worker *worker, SortEntry *entries, int count, SortEntry *spare)
{
	int half = count / 2;
	int right = half;

	if (count <= SHORT_RUN)
	{
		insertion_sort(entries, count);
		return;
	}
	merge_sort(worker, entries, half, spare);
	merge_sort(worker, entries + half, count - half, spare);
	memcpy(spare, entries, half * sizeof(SortEntry));
	for (int left = 0, slot = 0; left < half; slot++)
	{
		if (right < count && entries[right].key < spare[left].key)
			entries[slot] = entries[right++];
		else
			entries[slot] = spare[left++];
	}
	worker_spend(worker, 4 * (int64_t) count);
}

void
sort_entries(Worker *worker, SortEntry *entries, int count)
{
	ArenaMark mark = arena_mark(worker->arena);

	merge_sort(worker, entries, count, ARENA_RAW(worker->arena, SortEntry, count / 2));
	arena_release(worker->arena, mark);
}
