/*
 * greedy.c
 *	  First fit, shipment by shipment: the baseline, and the last word on every
 *	  other plan, so that none leaves out a shipment for which it has room.
 */
#include "methods.h"

#define NO_ROOM ((Bulk){-1, -1})

/* A route's containers in use, as the leaves of a tree of the most room below each node. */
typedef struct Berth
{
	Bulk *room;
	int *leaders;
	int count;
	int leaves;        /* a power of two, or 0 */
	int first_stocked; /* the route's types before this one are used up */
} Berth;

typedef struct Terminal
{
	Worker *worker;
	const Network *network;
	Stowage *plan;
	int *stock;
	Berth *berths;
	int *places; /* of each item in its berth */
} Terminal;

static void
set_room(Berth *berth, int place, Bulk room)
{
	int node = berth->leaves + place;

	berth->room[node] = room;
	for (node /= 2; node > 0; node /= 2)
	{
		Bulk left = berth->room[2 * node];
		Bulk right = berth->room[2 * node + 1];

		berth->room[node] =
			(Bulk){MAX_OF(left.size, right.size), MAX_OF(left.weight, right.weight)};
	}
}

static void
widen(Worker *worker, Berth *berth)
{
	Berth old = *berth;

	berth->leaves = MAX_OF(4, 2 * old.leaves);
	berth->leaders = ARENA_GROW(worker->arena, int, old.leaders, old.count, berth->leaves);
	berth->room = ARENA_RAW(worker->arena, Bulk, 2 * berth->leaves);
	for (int node = 0; node < 2 * berth->leaves; node++)
		berth->room[node] = NO_ROOM;
	for (int place = 0; place < old.count; place++)
	{
		set_room(berth, place, old.room[old.leaves + place]);
		worker_spend(worker, 30);
	}
}

static int
add_container(Worker *worker, Berth *berth, int leader, Bulk room)
{
	if (berth->count == berth->leaves)
		widen(worker, berth);
	berth->leaders[berth->count] = leader;
	set_room(berth, berth->count, room);
	worker_spend(worker, 30);
	return berth->count++;
}

/* A node's size and weight may come from different containers, so this may have to turn back. */
static int
first_fit(Worker *worker, const Berth *berth, Bulk bulk)
{
	int node = berth->count > 0 ? 1 : 0;

	while (node > 0)
	{
		worker_spend(worker, 3);
		if (!bulk_holds(berth->room[node], bulk))
		{
			while (node % 2 == 1)
				node /= 2;
			node += node > 0;
		}
		else if (node >= berth->leaves)
			return node - berth->leaves;
		else
			node *= 2;
	}
	return CONSOLIDATE_NONE;
}

static int
type_to_open(Terminal *terminal, int r, Bulk bulk)
{
	const Route *route = &terminal->network->routes[r];

	for (int i = terminal->berths[r].first_stocked; i < route->type_count; i++)
	{
		int type = route->types[i];

		worker_spend(terminal->worker, 3);
		if (terminal->stock[type] > 0 && bulk_holds(terminal->network->types[type].room, bulk))
			return type;
	}
	return CONSOLIDATE_NONE;
}

static bool
stow_item(Terminal *terminal, int r, int item)
{
	Berth *berth = &terminal->berths[r];
	Bulk bulk = terminal->network->items[item].bulk;
	int place = first_fit(terminal->worker, berth, bulk);

	if (place == CONSOLIDATE_NONE)
	{
		int type = type_to_open(terminal, r, bulk);

		if (type == CONSOLIDATE_NONE)
			return false;
		terminal->stock[type]--;
		terminal->plan[item] = (Stowage){type, item};
		place = add_container(terminal->worker, berth, item, terminal->network->types[type].room);
	}
	terminal->plan[item] = terminal->plan[berth->leaders[place]];
	terminal->places[item] = place;
	set_room(berth, place, bulk_minus(berth->room[berth->leaves + place], bulk));
	return true;
}

/* Undoes the latest stow_item(). */
static void
unstow_item(Terminal *terminal, Berth *berth, int item)
{
	int place = terminal->places[item];
	Bulk room = bulk_plus(berth->room[berth->leaves + place], terminal->network->items[item].bulk);

	if (terminal->plan[item].container == item)
	{
		terminal->stock[terminal->plan[item].type]++;
		berth->count--;
		room = NO_ROOM;
	}
	set_room(berth, place, room);
	terminal->plan[item] = LEFT_OUT;
	worker_spend(terminal->worker, 30);
}

static bool
stow_shipment(Terminal *terminal, const Shipment *shipment, int r)
{
	const Route *route = &terminal->network->routes[r];
	Berth *berth = &terminal->berths[r];
	int done = 0;

	while (berth->first_stocked < route->type_count &&
		   terminal->stock[route->types[berth->first_stocked]] == 0)
		berth->first_stocked++;
	while (done < shipment->item_count && stow_item(terminal, r, shipment->items[done]))
		done++;
	if (done == shipment->item_count)
		return true;
	while (done > 0)
		unstow_item(terminal, berth, shipment->items[--done]);
	return false;
}

static void
stow_rest(Worker *worker, const Network *network, Stowage *plan)
{
	ArenaMark mark = arena_mark(worker->arena);
	const Bulk *loads = network_loads(worker, network, plan);
	Terminal terminal = {.worker = worker,
						 .network = network,
						 .plan = plan,
						 .stock = network_stock(worker, network, plan),
						 .berths = ARENA_NEW(worker->arena, Berth, network->route_count),
						 .places = ARENA_RAW(worker->arena, int, network->item_count)};

	for (int item = 0; item < network->item_count; item++)
		if (plan[item].container == item)
		{
			const ContainerType *type = &network->types[plan[item].type];

			add_container(worker, &terminal.berths[type->route], item,
						  bulk_minus(type->room, loads[item]));
		}
	for (int i = 0; i < network->servable_count; i++)
	{
		const Shipment *shipment = &network->shipments[network->servable[i]];
		bool placed = plan[shipment->items[0]].type != CONSOLIDATE_NONE;

		worker_spend(worker, 5);
		for (int k = 0; k < shipment->option_count && !placed; k++)
			placed = stow_shipment(&terminal, shipment, shipment->options[k].route);
	}
	arena_release(worker->arena, mark);
}

static void
downsize_all(Worker *worker, const Network *network, Stowage *plan)
{
	ArenaMark mark = arena_mark(worker->arena);
	const Bulk *loads = network_loads(worker, network, plan);
	int *stock = network_stock(worker, network, plan);

	for (int item = 0; item < network->item_count; item++)
		if (plan[item].container == item)
		{
			int type = plan[item].type;

			plan[item].type = network_downsize(network, stock, type, loads[item]);
			stock[type]++;
			stock[plan[item].type]--;
			worker_spend(worker, 5 + network->routes[network->types[type].route].type_count);
		}
	for (int item = 0; item < network->item_count; item++)
		if (plan[item].container != CONSOLIDATE_NONE)
			plan[item].type = plan[plan[item].container].type;
	arena_release(worker->arena, mark);
}

void
stow_greedily(Worker *worker, const Network *network, Stowage *plan)
{
	stow_rest(worker, network, plan);
	downsize_all(worker, network, plan);

	/* That may have freed a container that a shipment was waiting for. */
	if (network->routes[network->behind].takers > 0)
		stow_rest(worker, network, plan);
}
