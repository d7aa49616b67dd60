/*
 * anneal.c
 *	  Simulated annealing with geometric cooling.
 */
#include "caa/anneal.h"

double
annealing_temperature(double rise, double probability)
{
	return probability > 0 ? -rise / portable_log(probability) : 0;
}

Annealing
annealing_between(double first, double last, int64_t steps)
{
	if (first <= 0 || last <= 0 || steps <= 0)
		return (Annealing){first, 0};
	return (Annealing){first, portable_exp(portable_log(last / first) / (double) steps)};
}

double
annealing_step(Annealing *annealing, Random *random)
{
	double allowed = -annealing->temperature * portable_log(1 - random_unit(random));

	annealing->temperature *= annealing->cooling;
	return allowed;
}
